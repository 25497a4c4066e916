"""The ratios between durations that the `brazil` atlas learned, for networks with no recorders.

`data/build_examples.py` writes them from that atlas: 2-year depths over the 24 h one, on a grid.
"""

from __future__ import annotations

from functools import cache
from pathlib import Path

import numpy as np

from regional.arrays import Array
from regional.idf.splines import KNOT_MINUTES, basis
from regional.idf.usual_curves import UsualCurve
from regional.series.durations import DAY
from regional.spatial.weighting import Weighted
from regional.sphere import cartesian, nearest

RATIOS_FILE = Path(__file__).with_name("learned_ratios.csv")
RATIO_MINUTES = (15, 60, 360)
GRID_DEGREES = 1
_NODES = 7  # that a place's ratio is a mean of: about those within one and a half cells
_KEPT_KM = 400  # an atlas keeps the nodes this near its gauges


@cache
def _grid() -> tuple[Array, Array]:
    """The nodes' earth-centred positions, and their log ratios at RATIO_MINUTES."""
    table = np.loadtxt(RATIOS_FILE, delimiter=",", skiprows=1)
    return cartesian(table[:, 0], table[:, 1]), np.log(table[:, 2:])


def learned_maps(usual: UsualCurve, mean: Array, xyz: Array) -> tuple[Array, list[Weighted]]:
    """Maps of how the log ratios near some gauges differ from those of the `mean` coefficients.

    They come after their loadings on the coefficients, which leave a day and longer as they are.
    """
    nodes, log_ratios = _grid()
    km = nearest(xyz, nodes)[0][:, 0]
    kept = km <= max(_KEPT_KM, np.sort(km)[2 * _NODES])
    terms, short = basis(RATIO_MINUTES, DAY), np.r_[False, KNOT_MINUTES < DAY]
    terms[:, 0] = 0
    cross = (usual.covariance * np.outer(short, short)) @ terms.T
    gaps = log_ratios[kept] - terms @ mean
    maps = [Weighted(nodes[kept], column, _NODES, np.ones(kept.sum())) for column in gaps.T]
    return cross @ np.linalg.inv(terms @ cross), maps
