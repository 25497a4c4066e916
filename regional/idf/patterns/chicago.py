"""The Chicago storm (Keifer and Chu 1957)."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from regional.arrays import Array


def blocks(depth: Callable[[Array], Array], ends: Array, peak: float) -> Array:
    """Every window that straddles the peak in its proportion holds the curve's depth."""
    total, step = ends[-1], ends[0]
    lag = np.r_[0, ends] - peak * total
    share = np.where(lag < 0, peak, 1 - peak)
    window = np.minimum(np.abs(lag) / share, total)
    # Within one step of the peak the intensity is that of the step.
    mass = np.sign(lag) * share * depth(np.maximum(window, step)) * np.minimum(window / step, 1)
    return np.diff(np.maximum.accumulate(mass))
