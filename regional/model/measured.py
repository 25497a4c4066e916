"""Where each duration was measured, and how near its gauges are to a place."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from regional.arrays import Array
from regional.idf.coverage import Coverage, Nearby
from regional.idf.support import SUPPORT_KM
from regional.series.durations import parse_duration
from regional.sphere import nearest, sum_within

# A duration counts as measured this far from its gauges, since ratios between durations change
# over hundreds of km; or this many times their usual spacing, if that is more.
MEASURED_KM = 200
SPACINGS = 3
FADED = 3  # at this many times that distance, it counts as not measured at all
_FEWEST_FOR_SPACING = 5


@dataclass(frozen=True)
class Measured:
    """The gauges of one duration.

    By gauge: its earth-centred position `xyz` and the `spacing` around it in km, the station-years
    behind its growth curve, and the years of its own record.
    """

    duration: str
    xyz: Array
    spacing: Array
    growth_years: Array
    record_years: Array

    @property
    def radius_km(self) -> float:
        """How far from its gauges the duration counts as measured."""
        if len(self.xyz) < _FEWEST_FOR_SPACING:
            return MEASURED_KM
        return max(MEASURED_KM, SPACINGS * float(np.median(self.spacing)))

    def station_years(self, xyz: Array) -> Array:
        """The years of record of this duration within SUPPORT_KM of each place."""
        return sum_within(self.xyz, self.record_years, xyz, SUPPORT_KM)


def coverage(measured: Sequence[Measured], xyz: Array, with_support: bool = True) -> Coverage:
    """How near some places are to the gauges of each duration, the reference's first."""
    found = {one.xyz.tobytes(): one.xyz for one in measured}  # most durations share their gauges
    closest = {key: nearest(gauges, xyz) for key, gauges in found.items()}
    km, gauge = (
        np.hstack([closest[one.xyz.tobytes()][part] for one in measured]) for part in (0, 1)
    )
    # Only the distance beyond that of the nearest gauge of the reference duration counts.
    radii = (km - km[:, :1]) / [one.radius_km for one in measured]
    near = ((FADED - radii) / (FADED - 1)).clip(0, 1)
    nearby = None
    if with_support:
        years = [one.station_years(xyz) for one in measured]
        pooled = [one.growth_years[rows] for one, rows in zip(measured, gauge.T, strict=True)]
        nearby = Nearby(km, np.transpose(years), np.transpose(pooled))
    durations = [parse_duration(one.duration) for one in measured]
    return Coverage(durations, near**2 * (3 - 2 * near), nearby)  # a smooth step leaves no crease
