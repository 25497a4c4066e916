"""What records of one to nine years can say about the spread and shape of annual maxima.

One short record says next to nothing about either, and its L-moment ratios are biased. So the
records of neighbouring gauges are corrected for their length and pooled.
"""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.frequency.distributions import FAMILIES
from regional.frequency.lmoments import sample_lmoments
from regional.regions.dependence import Dependence
from regional.sphere import nearest

# Typical of annual maximum rainfall. They stand in only where the records can give no ratio.
_STAND_IN_LCV = 0.17
_STAND_IN_SKEWNESS = 0.17
# From about this many years, the error of a pooled ratio is near normal, as kriging assumes.
GROUP_YEARS = 30
# Enough short records to hold about a hundred years.
_NEIGHBOURS = 40
# Few storms cover more gauges than this.
_STORM_GAUGES = 100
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
    # A pooled t3 is a ratio of sums, and its bias depends on the size of the group too.
    group = np.arange(_REPLICATES) // max(GROUP_YEARS // (years - 1), 1)
    pooled_t3 = np.bincount(group, t * t3) / np.bincount(group, t)
    return float(t.mean() / lcv), float(pooled_t3.mean() - skewness)


def _informative_years(table: pd.DataFrame) -> tuple[Array, Array]:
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
    return _pooled(*_informative_years(table), *np.nan_to_num(table[["t", "t3"]].to_numpy(float)).T)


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
    years = _informative_years(table)[0][near]
    t = np.nan_to_num(table["t"].to_numpy(float))[near]
    # The network's ratio counts as one more year, so that one-year records get an answer too.
    return ((years * t).sum(axis=1) + pool(table).lcv) / (years.sum(axis=1) + 1)


def neighbour_groups(table: pd.DataFrame, xyz: Array) -> dict[int, Array]:
    """Deal short records into groups of neighbours, each worth about one long record.

    Parameters
    ----------
    table, xyz
        Short records of one duration, with `n`, `t` and `t3`, and their earth-centred positions.

    Returns
    -------
    dict
        The row numbers of each group, under that of the member nearest its centre. Records of
        one year have no spread, and are in no group.
    """
    rows = np.flatnonzero(_informative_years(table)[0] > 0)
    if not len(rows):
        return {}
    from sklearn.cluster import KMeans

    places = len(np.unique(xyz[rows], axis=0))
    count = int(np.clip(round(pool(table).lcv_years / GROUP_YEARS), 1, places))
    labels = KMeans(count, n_init=1, random_state=0).fit_predict(xyz[rows])
    groups = {}
    for label in np.unique(labels):
        members = rows[labels == label]
        from_centre = np.linalg.norm(xyz[members] - xyz[members].mean(axis=0), axis=1)
        groups[int(members[from_centre.argmin()])] = members
    return groups


def redundancy(dependence: Dependence, groups: dict[int, Array]) -> Array:
    """How many times over each group's storms are counted, by its members and their neighbours.

    Short records mostly cover the same few years, so one great storm raises the spread at all of
    them. Dividing a group's years by this figure leaves the years that are independent.

    Parameters
    ----------
    dependence
        How the short records of one duration share their storms.
    groups
        The result of `neighbour_groups`.

    Returns
    -------
    numpy.ndarray
        A figure of 1 or more for each group.
    """
    found = []
    for centre, members in groups.items():
        near = np.union1d(
            members, nearest(dependence.xyz, dependence.xyz[[centre]], _STORM_GAUGES)[1]
        )
        shared = dependence[near].error_correlation(order=2).sum(axis=1)
        found.append(shared[np.isin(near, members)].mean())
    return np.array(found)


def pool_groups(table: pd.DataFrame, groups: dict[int, Array]) -> pd.DataFrame:
    """The ratios of each group of short records, free of the bias of their length.

    Parameters
    ----------
    table
        Short records of one duration, with `n`, `t` and `t3`.
    groups
        The result of `neighbour_groups`.

    Returns
    -------
    pandas.DataFrame
        A row for each group, with the fields of `PooledRatios`.
    """
    corrected = without_length_bias(table)
    ratios = np.nan_to_num(corrected[["t", "t3"]].to_numpy(float))
    columns = np.vstack([*_informative_years(corrected), ratios.T])
    rows = [_pooled(*columns[:, members]) for members in groups.values()]
    return pd.DataFrame(rows, columns=PooledRatios._fields, dtype=float)
