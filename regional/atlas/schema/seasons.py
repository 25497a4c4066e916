"""The gauges' monthly statistics, as the groups under `model/seasons`."""

from __future__ import annotations

from regional.atlas.netcdf import Group, Groups
from regional.idf.monthly_rain import MonthlyRain
from regional.model.seasons import MonthlyGauges

_FOLDER = "model/seasons"


def season_groups(seasons: list[MonthlyGauges]) -> Groups:
    """A numbered group for each duration, the main one first."""
    groups = {}
    for number, one in enumerate(seasons):
        about = {"duration": one.duration, "pooled_years": one.pooled_years, "misfit": one.misfit}
        group = groups[f"{_FOLDER}/duration_{number}"] = Group(about)
        group.put("xyz", "gauge axis", one.xyz, "km")
        for name in MonthlyRain.STATISTICS:
            group.put(name, "gauge month", getattr(one.rain, name))
    return groups


def read_seasons(groups: Groups) -> list[MonthlyGauges]:
    """What `season_groups` was given; nothing for an atlas without seasons."""
    found = [groups[path] for path in sorted(groups) if path.startswith(f"{_FOLDER}/")]
    return [
        MonthlyGauges(
            xyz=group["xyz"],
            rain=MonthlyRain(*(group[name] for name in MonthlyRain.STATISTICS)),
            **{name: group.attributes[name] for name in ("duration", "pooled_years", "misfit")},
        )
        for group in found
    ]
