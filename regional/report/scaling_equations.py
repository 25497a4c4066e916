"""Koutsoyiannis's equation for each region of an atlas."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import pandas as pd

from regional.atlas.atlas import Atlas
from regional.idf.disaggregation import ScalingShape
from regional.idf.scaling import sliding_intensities
from regional.model.assumed_ratios import regional_shapes
from regional.series.durations import parse_duration


def scaling_equations(atlas: Atlas) -> pd.DataFrame:
    """A row for each region; none without recording gauges.

    i = index × factor × growth(T) / (d + θ)^η, where the index is the best observed duration's,
    and d and θ are in hours.
    """
    leading = parse_duration(atlas.durations[0])
    hours = leading.minutes / 60
    rows = []
    for region, shape in zip(atlas.findings.regions, _shapes(atlas), strict=False):
        theta, eta = shape.b / 60, shape.c
        factor = (hours + theta) ** eta / hours
        if leading.fixed:
            factor *= atlas.model.ratios.daily_factor or shape.daily_factor
        rows.append(
            {
                "region": region.name,
                "theta_h": theta,
                "eta": eta,
                "equation": f"i = {factor:.4f} I q(T) / (d + {theta:.4f})^{eta:.4f}",
                "curve": str(region.curve),
                "from_h": shape.shortest / 60,
                "to_h": shape.longest / 60,
            }
        )
    return pd.DataFrame(rows)


def _shapes(atlas: Atlas) -> Sequence[Any]:
    """Each region's `ScalingShape`: the model's own, or else one fitted to the gauges' means."""
    network, regions = atlas.findings.network, atlas.model.zones.names
    if isinstance(atlas.model.ratios.methods[0], ScalingShape):
        return atlas.model.ratios.methods
    if sliding_intensities(network.lmoments, "mean").empty:
        return []
    labels = atlas.stations.set_index("station")["region"].map(regions.index)
    no_maxima = network.maxima[:0]
    return regional_shapes(no_maxima, network.lmoments, labels, len(regions), "least-squares")
