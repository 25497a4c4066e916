"""The gauges that stand behind each depth."""

from __future__ import annotations

import numpy as np

from regional.arrays import Array
from regional.idf.depths import Support
from regional.legacy.field import Field
from regional.legacy.ladder import Observed
from regional.series.durations import Duration, e_folds, parse_duration
from regional.sphere import nearest

_OTHER_KIND_OF_WINDOW = 0.01  # e-folds: only enough to break the tie between 24h and 1day


def _e_folds_apart(wanted: Duration, observed: Duration) -> float:
    apart = e_folds(wanted, observed)
    return apart if wanted.fixed == observed.fixed else apart + _OTHER_KIND_OF_WINDOW


def sources(observed: list[Observed], durations: list[str]) -> Array:
    """By place and duration, which observed one it answers to: the closest with a say there."""
    wanted = [parse_duration(text) for text in durations]
    gaps = np.array([[_e_folds_apart(one, seen.duration) for seen in observed] for one in wanted])
    silent = np.array([seen.trust == 0 for seen in observed]).T
    return np.where(silent[:, None], np.inf, gaps).argmin(axis=2)


def support_of(
    fields: list[Field], observed: list[Observed], xyz: Array, durations: list[str]
) -> tuple[Support, Array]:
    """The gauges behind each place and duration, and the station-years behind its growth."""
    source = sources(observed, durations)
    km, years, growth_years = np.zeros((3, *source.shape))
    for number in np.unique(source):
        field, here = fields[number], source == number
        distance, gauge = nearest(field.xyz, xyz)
        km = np.where(here, distance, km)
        years = np.where(here, field.station_years(xyz)[:, None], years)
        growth_years = np.where(here, field.growth_years[gauge], growth_years)
    names = np.array([field.duration for field in fields], object)
    return Support(names[source], km, years), growth_years
