"""What records of one to nine years can say about the spread and shape of annual maxima.

One short record says next to nothing about either, and its L-moment ratios are biased. So they
are corrected for their length, and put in a form whose mean over many records is right.
"""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.frequency.distributions import FAMILIES
from regional.frequency.lmoments import sample_lmoments
from regional.sphere import nearest

# Typical of annual maximum rainfall. They stand in only where the records can give no ratio.
_STAND_IN_LCV = 0.17
_STAND_IN_SKEWNESS = 0.17
# Enough short records to hold about a hundred years.
_NEIGHBOURS = 40
# The ratios of rainfall lie in these ranges. A pooled one beyond them is mostly noise.
_SIMULATED_LCV = (0.05, 0.5)
_SIMULATED_SKEWNESS = (0.0, 0.4)
# Gives each bias to about 0.5 %, well below the error of any pooled ratio.
_REPLICATES = 20_000
_LEAST_DEPTH = 0.01  # of the mean, since a GEV's lower tail may pass zero


class PooledRatios(NamedTuple):
    """L-CV and L-skewness of several records, and the years that inform each.

    A record spends one year on its mean and another on its spread, so it gives n − 1 years to
    the L-CV and n − 2 to the L-skewness.
    """

    lcv: float
    skewness: float
    lcv_years: float
    skewness_years: float


@lru_cache(maxsize=256)
def _sampling_bias(years: int, lcv: float, skewness: float) -> tuple[float, float]:
    """For records of this length from a GEV: expected t over the true one, and the offset of t3."""
    gev = FAMILIES["gev"]
    draws = np.random.default_rng(0).random((_REPLICATES, years))
    depths = gev.quantile(draws, gev.fit([1, lcv, skewness])).clip(_LEAST_DEPTH)
    mean, scale, t3 = sample_lmoments(depths)[:, :3].T
    t = scale / mean
    return float(t.mean() / lcv), float(np.average(t3, weights=t) - skewness)


def informative_years(table: pd.DataFrame) -> tuple[Array, Array]:
    """The years that each record gives to the L-CV, and to the L-skewness."""
    years = table["n"].to_numpy(float)
    for_lcv = np.where(table["t"].notna(), years - 1, 0).clip(0)
    for_skewness = np.where(table["t"].notna() & table["t3"].notna(), years - 2, 0).clip(0)
    return for_lcv, for_skewness


def pool(table: pd.DataFrame) -> PooledRatios:
    """Average the L-moment ratios of some records, each by the years that inform it.

    Parameters
    ----------
    table
        A row for each record, with `n`, `t` and `t3`. A ratio that is NaN is passed over.

    Returns
    -------
    PooledRatios
        Where no record gives a ratio, it is rainfall's usual one, with zero years behind it.
    """
    return _pooled(*informative_years(table), *np.nan_to_num(table[["t", "t3"]].to_numpy(float)).T)


def _pooled(for_lcv: Array, for_skewness: Array, t: Array, t3: Array) -> PooledRatios:
    # Weighting t3 by t averages the third L-moment itself, which is unbiased where t3 is not.
    weights = for_skewness * t
    lcv = np.average(t, weights=for_lcv) if (for_lcv * t).any() else _STAND_IN_LCV
    skewness = np.average(t3, weights=weights) if weights.any() else _STAND_IN_SKEWNESS
    return PooledRatios(float(lcv), float(skewness), for_lcv.sum(), for_skewness.sum())


def without_length_bias(table: pd.DataFrame) -> pd.DataFrame:
    """Correct the ratios of short records, so that pooling them gives the true ones.

    Parameters
    ----------
    table
        A row for each short record of one duration, with `n`, `t` and `t3`.

    Returns
    -------
    pandas.DataFrame
        A copy with `t` and `t3` corrected, by simulating a GEV with the pooled ratios.
    """
    corrected = table
    for _ in range(2):  # the first round simulates from ratios that are still biased
        overall = pool(corrected)
        lcv = round(float(np.clip(overall.lcv, *_SIMULATED_LCV)), 2)
        skewness = round(float(np.clip(overall.skewness, *_SIMULATED_SKEWNESS)), 2)
        factor, offset = np.ones(len(table)), np.zeros(len(table))
        for years in table["n"][table["n"] >= 2].unique():
            rows = (table["n"] == years).to_numpy()
            factor[rows], offset[rows] = _sampling_bias(int(years), lcv, skewness)
        corrected = table.assign(t=table["t"] / factor, t3=table["t3"] - offset)
    return corrected


def lcv_around(table: pd.DataFrame, xyz: Array, wanted: Array) -> Array:
    """The pooled L-CV of the records around each of some places.

    Parameters
    ----------
    table, xyz
        Records of any length, with `n`, `t` and `t3`, and their earth-centred positions in km.
    wanted
        The places, as earth-centred positions in km.

    Returns
    -------
    numpy.ndarray
        The L-CV at each place.
    """
    near = nearest(xyz, wanted, _NEIGHBOURS)[1]
    years = informative_years(table)[0][near]
    t = np.nan_to_num(table["t"].to_numpy(float))[near]
    # The network's ratio counts as one more year, so that one-year records get an answer too.
    return ((years * t).sum(axis=1) + pool(table).lcv) / (years.sum(axis=1) + 1)


def working_values(table: pd.DataFrame, lcv: Array, skewness: float) -> tuple[Array, Array]:
    """Log L-CV and L-skewness of short records, in a form that may be averaged.

    The logarithm of a t from three years is low by a sixth on average. Its tangent at the expected
    value is not: that is the working response of a generalized linear model (McCullagh and Nelder
    1989). Likewise t3 is weighted by t, which averages the third L-moment itself.

    Parameters
    ----------
    table
        A row for each short record, with `t` and `t3` from `without_length_bias`.
    lcv, skewness
        The L-CV expected at each record, and the L-skewness of the region.

    Returns
    -------
    tuple of numpy.ndarray
        The two values of each record; NaN where it is too short for one.
    """
    t, t3 = table[["t", "t3"]].to_numpy(float).T
    return np.log(lcv) + t / lcv - 1, skewness + t / lcv * (t3 - skewness)
