"""A place whose measured durations have known depths, and no atlas behind them."""

import numpy as np
from scipy import stats

from regional import Cetesb, Curves
from regional.idf.climate import Response
from regional.idf.coverage import Coverage
from regional.idf.local import LocalModel
from regional.idf.moments import Moments
from regional.idf.named import NamedFit
from regional.idf.ratios import Ratios
from regional.idf.splines import Spline
from regional.idf.usual_curves import usual_curves
from regional.series.durations import parse_duration
from regional.spatial.sites import Estimate, Sites

GROWTH = stats.gumbel_r(0.87, 0.22)


def curves_of(means, warmings=0.5, nearness=1.0, method=None, **response):
    """The durations have these mean maxima and Gumbel growth. Named ratios give the others.

    `nearness` is that of the gauges of every duration but the first.
    """
    durations = [parse_duration(name) for name in means]
    levels = np.log([next(iter(means.values())), 0.17, np.exp(0.17)])
    splines = tuple(
        Spline.of(np.r_[level, usual.mean[1:]], usual.covariance)
        for level, usual in zip(levels, usual_curves(Cetesb(), False), strict=True)
    )

    def growth(f):
        return Estimate(np.log(GROWTH.ppf(f))[None], np.full((1, len(f)), 0.05**2))

    references = dict(zip(means, np.broadcast_to(warmings, len(means)), strict=True))
    local = LocalModel(
        Moments(splines, durations[0]),
        Coverage(durations, np.r_[1, np.broadcast_to(nearness, len(means) - 1)][None]),
        Ratios([method or Cetesb()]).at(Sites.at([-25.0], [-50.0])),
        Response(references, **response),
        [
            NamedFit(duration, Estimate(np.log([mean]), np.zeros(1)), growth)
            for duration, mean in zip(durations, means.values(), strict=True)
        ],
    )
    return Curves(local.depths)
