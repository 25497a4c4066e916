"""The trend sums that a study names, if they can be those of its gauges."""

from __future__ import annotations

import pandas as pd

from regional.idf.trends import CELL_KM
from regional.io.trend_sums import read_trend_sums
from regional.notices import climate as climate_notices
from regional.settings.study import Study
from regional.sphere import cartesian, nearest


def given_trend_sums(study: Study, stations: pd.DataFrame) -> tuple[pd.DataFrame | None, list[str]]:
    """The sums and notices. A study that was copied from another may still name the other's."""
    if not study.climate.sums:
        return None, []
    if not study.data.lmoments:
        return None, [climate_notices.SUMS_NOT_NEEDED()]
    tables = [read_trend_sums(study.path(one), study.data.dialect()) for one in study.climate.sums]
    sums = pd.concat(tables, ignore_index=True)
    gauges = cartesian(stations["lat"], stations["lon"])
    km = nearest(gauges, cartesian(sums["lat"], sums["lon"]))[0].min()
    if km > CELL_KM:
        return None, [climate_notices.SUMS_FROM_ELSEWHERE(km=km)]
    return sums, []
