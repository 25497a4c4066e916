"""The gauges that stand behind each depth, and the warnings when they are thin."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from regional.arrays import Array
from regional.idf.depths import Support
from regional.idf.ladder import Observed
from regional.model.field import SUPPORT_KM, Field
from regional.notices import depths as depths_notices
from regional.series.durations import Duration, e_folds, parse_duration
from regional.sphere import nearest

# Support is thin when the nearest gauge is farther, or the station-years fewer, than these.
THIN_KM = 100
THIN_YEARS = 20
# A T-year growth factor needs 5 T station-years (Robson and Reed 1999).
YEARS_PER_RETURN_PERIOD = 5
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


def first_digit(values: Array, rounding: Callable[[Array], Array] = np.floor) -> Array:
    """Values to one significant figure, so that a map's warnings come in few variants.

    >>> first_digit(np.array([257.0, 34.0])).tolist()
    [200.0, 30.0]
    """
    unit = 10 ** np.floor(np.log10(np.maximum(values, 1)))
    return rounding(values / unit) * unit


def notes_by_value(note: Callable[[int], str], values: Array, where: Array) -> dict[str, Array]:
    """A note for each of the whole-number `values` that occurs `where`, with its own places."""
    distinct = np.unique(np.broadcast_to(values, where.shape)[where])
    return {note(int(value)): where & (values == value) for value in distinct}


def support_notes(support: Support, growth_years: Array, periods: Array) -> dict[str, Array]:
    """The warnings about thin support, each with where it holds by place, duration and period."""
    km, years, pooled = support.km[..., None], support.years[..., None], growth_years[..., None]
    rare = notes_by_value(
        lambda value: depths_notices.RARE_FOR_REGION(years=value, times=YEARS_PER_RETURN_PERIOD),
        first_digit(pooled, np.round),
        YEARS_PER_RETURN_PERIOD * periods > pooled,
    )
    far = notes_by_value(
        lambda value: depths_notices.DISTANT_GAUGE(km=value), first_digit(km), km > THIN_KM
    )
    few = notes_by_value(
        lambda value: depths_notices.FEW_STATION_YEARS(
            years=value, km=SUPPORT_KM, least=THIN_YEARS
        ),
        years,
        years < THIN_YEARS,
    )
    return rare | far | few
