"""The discordancy measure D (Hosking and Wallis 1997, section 3.2)."""

from __future__ import annotations

import numpy as np
import pandas as pd
from scipy.special import fdtri

from regional.arrays import Array
from regional.frequency.inputs import checked_region
from regional.frequency.lmoments import ratio_columns

FEWEST_GAUGES = 5  # with four, every gauge has D = 1
# Hosking and Wallis's critical values are at this level, and stop at 3.
_LEVEL = 0.1
_LARGEST_CRITICAL = 3
_FLAT = 1e-9  # ratios with less spread in some direction lie in a plane


def discordancy(table: pd.DataFrame) -> pd.Series:
    """Measure how far each gauge's L-moment ratios lie from those of its region.

    D = N/3 · (u − ū)' A⁻¹ (u − ū), where u holds t, t3 and t4, and A their sums of squares.

    Parameters
    ----------
    table
        One duration's rows of `lmoment_table`, or any table with t, t3 and t4 for each gauge.

    Returns
    -------
    pandas.Series
        D, with the table's index. Above 3 a gauge is discordant, and sooner with under 15 gauges.
        It is NaN with fewer than five gauges, or ratios that lie in a plane.

    Examples
    --------
    >>> ratios = np.random.default_rng(1).normal(0.17, 0.02, (20, 3))
    >>> ratios[4, 0] = 0.35
    >>> int(discordancy(pd.DataFrame(ratios, columns=["t", "t3", "t4"])).idxmax())
    4
    """
    table = checked_region(table, ["t", "t3", "t4"])
    return pd.Series(discordancy_of(ratio_columns(table)[:, :3]), table.index, name="D")


def discordancy_of(ratios: Array) -> Array:
    """D of each row of t, t3 and t4."""
    if len(ratios) >= FEWEST_GAUGES:
        scores, spreads, _ = np.linalg.svd(ratios - ratios.mean(axis=0), full_matrices=False)
        if spreads[-1] > _FLAT:
            return len(ratios) / 3 * (scores**2).sum(axis=1)
    return np.full(len(ratios), np.nan)


def critical_discordancy(gauges: int) -> float:
    """The value above which a gauge is discordant, at the 10 % level and at most 3.

    >>> [round(critical_discordancy(n), 3) for n in (5, 10, 15)]
    [1.333, 2.491, 3.0]
    """
    if gauges < FEWEST_GAUGES:
        return np.nan
    z = fdtri(3, gauges - 4, 1 - _LEVEL / gauges)
    return float(min(_LARGEST_CRITICAL, (gauges - 1) * z / (gauges - 4 + 3 * z)))
