"""Ranks the log of quality control by how much each value could move the depths."""

from __future__ import annotations

import numpy as np
import pandas as pd

from regional.network.network import Network
from regional.series.quality_log import EXCLUDED, FLAGGED

# A wrongly low maximum moves rare depths far less than a wrongly high one, and only if it is used.
_WEIGHT_OF_LOW = 0.25


def worth_checking(log: pd.DataFrame, network: Network, count: int = 20) -> pd.DataFrame:
    """The log's maxima that lie farthest from their gauge's median, each storm once.

    It adds the gauge's `name`, and the depth as `times` that median.
    """
    values = log.dropna(subset=["year", "depth_mm"]).astype({"depth_mm": float})
    values = values.merge(network.lmoments[["station", "duration", "median"]])
    values["times"] = values["depth_mm"] / values["median"]
    apart = np.log(values["times"].where(values["times"] > 0))
    low_in_use = (apart < 0) & (values["action"] == FLAGGED)
    values["concern"] = apart.where(apart > 0, -_WEIGHT_OF_LOW * apart.where(low_in_use))
    # A year that is used in spite of its gaps holds no doubtful reading.
    values = values[(values["check"] != "incomplete") | (values["action"] == EXCLUDED)]
    values = values.dropna(subset="concern").sort_values("concern", ascending=False, kind="stable")
    values = values.drop_duplicates(["station", "year"]).head(count)
    values["name"] = values["station"].map(network.stations["name"])
    values["date"] = values.get("date", "")  # an atlas of format 1 has none
    return values.drop(columns=["median", "concern"]).reset_index(drop=True)
