"""The package's constants that the scripts read, so that they have none of their own.

A script names them by module, as in `const { RISE_SHARE } = data.constants["idf.shape"];`.
"""

from __future__ import annotations

import re
from collections.abc import Iterable
from importlib import import_module
from typing import Any

import numpy as np

_READING = re.compile(r'const \{([^}]*)\} =\s+data\.constants\["([\w.]+)"\];')


def constants(scripts: Iterable[str]) -> dict[str, dict[str, Any]]:
    """By module and name, those that the scripts read. One that is gone raises an error."""
    found: dict[str, dict[str, Any]] = {}
    for names, module in _READING.findall("\n".join(scripts)):
        for name in re.findall(r"\w+", names):
            value = getattr(import_module(f"regional.{module}"), name)
            plain = value.tolist() if isinstance(value, np.ndarray) else value
            found.setdefault(module, {})[name] = plain
    return found
