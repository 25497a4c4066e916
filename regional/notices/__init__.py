"""Everything that regional may warn of or remark on, by subject.

Import a subject under its name and `_notices`: `from regional.notices import site as site_notices`.
"""

from regional.notices import (
    climate,
    depths,
    design,
    places,
    products,
    reading,
    seasons,
    series,
    site,
    statistics,
    study,
)
from regional.notices.record import KINDS, Notice, NoticeKind

__all__ = [
    "KINDS",
    "Notice",
    "NoticeKind",
    "climate",
    "depths",
    "design",
    "places",
    "products",
    "reading",
    "seasons",
    "series",
    "site",
    "statistics",
    "study",
]
