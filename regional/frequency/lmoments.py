"""Unbiased sample L-moments (Hosking 1990), for many series at once."""

from __future__ import annotations

from functools import lru_cache

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from regional.arrays import Array
from regional.checks import argument_place, checked_numbers
from regional.errors import InputError
from regional.frequency.inputs import checked_maxima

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
    """Compute the unbiased sample L-moments of one series or of many.

    Parameters
    ----------
    samples
        Values in any unit, with each series along the last axis. NaN marks a missing value.

    Returns
    -------
    numpy.ndarray
        l1, l2, t3, t4 and t5 along the last axis; l1 and l2 are in the values' unit. An order above
        the sample size, and the ratios of a constant series, are NaN.

    Examples
    --------
    >>> sample_lmoments([[1, 2, 4, np.nan], [5, 5, 5, 5]]).round(3)
    array([[2.333, 1.   , 0.333,   nan,   nan],
           [5.   , 0.   ,   nan,   nan,   nan]])
    """
    is_table_of_maxima = isinstance(samples, pd.DataFrame) and "depth_mm" in samples
    if is_table_of_maxima or not (x := checked_numbers(samples, "samples")).ndim:
        raise InputError(
            "this is not an array of series",
            "Give the depths of one series, or give a table of maxima to `lmoment_table`",
            place=argument_place("samples"),
        )
    x = np.sort(x, axis=-1)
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
    """Compute the L-moments of every series in a table of annual maxima.

    Parameters
    ----------
    maxima
        Columns station, duration and depth_mm, as from `annual_maxima` or `read_maxima`. Rows
        that are marked as not `complete` are left out, with a warning.

    Returns
    -------
    pandas.DataFrame
        A row for each gauge and duration: station, duration, n (years), mean (mm), t (the L-CV,
        l2 / mean), t3, t4 and t5.

    Examples
    --------
    >>> maxima = pd.DataFrame({"station": "A", "duration": "1day", "depth_mm": [60, 75, 90, 135]})
    >>> lmoment_table(maxima)[["n", "mean", "t", "t3"]].round(3)
       n  mean      t     t3
    0  4  90.0  0.222  0.375
    """
    maxima = checked_maxima(maxima)
    series = maxima.groupby(["station", "duration"], sort=True, observed=True)
    table = series["depth_mm"].count().rename("n").reset_index()
    # A row for each series, filled up with NaN to the length of the longest.
    padded = np.full((len(table), np.max(series.size().to_numpy(), initial=1)), np.nan)
    padded[series.ngroup(), series.cumcount()] = maxima["depth_mm"].to_numpy(float)
    moments = sample_lmoments(padded)
    with np.errstate(invalid="ignore", divide="ignore"):
        moments[:, 1] /= moments[:, 0]  # from l2 to the L-CV
    table[["mean", *RATIOS]] = moments
    return table
