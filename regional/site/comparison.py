"""A gauge's estimates side by side: joined to the atlas, alone, and the atlas's own."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pandas as pd

from regional.atlas.atlas import Atlas
from regional.frequency.estimators import annual_period
from regional.idf.warming import Climate
from regional.site.model import SiteModel

_COLUMNS = ["duration", "return_period", "depth_mm", "lower_mm", "upper_mm", "basis"]


def side_by_side(
    model: SiteModel, atlas: Atlas | None, idf: pd.DataFrame, climate: Climate
) -> pd.DataFrame:
    """Each estimate at the return periods of the table `idf`, and at those of its durations and
    the gauge's own that the estimate reaches.
    """
    periods = idf["return_period"].unique().astype(float)
    durations = ",".join([*idf["duration"].unique(), *model.durations])
    found, when = {}, climate.keywords()
    if model.joined:
        found["joined"] = replace(model.joined.curves, climate=climate).depths(
            None, periods, durations
        )
    found["gauge"] = replace(model.alone, climate=climate).depths(None, periods, durations)
    if atlas and (not climate.months or atlas.has_seasons or model.seasonal_maxima):
        annual = annual_period(periods) if model.partial_periods else periods
        found["atlas"] = atlas.at(model.lat, model.lon, **when).depths(None, annual, durations)
    tables = []
    for estimate, depths in found.items():
        table = depths.table()[_COLUMNS]
        table["return_period"] = np.resize(idf["return_period"].unique(), len(table))
        table.insert(0, "estimate", estimate)
        tables.append(table)
    return pd.concat(tables, ignore_index=True).assign(**climate.season)
