"""Plotting positions."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from regional.arrays import Array
from regional.errors import InputError, suggest
from regional.messages import message

# The α of each formula.
POSITIONS = {"weibull": 0.0, "blom": 0.375, "cunnane": 0.4, "gringorten": 0.44, "hazen": 0.5}


def plotting_positions(
    n: ArrayLike, name: str = "gringorten", rank: ArrayLike | None = None
) -> Array:
    """F = (rank − α) / (n + 1 − 2α), for ranks from the smallest; by default all of them.

    >>> plotting_positions(3, "weibull")
    array([0.25, 0.5 , 0.75])
    """
    if name not in POSITIONS:
        raise InputError(
            message("there is no plotting position '{name}'", name=name), suggest(name, POSITIONS)
        )
    size = np.asarray(n)
    ranks = np.arange(1, size + 1) if rank is None else np.asarray(rank)
    return (ranks - POSITIONS[name]) / (size + 1 - 2 * POSITIONS[name])
