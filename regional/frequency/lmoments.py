"""Unbiased sample L-moments (Hosking 1990), for many series at once."""

from __future__ import annotations

from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from regional.arrays import Array

if TYPE_CHECKING:
    import pandas as pd

RATIOS = ["t", "t3", "t4", "t5"]


@lru_cache(maxsize=512)
def order_weights(n: int) -> Array:
    """The (n, 5) weights that turn a sorted sample into l1..l5; NaN for orders above n."""
    centred = 2 * np.arange(n) - (n - 1.0)
    columns = [np.ones(n)]
    for r in range(1, min(n, 5)):
        # Recurrence of the discrete Legendre polynomials.
        older = (r - 1) * (n + r - 1) * columns[r - 2]
        columns.append(((2 * r - 1) * centred * columns[r - 1] - older) / (r * (n - r)))
    columns += [np.full(n, np.nan)] * (5 - len(columns))
    return np.stack(columns, axis=1) / n


def sorted_lmoments(x: Array) -> Array:
    """l1, l2, t3, t4, t5 of complete samples already sorted along the last axis."""
    # Taking the minimum off keeps the digits of series with a large offset.
    moments = (x - x[..., :1]) @ order_weights(x.shape[-1])
    moments[..., 0] += x[..., 0]
    with np.errstate(invalid="ignore", divide="ignore"):
        moments[..., 2:] /= moments[..., 1:2]
    return moments


def sample_lmoments(samples: ArrayLike) -> Array:
    """l1, l2, t3, t4 and t5 of each series along the last axis. NaN marks a missing value.

    An order above the sample size, and the ratios of a constant series, are NaN.

    >>> sample_lmoments([[1, 2, 4, np.nan], [5, 5, 5, 5]]).round(3)
    array([[2.333, 1.   , 0.333,   nan,   nan],
           [5.   , 0.   ,   nan,   nan,   nan]])
    """
    x = np.sort(np.asarray(samples, float), axis=-1)
    if x.shape[-1] and not np.isnan(x[..., -1]).any():
        return sorted_lmoments(x)
    sizes = (~np.isnan(x)).sum(axis=-1)
    moments = np.full((*x.shape[:-1], 5), np.nan)
    for n in np.unique(sizes[sizes > 0]):
        moments[sizes == n] = sorted_lmoments(x[sizes == n][..., :n])
    return moments


def ratio_columns(table: pd.DataFrame) -> Array:
    """t, t3, t4 and t5 of each row. t5 is NaN if the table has none."""
    t5 = table["t5"].to_numpy(float) if "t5" in table else np.full(len(table), np.nan)
    return np.column_stack([*(table[name].to_numpy(float) for name in RATIOS[:3]), t5])


def lmoment_table(maxima: pd.DataFrame) -> pd.DataFrame:
    """One row of station, duration, n, mean, t, t3, t4, t5 for each series of annual maxima."""
    series = maxima.groupby(["station", "duration"], sort=True, observed=True)
    table = series["depth_mm"].count().rename("n").reset_index()
    padded = np.full((len(table), np.max(series.size().to_numpy(), initial=1)), np.nan)
    padded[series.ngroup(), series.cumcount()] = maxima["depth_mm"]
    moments = sample_lmoments(padded)
    with np.errstate(invalid="ignore", divide="ignore"):
        moments[:, 1] /= moments[:, 0]
    table[["mean", *RATIOS]] = moments
    return table
