"""The monthly statistics of the main duration, for the page's chart by month."""

from __future__ import annotations

from typing import Any

from regional.atlas.contents import AnyModel
from regional.idf.monthly_rain import MonthlyRain
from regional.model.model import Model


def season_data(model: AnyModel) -> dict[str, Any] | None:
    """What js/model/seasons.js reads; None for an atlas without seasons."""
    if not isinstance(model, Model) or not model.seasons:
        return None
    main = model.seasons[0]
    about = {"duration": main.duration, "pooledYears": main.pooled_years, "xyz": main.xyz}
    return about | {name: getattr(main.rain, name) for name in MonthlyRain.STATISTICS}
