"""Depths at many points, where each asks for its own duration and return period.

The maps are read once for all the points. Small groups are then worked out at all the values that
their members ask for, and each keeps its own. So the numbers are those of a point asked alone.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.atlas.atlas import Atlas
from regional.atlas.points import checked_points
from regional.design.places import source_of
from regional.geography.location import Location
from regional.idf.areal import Reduction
from regional.idf.catchments import ArealDepths, Source, reduced
from regional.idf.climate import ClimateUsed
from regional.idf.coverage import Nearby
from regional.idf.depths import Depths, Durations, Support
from regional.idf.local import LocalModel
from regional.idf.rates import Rate, Rates
from regional.idf.warming import Climate
from regional.model.model import Model
from regional.model.reach import blank_beyond, reach
from regional.network.network import sites_of

Pick = tuple[Depths, Array, Array, Array]  # depths, and the site, duration and period of some


def _of_sites(local: LocalModel, rows: Array) -> LocalModel:
    """The same model for some of its sites."""

    def cut(values: Array) -> Array:
        return values if len(values) == 1 else values[rows]  # one value may stand for all

    splines = tuple(
        replace(s, mean=cut(s.mean), variances=cut(s.variances), level_error=cut(s.level_error))
        for s in local.moments.splines
    )
    coverage, ratios, rates = local.coverage, local.ratios, local.response.rates
    nearby = coverage.nearby and Nearby(*map(cut, coverage.nearby))
    both = (Rate(cut(r.percent), cut(r.deviation), r.source) for r in (rates.daily, rates.hourly))
    return replace(
        local,
        moments=replace(local.moments, splines=splines),
        coverage=replace(coverage, nearness=cut(coverage.nearness), nearby=nearby),
        ratios=replace(
            ratios, which=cut(ratios.which), abroad=cut(ratios.abroad), unzoned=cut(ratios.unzoned)
        ),
        response=replace(local.response, rates=Rates(*both)),
        notes={note: cut(where) for note, where in local.notes.items()},
        weights=None,
    )


def sources_of(
    atlas: Atlas, places: Sequence[Location], reduction: str, climate: Mapping[str, Any]
) -> Callable[[Array], Source]:
    """A function that gives `source_of` some of these places, by their numbers."""
    model = atlas.model
    whole_year = climate.get("months") is None
    if not isinstance(model, Model) or model.named or places[0].shape or not whole_year:
        return lambda rows: source_of(atlas, [places[row] for row in rows], reduction, climate)
    lat, lon, height, km2 = np.array([(p.lat, p.lon, p.elevation, p.km2) for p in places], float).T
    sites = sites_of(checked_points(lat, lon, height), model.terrain)
    whole, beyond = model.local(sites), reach(model.measured[0], sites)[1]
    when = Climate.of(**{name: value for name, value in climate.items() if value is not None})

    def source(rows: Array) -> Source:
        local = _of_sites(whole, rows)

        def depths(durations: Durations, periods: Array, usual: str) -> Depths:
            return blank_beyond(local.depths(durations, periods, usual, when), beyond[rows])

        return depths if np.isnan(km2).all() else reduced(depths, km2[rows], reduction)

    return source


def picked(picks: Sequence[Pick], reduction: str) -> tuple[Depths, pd.DataFrame]:
    """The chosen depths, each as a site of its own; and the table's columns that they lack."""
    parts: dict[str, list[Array]] = defaultdict(list)
    holds: dict[str, list[Array]] = defaultdict(list)
    count = 0
    for found, *cell in picks:
        assert found.support is not None and found.climate is not None
        site, duration, period = at = tuple(cell)
        by_duration = {"basis": found.basis, **found.support._asdict()}
        by_duration |= {"warming": found.climate.warming, "rate": found.climate.rate}
        by_cell = {"depth": found.depth, "deviation": found.deviation}
        by_cell |= {"factor": found.climate.factor, "intensity": found.intensity}
        if areal := getattr(found, "reduction", None):
            by_cell |= {"areal": areal.factor, "km2": areal.km2[:, None, None]}
        if found.season_factor is not None:
            by_cell["season"] = found.season_factor
        by_cell |= {name: values[..., None] for name, values in by_duration.items()}
        for name, values in by_cell.items():
            parts[name].append(np.broadcast_to(values, found.depth.shape)[at])
        parts["names"].append(np.array(found.durations, object)[duration])
        parts["periods"].append(found.periods[period])
        for note, where in found.notes.items():
            holds[note].append(
                count + np.flatnonzero(np.broadcast_to(where, found.depth.shape)[at])
            )
        count += len(site)
    flat = {name: np.concatenate(values) for name, values in parts.items()}
    two = {name: values[:, None] for name, values in flat.items()}
    three = {name: values[..., None] for name, values in two.items()}
    notes = {note: np.zeros((count, 1, 1), bool) for note in holds}
    for note, rows in holds.items():
        notes[note][np.concatenate(rows)] = True
    first = picks[0][0]
    assert first.climate is not None
    depths = ArealDepths(
        first.durations[:1],
        first.periods[:1],
        three["depth"],
        three["deviation"],
        two["basis"],
        notes,
        Support(two["duration"], two["km"], two["years"]),
        ClimateUsed(first.climate.climate, two["warming"], two["rate"], three["factor"]),
        season_factor=three.get("season"),
        seasonal=first.seasonal,
        reduction=Reduction(reduction, flat["km2"], three["areal"]) if "km2" in flat else None,
    )
    own = {"duration": "names", "return_period": "periods", "intensity_mm_h": "intensity"}
    return depths, pd.DataFrame({column: flat[name] for column, name in own.items()})
