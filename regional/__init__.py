"""Regional frequency analysis of rainfall: from gauge files to maps and IDF curves at any point.

`__init__.pyi` lists the public names. Each is loaded on first use, so that importing the package
costs nothing.
"""

import lazy_loader

from regional.version import __version__

__getattr__, __dir__, _names = lazy_loader.attach_stub(__name__, __file__)
__all__ = ["__version__", *_names]
