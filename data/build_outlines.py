"""Derives the examples' outlines from the package's borders: python -m data.build_outlines"""

from __future__ import annotations

import json

import numpy as np
import pandas as pd
import shapely

from regional.atlas.examples import example_folder
from regional.geography.layers import layer, outline
from regional.geography.towns import towns
from regional.sphere import KM_PER_DEGREE

STATES = {"southern-brazil": ["RS", "SC"], "brazil": []}  # none stands for the whole country

# The borders are good to a few km, so beach and border towns may fall just outside them.
_MARGIN = 3 / KM_PER_DEGREE
_FARTHEST_STRAY = 15 / KM_PER_DEGREE  # a place farther out is no fault of the border
_REMOTE_DEGREES = 1  # an island this far from every town and gauge is left out
_TOLERANCE_DEGREES = 0.005
_DECIMALS = 3


def _places(example: str) -> np.ndarray:
    """The example's gauges and its municipal seats, as points."""
    seats = towns().query("country == 'BR'")
    if STATES[example]:
        seats = seats[seats["state"].isin(STATES[example])]
    gauges = pd.read_csv(example_folder(example) / "inputs" / "stations.csv")
    return shapely.points(pd.concat([seats, gauges])[["lon", "lat"]])


def example_outline(example: str) -> shapely.Geometry:
    """The states or the country, with a strip of sea, and widened to hold every town and gauge."""
    drawn = outline(*[f"BR-{state}" for state in STATES[example]] or ["BR"])
    places = _places(example)
    parts = shapely.get_parts(drawn)
    drawn = shapely.union_all(
        parts[shapely.dwithin(parts, shapely.multipoints(places), _REMOTE_DEGREES)]
    )
    widened = drawn.buffer(_MARGIN, quad_segs=2)
    abroad = layer("land", widened.bounds).difference(drawn)
    # Shrinking first removes the slivers between two drawings of one coast.
    abroad = abroad.buffer(-_TOLERANCE_DEGREES).buffer(_TOLERANCE_DEGREES, join_style="mitre")
    area = widened.difference(abroad).union(drawn)

    well_inside = area.buffer(-_TOLERANCE_DEGREES)
    shapely.prepare(well_inside)
    strays = places[~shapely.intersects(well_inside, places)]
    strays = strays[shapely.dwithin(area, strays, _FARTHEST_STRAY)]
    bridges = shapely.buffer(shapely.shortest_line(strays, well_inside), _MARGIN, quad_segs=2)
    area = shapely.union_all([area, *bridges]).simplify(_TOLERANCE_DEGREES)
    return shapely.set_precision(area, 10**-_DECIMALS)


def main() -> None:
    for example in STATES:
        shape = shapely.transform(example_outline(example), lambda xy: xy.round(_DECIMALS))
        feature = {
            "type": "Feature",
            "properties": {"source": "Natural Earth, widened. It settles no border."},
            "geometry": shapely.geometry.mapping(shape),
        }
        text = json.dumps(
            {"type": "FeatureCollection", "features": [feature]}, separators=(",", ":")
        )
        (example_folder(example) / "inputs" / "outline.geojson").write_text(text + "\n", "utf-8")


if __name__ == "__main__":
    main()
