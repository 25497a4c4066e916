"""One statistic over place and duration: a linear model of coregionalization.

    coefficients(place) = mean + Σ loading × field(place) + remainder

The first field is the statistic at the reference duration. Each other one is what those before it
leave unexplained at one more duration (Wackernagel 2003), kriged with the first as a drift.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.idf.splines import Spline
from regional.spatial.patches import PatchKriging
from regional.spatial.sites import Estimate, Interpolator, Sites

# Where daily maxima vary more, they tend to come from shorter storms. So the index's fields follow
# the L-CV too, and the ratios' follow the index.
OTHER_LEVEL = (1, 0, 0)


@dataclass(frozen=True)
class Field:
    """A map, the duration in `minutes` that it belongs to, and its gauges' codes and years."""

    minutes: float
    map: Interpolator
    stations: pd.Index
    years: Array

    def at(self, sites: Sites, left_out: pd.Index | None = None) -> Estimate:
        """The estimate at each site; with `left_out`, without the gauge that it names for each."""
        rows = np.full(len(sites), -1) if left_out is None else self.stations.get_indexer(left_out)
        if (rows < 0).all():
            return self.map.predict(sites)
        found = np.array(self.map.held_out())[:, rows]
        if (rows < 0).any():
            found[:, rows < 0] = self.map.predict(sites[rows < 0])
        return Estimate(*found)


@dataclass(frozen=True)
class Surface:
    """`mean` has the spline's coefficients, and `loadings` a column of them for each field.

    `remainder` is the covariance matrix of the coefficients that no field maps.
    """

    mean: Array
    loadings: Array
    fields: list[Field]
    remainder: Array

    @cached_property
    def unmapped(self) -> Spline:
        """The spline where every field is zero, with the error of the remainder alone."""
        return Spline.of(self.mean, self.remainder)

    def _spline(self, sites: Sites, level: Estimate, left_out: pd.Index | None) -> Spline:
        """The spline at sites that come from `with_levels`, where the first field is `level`."""
        values, variances, slopes = np.zeros((3, len(sites), len(self.fields)))
        values[:, 0], slopes[:, 0] = sites.drift[:, -1], 1
        for column, field in enumerate(self.fields[1:], 1):
            values[:, column], variances[:, column] = field.at(sites, left_out)
            if isinstance(field.map, PatchKriging):
                slopes[:, column] = field.map.last_slope(sites)
        # Leaving a gauge out changes the level there, and that carries through each field's slope.
        values += slopes * (level.mean - sites.drift[:, -1])[:, None]
        rest = np.repeat(self.unmapped.variances, len(sites), axis=0)
        return Spline(
            self.mean + values @ self.loadings.T,
            np.c_[self.loadings[:, 1:], self.unmapped.loadings],
            np.c_[variances[:, 1:], rest],
            np.sqrt(level.variance)[:, None] * (slopes @ self.loadings.T),
        )


def levels_at(
    levels: list[Field], sites: Sites, left_out: pd.Index | None = None
) -> list[Estimate]:
    """The three statistics at the reference duration. Only the index follows the sites' drifts."""
    index, *ratios = levels
    return [index.at(sites, left_out), *(one.at(sites.without_drift(), left_out) for one in ratios)]


def with_levels(sites: Sites, levels: list[Estimate], statistic: int) -> Sites:
    """The sites with the drifts of one statistic's other fields: another's level, and its own.

    They count as exact. The error of its own level is carried apart, through the fitted slope.
    """
    exact, own = np.zeros(len(sites)), sites.without_drift() if statistic else sites
    other = levels[OTHER_LEVEL[statistic]].mean
    return own.with_drift(other, exact).with_drift(levels[statistic].mean, exact)


def splines_at(
    surfaces: list[Surface], sites: Sites, left_out: pd.Index | None = None
) -> tuple[Spline, ...]:
    """Each surface's spline at some sites; with `left_out`, without the gauge named for each."""
    fields = [surface.fields[0] for surface in surfaces]
    drifts = levels_at(fields, sites)
    levels = drifts if left_out is None else levels_at(fields, sites, left_out)
    return tuple(
        surface._spline(with_levels(sites, drifts, number), levels[number], left_out)
        for number, surface in enumerate(surfaces)
    )
