"""Tests of a series for outliers, dependence, change and trend. They report and drop nothing."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import special

from regional.arrays import Array
from regional.checks import checked_table
from regional.frequency.inputs import checked_maxima

LEVEL = 0.05  # the customary level of significance
FEWEST_VALUES = 10  # the normal approximations are poor with fewer
_TUKEY_REACH = 1.5  # interquartile ranges
_GRUBBS_BECK_LEVEL = 0.1


class Outcome(NamedTuple):
    """A test's result. `value` is a count of outliers, or Sen's slope in mm a year."""

    statistic: float
    p_value: float = np.nan
    value: float = np.nan


def _normal(excess: Array | float, variance: Array | float, value: float = np.nan) -> Outcome:
    """The two-sided test of a statistic that is normal, and `excess` above its mean."""
    z = excess / np.sqrt(variance) if variance > 0 else np.nan
    return Outcome(float(z), float(2 * special.ndtr(-np.abs(z))), value)


def _ranks(x: Array) -> tuple[Array, Array]:
    """Mean ranks, and the sizes of the ties."""
    _, group, ties = np.unique(x, return_inverse=True, return_counts=True)
    return (np.cumsum(ties) - (ties - 1) / 2)[group], ties


def box_plot(x: Array) -> Outcome:
    """Tukey's fences, 1.5 interquartile ranges out. The statistic is the upper one."""
    low, high = np.quantile(x, [0.25, 0.75])
    reach = _TUKEY_REACH * (high - low)
    return Outcome(high + reach, value=((x > high + reach) | (x < low - reach)).sum())


def grubbs_beck(x: Array) -> Outcome:
    """Limits on the logarithms at the 10 % level (Grubbs and Beck 1972). It gives the upper one."""
    logs, n = np.log(x[x > 0]), (x > 0).sum()
    if n < 3:
        return Outcome(np.nan)
    t = special.stdtrit(n - 2, 1 - _GRUBBS_BECK_LEVEL / n)
    reach = (n - 1) / np.sqrt(n) * np.sqrt(t**2 / (n - 2 + t**2)) * logs.std(ddof=1)
    outside = (np.abs(logs - logs.mean()) > reach + 1e-12).sum() + len(x) - n
    return Outcome(np.exp(logs.mean() + reach), value=outside)


def wald_wolfowitz(x: Array) -> Outcome:
    """Serial dependence (Wald and Wolfowitz 1943)."""
    y, n = x - x.mean(), len(x)
    s2, s4 = (y**2).sum(), (y**4).sum()
    mean = -s2 / (n - 1)
    variance = (s2**2 - s4) / (n - 1) + (s2**2 - 2 * s4) / ((n - 1) * (n - 2)) - mean**2
    return _normal(y @ np.roll(y, 1) - mean, variance)


def turning_points(x: Array) -> Outcome:
    """Randomness, from the count of strict peaks and troughs."""
    steps, n = np.diff(x), len(x)
    return _normal((steps[1:] * steps[:-1] < 0).sum() - 2 * (n - 2) / 3, (16 * n - 29) / 90)


def mann_whitney(x: Array) -> Outcome:
    """A shift between the two halves of the record (Mann and Whitney 1947)."""
    ranks, ties = _ranks(x)
    n, half = len(x), len(x) // 2
    variance = half * (n - half) / 12 * (n + 1 - (ties**3 - ties).sum() / (n * (n - 1)))
    return _normal(ranks[:half].sum() - half * (n + 1) / 2, variance)


def spearman(x: Array) -> Outcome:
    """Trend, from the rank correlation with time, whose variance is 1 / (n − 1)."""
    ranks, order = _ranks(x)[0] - (len(x) + 1) / 2, np.arange(len(x)) - (len(x) - 1) / 2
    return _normal(ranks @ order, (ranks @ ranks) * (order @ order) / (len(x) - 1))


def mann_kendall(x: Array, time: Array) -> Outcome:
    """Trend (Mann 1945), with the median slope of Sen (1968)."""
    n, ties = len(x), _ranks(x)[1]
    earlier, later = np.triu_indices(n, 1)
    rise, run = x[later] - x[earlier], time[later] - time[earlier]
    s = np.sign(rise).sum()
    variance = (n * (n - 1) * (2 * n + 5) - (ties * (ties - 1) * (2 * ties + 5)).sum()) / 18
    return _normal(s - np.sign(s), variance, float(np.median(rise[run > 0] / run[run > 0])))


def cunnane(counts: Array) -> Outcome:
    """Whether yearly counts of peaks are Poisson: Σ(m − ν)²/ν is chi-square (Cunnane 1979)."""
    statistic = ((counts - counts.mean()) ** 2).sum() / counts.mean()
    above = special.chdtrc(len(counts) - 1, statistic)
    return Outcome(float(statistic), float(2 * min(above, 1 - above)))


def series_tests(x: Array, time: Array) -> dict[str, Outcome]:
    """Every test of one series, in order of time."""
    plain = (box_plot, grubbs_beck, wald_wolfowitz, turning_points, mann_whitney, spearman)
    return {test.__name__: test(x) for test in plain} | {"mann_kendall": mann_kendall(x, time)}


def screening_tests(maxima: pd.DataFrame) -> pd.DataFrame:
    """Test each series for outliers, dependence, change and trend. Nothing is dropped.

    Parameters
    ----------
    maxima
        Columns station, duration, year and depth_mm, as from `annual_maxima`. Rows that are marked
        as not `complete` are left out, with a warning.

    Returns
    -------
    pandas.DataFrame
        A row for each test of each series of ten values or more: station, duration, test,
        statistic, p_value, value (a count of outliers, or Sen's slope in mm a year) and rejected
        (at the 5 % level).

    Examples
    --------
    >>> maxima = pd.DataFrame({"year": range(2000, 2015), "depth_mm": range(60, 90, 2)})
    >>> tests = screening_tests(maxima.assign(station="A", duration="1day"))
    >>> tests.set_index("test").loc["mann_kendall", ["value", "rejected"]].tolist()
    [np.float64(2.0), np.True_]
    """
    maxima = checked_maxima(maxima, ["station", "duration", "year"], ["year"])
    ordered = maxima.dropna(subset="depth_mm").sort_values("year", kind="stable")
    depth, year = ordered["depth_mm"].to_numpy(float), ordered["year"].to_numpy(float)
    rows = [
        (*key, name, *outcome)
        for key, at in ordered.groupby(["station", "duration"]).indices.items()
        if len(at) >= FEWEST_VALUES
        for name, outcome in series_tests(depth[at], year[at]).items()
    ]
    table = pd.DataFrame(rows, columns=["station", "duration", "test", *Outcome._fields])
    return table.assign(rejected=table["p_value"] < LEVEL)


def rejections(tests: pd.DataFrame) -> pd.DataFrame:
    """Count the series that each test rejects, beside the count that chance would give.

    Parameters
    ----------
    tests
        The result of `screening_tests`.

    Returns
    -------
    pandas.DataFrame
        A row for each test that has a p-value: test, series (tested), rejected and by_chance.
    """
    tests = checked_table(tests, "tests", ["p_value"], ["test", "rejected"], "screening_tests")
    groups = tests.dropna(subset="p_value").groupby("test", sort=False)["rejected"]
    table = groups.agg(series="size", rejected="sum").reset_index()
    return table.assign(by_chance=(LEVEL * table["series"]).round(1))
