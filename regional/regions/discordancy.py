"""The discordancy measure D (Hosking and Wallis 1997, section 3.2)."""

from __future__ import annotations

import numpy as np
import pandas as pd
from scipy.special import fdtri

from regional.frequency.lmoments import ratio_columns

FEWEST_GAUGES = 5


def discordancy(table: pd.DataFrame) -> pd.Series:
    """D of each row, from its t, t3 and t4: D = N/3 · (u − ū)' A⁻¹ (u − ū).

    It is NaN where it cannot tell gauges apart: fewer than five, or ratios that lie in a plane.
    """
    ratios = ratio_columns(table)[:, :3]
    values = np.full(len(table), np.nan)
    if len(table) >= FEWEST_GAUGES:
        scores, spreads, _ = np.linalg.svd(ratios - ratios.mean(axis=0), full_matrices=False)
        if spreads[-1] > 1e-9:
            values = len(table) / 3 * (scores**2).sum(axis=1)
    return pd.Series(values, table.index, name="D")


def critical_discordancy(gauges: int) -> float:
    """The value above which a gauge is discordant, at the 10 % level and at most 3.

    >>> [round(critical_discordancy(n), 3) for n in (5, 10, 15)]
    [1.333, 2.491, 3.0]
    """
    if gauges < FEWEST_GAUGES:
        return np.nan
    z = fdtri(3, gauges - 4, 1 - 0.1 / gauges)
    return float(min(3, (gauges - 1) * z / (gauges - 4 + 3 * z)))
