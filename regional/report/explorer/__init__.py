"""explorer.html: the atlas as one page that works offline.

The page holds the fitted model itself, and the scripts in `js/model` and `js/design` evaluate it as
the package does. tests/report/explorer holds the two together.
"""

from regional.report.explorer.page import write_explorer

__all__ = ["write_explorer"]
