"""Whole jobs that end in a folder of results. Each leaves the folder as it was if it fails.

`__init__.pyi` lists them. Each is loaded on first use, so that none waits for another's libraries.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
