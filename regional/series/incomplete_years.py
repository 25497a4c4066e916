"""Which incomplete years have a maximum that can be used without biasing the depths.

Dropping every year with gaps throws real storms away. Keeping them all lowers the depths, since
the true maximum may lie in a gap; and keeping only the large ones raises them.

With a share m of the storm season missing, a maximum that ranks at F among complete years is the
year's true one with chance F^m. So it is the low maxima that are in doubt. Leaving out those that
rank below m/2 offsets the gaps of the rest, to within 1 % from 2 to 100 years.
"""

from __future__ import annotations

import numpy as np

from regional.arrays import Array
from regional.notices import series as series_notices
from regional.series.years import Year

MOST_STORMS_MISSING = 0.5  # beyond it, the true maximum is more likely in a gap than not
FEWEST_COMPLETE_YEARS = 5  # fewer cannot rank a maximum


def rank_among(depth: float, complete: Array) -> float:
    """The share of the complete years' maxima that are below this one."""
    return float(np.mean(complete < depth))


def reason_to_use(year: Year, depth: float, complete: Array, max_missing: float) -> str:
    """Why a year with more than `max_missing` is used; empty if it is not.

    `complete` holds the maxima of the gauge's complete years.
    """
    percent = 100 * year.missing
    if year.storms_missing <= max_missing:
        return series_notices.GAPS_IN_DRY_SEASON(percent=percent, season=100 * year.storms_missing)
    if year.storms_missing > MOST_STORMS_MISSING or len(complete) < FEWEST_COMPLETE_YEARS:
        return ""
    rank = rank_among(depth, complete)
    if rank < year.storms_missing / 2:
        return ""
    return series_notices.MAXIMUM_LARGE_ENOUGH(percent=percent, rank=100 * rank)
