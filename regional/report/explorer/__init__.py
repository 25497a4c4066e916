"""explorer.html: the atlas as one page that works offline.

The page holds the fitted model itself, and the scripts in `js/model` and `js/design` evaluate it as
the package does; for formats 1 and 2, with those in `legacy/js`. tests/report/explorer
holds the two together.
"""

from regional.report.explorer.page import write_explorer

__all__ = ["write_explorer"]
