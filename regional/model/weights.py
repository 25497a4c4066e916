"""The gauges that weigh most in the index rainfall of a place."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import pandas as pd

from regional.idf.explanation import Weight
from regional.model.surfaces import Field, Surface, levels_at, with_levels
from regional.series.durations import Duration, e_folds
from regional.spatial.sites import Sites
from regional.sphere import cartesian, distances

LISTED_GAUGES = 5


def heaviest(field: Field, duration: Duration, site: Sites, gauges: pd.DataFrame) -> list[Weight]:
    """The gauges of one field that have the largest weights at a site."""
    weights = field.map.weights(site)
    rows = np.argsort(-weights, kind="stable")[:LISTED_GAUGES]
    rows = rows[weights[rows] > 0]
    listed = gauges.loc[field.stations[rows]]
    km = distances(cartesian(listed["lat"], listed["lon"]), site.xyz)[:, 0]
    columns = listed.index, listed["name"], km.tolist(), field.years[rows], weights[rows].tolist()
    return [
        Weight(station, name, str(duration), away, int(years), weight)
        for station, name, away, years, weight in zip(*columns, strict=True)
    ]


def gauge_weights(
    surfaces: Sequence[Surface],
    reference: Duration,
    gauges: pd.DataFrame,
    site: Sites,
    duration: Duration,
) -> list[Weight]:
    """Those in the reference's map; and at another duration, those in the closest one's too."""
    level, *others = surfaces[0].fields
    found = heaviest(level, reference, site, gauges)
    # A ratio that was learned elsewhere has no gauges here.
    others = [field for field in others if len(field.stations)]
    if others and duration.minutes != level.minutes:
        field = min(others, key=lambda one: e_folds(Duration(one.minutes), duration))
        levels = levels_at([surface.fields[0] for surface in surfaces], site)
        found += heaviest(field, Duration(field.minutes), with_levels(site, levels, 0), gauges)
    return found
