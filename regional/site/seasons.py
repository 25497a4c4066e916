"""One gauge's seasons: its own monthly maxima, joined to an atlas's where there is one."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from regional.atlas.schema.texts import as_records, from_records
from regional.idf.local import LocalModel
from regional.idf.monthly_rain import MonthlyRain
from regional.idf.seasons import Anchor, LocalSeasons
from regional.model.joining import JoinedModel
from regional.model.seasons import MonthlyGauges, monthly_rain, seasons_at, whole_year_statistics
from regional.notices import seasons as season_notices
from regional.series.durations import parse_duration
from regional.series.monthly import season_durations
from regional.series.months import Season, season_title
from regional.site.model import SiteModel
from regional.sphere import cartesian

_EVERYWHERE = np.ones((1, 1, 1), bool)


def _own_anchors(tables: dict[str, pd.DataFrame], local: LocalModel) -> list[Anchor]:
    durations = {parse_duration(name): table for name, table in tables.items()}
    return [Anchor(d, monthly_rain(table, local, d), np.ones(1)) for d, table in durations.items()]


def _joined(own: list[Anchor], atlas: LocalSeasons) -> tuple[LocalSeasons, float]:
    """The two as one, and the gauge's weight at the main duration."""
    anchors, weights = {one.duration.minutes: one for one in atlas.anchors}, {}
    for one in own:
        minutes, rain = one.duration.minutes, one.rain
        if minutes in anchors and anchors[minutes].nearness[0] > 0:
            other = anchors[minutes]
            rain = rain.joined(replace(other.rain, years=other.rain.years * other.nearness[0]))
        anchors[minutes] = one._replace(rain=rain)
        weights[minutes] = float(one.rain.years.sum() / rain.years.sum())
    names = season_durations(str(one.duration) for one in anchors.values())
    chosen = [anchors[parse_duration(name).minutes] for name in names]
    weight = weights.get(chosen[0].duration.minutes, 0.0)
    return LocalSeasons(chosen, {} if weight else atlas.notes), weight


def with_local_seasons(joined: JoinedModel, seasons: LocalSeasons | None) -> JoinedModel:
    """The joined gauge with these seasons in place of the atlas's."""
    local = replace(joined.local, seasons=(lambda: seasons) if seasons else None)
    return replace(joined, local=local)


def with_seasons(
    model: SiteModel, statistics: pd.DataFrame, atlas: list[MonthlyGauges], months: Season | None
) -> tuple[SiteModel, list[str]]:
    """A whole year's model with its seasons; and notices, if it is to answer for some `months`."""
    tables, notices = whole_year_statistics(statistics)
    own = LocalSeasons(_own_anchors(tables, model.local)) if tables else None
    joined, weight = model.joined, None
    if isinstance(joined, JoinedModel):
        seasons = own
        if atlas:
            # The atlas may hold this very gauge, which must not count twice.
            pooled = seasons_at(atlas, cartesian([model.lat], [model.lon]), bool(tables))
            seasons, weight = _joined(_own_anchors(tables, joined.local), pooled)
        joined = with_local_seasons(joined, seasons)
        own = own or seasons  # a table of annual maxima has no season but the atlas's
    model = replace(model, seasons=own, joined=joined, months=months)
    if not months:
        return model, []
    title = season_title(months)
    if weight is None:
        return model, [*notices, season_notices.SEASON_OF_GAUGE(months=title)]
    return model, [*notices, season_notices.SEASON_JOINED(months=title, weight=100 * weight)]


def seasons_record(seasons: LocalSeasons | None) -> dict[str, Any] | None:
    """One site's seasons as plain values, for site.json."""
    if seasons is None:
        return None
    anchors = [
        {"duration": str(one.duration), "nearness": float(one.nearness[0])}
        | {name: getattr(one.rain, name)[0].tolist() for name in MonthlyRain.STATISTICS}
        for one in seasons.anchors
    ]
    notices = [note for note, where in seasons.notes.items() if where.any()]
    return {"durations": anchors, "notices": as_records(notices)}


def read_seasons(record: dict[str, Any] | None) -> LocalSeasons | None:
    """The seasons that `seasons_record` was given."""
    if record is None:
        return None
    anchors = [
        Anchor(
            parse_duration(one["duration"]),
            MonthlyRain(*(np.array([one[name]], float) for name in MonthlyRain.STATISTICS)),
            np.array([one["nearness"]], float),
        )
        for one in record["durations"]
    ]
    return LocalSeasons(anchors, dict.fromkeys(from_records(record["notices"]), _EVERYWHERE))
