"""How far an atlas reaches, and its warnings about a place."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from regional.arrays import Array
from regional.idf.depths import Depths
from regional.idf.support import first_digit, notes_by_value
from regional.model.measured import SPACINGS, Measured
from regional.notices import depths as depths_notices
from regional.spatial.sites import Sites
from regional.spatial.terrain import Terrain
from regional.sphere import nearest

# A point this near a gauge is never called extrapolated, however dense the network.
NEAR_KM = 30
# A point beyond both of these, in km and in spacings, is most likely a mistyped position.
FAR_KM = 500
FAR_SPACINGS = 5
# Rainfall changes too much over this height to be carried up from the highest gauge.
ABOVE_GAUGES_M = 500
BEYOND = depths_notices.BEYOND_GAUGES(km=FAR_KM)


def reach(reference: Measured, sites: Sites) -> tuple[Array, Array]:
    """Which sites are outside the gauges' reach, and which are far beyond it."""
    km, gauge = (column[:, 0] for column in nearest(reference.xyz, sites.xyz))
    local = reference.spacing[gauge]
    usual, wide = np.quantile(reference.spacing, [0.5, 0.9])
    outside = km > np.maximum(NEAR_KM, SPACINGS * np.minimum(local, SPACINGS * usual))
    beyond = km > np.maximum(FAR_KM, FAR_SPACINGS * np.maximum(local, wide))
    return outside, beyond


def place_notes(
    reference: Measured, terrain: Terrain, sites: Sites, outside: Array
) -> dict[str, Array]:
    """The warnings that hold at a site whatever the duration."""
    km = first_digit(nearest(reference.xyz, sites.xyz)[0][:, 0])
    notes = notes_by_value(lambda value: depths_notices.OUTSIDE_REACH(km=value), km, outside)
    if len(heights := terrain.height.values):
        above = depths_notices.ABOVE_GAUGES(margin=ABOVE_GAUGES_M, highest=heights.max())
        notes[above] = sites.height * 1000 > heights.max() + ABOVE_GAUGES_M
    notes[depths_notices.OFF_DRIFT_RASTER()] = sites.drift_variance.sum(axis=1) > 0
    return {note: where[:, None, None] for note, where in notes.items()}


def blank_beyond(found: Depths, beyond: Array) -> Depths:
    """The depths with no number, and no other warning, at the sites far beyond the gauges."""
    gone = beyond[:, None, None]
    return replace(
        found,
        depth=np.where(gone, np.nan, found.depth),
        basis=np.where(beyond[:, None], "", found.basis),
        notes={note: where & ~gone for note, where in found.notes.items()} | {BEYOND: gone},
    )
