"""The warnings for a depth that few gauges stand behind."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from regional.arrays import Array
from regional.idf.depths import Support
from regional.notices import depths as depths_notices

# A depth's station-years are those within this distance, over which kriging mostly draws.
SUPPORT_KM = 200
# Support is thin when the nearest gauge is farther, or the station-years fewer, than these.
THIN_KM = 100
THIN_YEARS = 20
# A T-year growth factor needs 5 T station-years (Robson and Reed 1999).
YEARS_PER_RETURN_PERIOD = 5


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
