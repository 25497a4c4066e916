"""Joins one gauge's maxima to an atlas's curves at its place."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.errors import InputError, some
from regional.frequency.distributions import non_exceedance
from regional.frequency.tabulated import PERIODS
from regional.idf.climate import Response
from regional.idf.warming import RECORDS, warming_in
from regional.legacy.climate import reference_at
from regional.legacy.field import Field, depth_estimate
from regional.legacy.joined_model import JoinedDuration, OldJoinedModel
from regional.legacy.ladder import Ladder, Observed
from regional.legacy.model import OldModel
from regional.legacy.support import support_of
from regional.legacy.tabulated import averaged_over_error
from regional.legacy.updating import Updated, updated_curve
from regional.messages import message
from regional.model.own_gauge import about_place, checked_maxima, same_gauge
from regional.network.network import Network
from regional.notices import site as site_notices
from regional.series.durations import Duration, distance_from_a_day, e_folds, parse_duration
from regional.spatial.sites import Estimate, Sites

# A wet place is wetter at other durations too, but less so by this much for each e-fold. Kriging
# Brazil's hourly gauges on the daily field gives slopes of 0.8 at 6 h and 0.34 at 1 h.
_LOSS_PER_E_FOLD = 0.2
_CONTRADICTION_P = 0.005  # over all of a gauge's durations


def _left_out(field: Field, row: int, long: bool, site: Sites) -> Estimate:
    """Log depth at one of a field's gauges, without its record."""
    f, index = non_exceedance(PERIODS), field.index_left_out()
    if row < len(index.mean):
        index = Estimate(*np.array(index)[:, [row]])
    else:  # a short record, which this index method never used
        index = field.index.predict(site)
    if not long:  # its part in the growth is too slight to matter
        return depth_estimate(index, field.growth.predict(site, f))
    return depth_estimate(index, Estimate(*np.array(field.growth.held_out(f))[:, [row]]))


def _without_gauge(
    whole: list[Observed],
    model: OldModel,
    network: Network,
    site: Sites,
    station: str,
    durations: list[Duration],
) -> list[Observed]:
    """The `whole` atlas's curves, with one of its gauges left out at these `durations`."""
    curves = list(whole)
    for number, field in enumerate(model.fields):
        gauges = network.gauges(field.duration)
        if station in gauges.index and curves[number].duration in durations:
            row = gauges.index.get_loc(station)
            long = gauges["n"].iloc[row] >= network.long_years
            mean, variance = _left_out(field, row, long, site)
            curves[number] = curves[number]._replace(mean=mean, variance=variance)
    return curves


def _carried_over(curve: Observed, before: Observed, after: Observed) -> Observed:
    """A duration that the gauge lacks, moved by part of the change at the gauge's nearest one."""
    share = max(1 - _LOSS_PER_E_FOLD * e_folds(curve.duration, after.duration), 0)
    gained = (before.variance - after.variance).clip(0)
    # It cannot gain a larger part of its variance than the duration that was recorded.
    variance = curve.variance - np.minimum(share**2, curve.variance / before.variance) * gained
    variance = np.maximum(variance, share**2 * after.variance)  # nor be surer than what it follows
    return curve._replace(mean=curve.mean + share * (after.mean - before.mean), variance=variance)


def _about_comparison(updates: dict[Duration, Updated], years: int) -> list[str]:
    duration, first = next(iter(updates.items()))
    notices: list[str] = [
        site_notices.JOINED_TO_ATLAS(years=years, duration=duration, weight=100 * first.weight)
    ]
    duration, worst = min(updates.items(), key=lambda item: item[1].p_value)
    if worst.p_value < _CONTRADICTION_P / len(updates):
        ratios = {"mean": worst.level_ratio, "spread": worst.spread_ratio}
        notices.append(site_notices.GAUGE_CONTRADICTS_ATLAS(duration=duration, **ratios))
    return notices


def _tabulated(
    curves: list[Observed],
    model: OldModel,
    regional: list[Observed],
    site: Sites,
    own_years: dict[Duration, int],
) -> list[JoinedDuration]:
    """The curves with the gauges behind each. `own_years` are those that the gauge adds."""
    names = [str(curve.duration) for curve in curves]
    support, growth_years = support_of(model.fields, regional, site.xyz, names)
    found = []
    for row, curve in enumerate(curves):
        own = own_years.get(curve.duration)
        one = JoinedDuration(
            duration=names[row],
            log_depth=curve.mean[0],
            deviation=np.sqrt(curve.variance[0]),
            trust=float(curve.trust[0]),
            nearest_gauge_km=float(support.km[0, row]) if own is None else 0.0,
            station_years=float(support.years[0, row] + (own or 0)),
            growth_years=float(growth_years[0, row] + (own or 0)),
        )
        found.append(one)
    return found


def _reachable(wanted: list[Duration], ladder: Ladder) -> tuple[list[Duration], list[str]]:
    """Those of a gauge's durations that the atlas can give, and a notice of the others."""
    beyond = [duration for duration in wanted if not ladder.reaches(duration)]
    if len(beyond) == len(wanted):
        cause = message("the atlas does not reach {durations}", durations=some(beyond))
        raise InputError(cause, "Give maxima of a duration that it has")
    if not beyond:
        return wanted, []
    reached = [duration for duration in wanted if duration not in beyond]
    return reached, [site_notices.DURATION_BEYOND_ATLAS(durations=some(beyond))]


def _response(
    model: OldModel, site: Sites, regional: list[Observed], durations: list[Duration]
) -> Response:
    """The atlas's response to warming, with the climate of its depths at the gauge's durations."""
    response = model.climate.at(site.xyz)
    references = {str(one): float(reference_at(response, one, regional)[0]) for one in durations}
    return replace(response, references={**response.references, **references})


def _in_climate_of_atlas(maxima: pd.DataFrame, duration: Duration, response: Response) -> Array:
    """A gauge's depths in the atlas's climate, so that old years do not pass for a dry place."""
    depths = maxima["depth_mm"].to_numpy(float)
    if not response.years_known:
        return depths
    slope = response.rates_for(RECORDS).slopes(duration.minutes)[0].item()
    warmer = response.references[str(duration)] - warming_in(maxima["year"]).mean()
    return depths * np.exp(slope * warmer)


def join_to_old(
    model: OldModel, network: Network, site: Sites, maxima: pd.DataFrame
) -> OldJoinedModel:
    """Weigh a gauge's maxima of each duration against the atlas's curve of that duration."""
    maxima, notices = checked_maxima(maxima), about_place(model.fields[0], model.terrain, site)
    records = {parse_duration(name): rows for name, rows in maxima.groupby("duration")}
    wanted = sorted(records, key=distance_from_a_day)
    regional = whole_atlas = model.observed(site, PERIODS)
    if twin := same_gauge(network, site, maxima):
        notices.append(site_notices.GAUGE_IN_ATLAS(station=twin))
        regional = _without_gauge(whole_atlas, model, network, site, twin, wanted)
    ladder = Ladder(regional, model.ratios.at(site), PERIODS)
    # The atlas's other durations already lean on a gauge that it holds, so only what joining adds
    # to the whole atlas is carried over to them.
    whole = Ladder(whole_atlas, ladder.ratios, PERIODS) if twin else ladder
    wanted, about_reach = _reachable(wanted, ladder)

    response = _response(model, site, regional, wanted)

    before, after, updates = {}, {}, {}
    for duration in wanted:
        rung, known, trust = ladder.at(duration), whole.at(duration), np.ones(1)
        before[duration] = Observed(duration, known.mean, known.deviation**2, trust)
        depths = _in_climate_of_atlas(records[duration], duration, response)
        update = updated_curve(rung.mean[0], rung.deviation[0], depths)
        mean = averaged_over_error(update.log_depth, update.deviation)
        after[duration] = Observed(duration, mean[None], update.deviation[None] ** 2, trust)
        updates[duration] = update

    curves = list(after.values())
    for curve in regional:
        if curve.duration not in after:
            nearest = min(after, key=lambda duration: e_folds(duration, curve.duration))
            curves.append(_carried_over(curve, before[nearest], after[nearest]))
    own_years = {duration: 0 if twin else len(records[duration]) for duration in wanted}
    return OldJoinedModel(
        lat=float(site.lat[0]),
        lon=float(site.lon[0]),
        durations=_tabulated(curves, model, regional, site, own_years),
        ratios=model.ratios.of_site(site),
        response=response,
        notices=_about_comparison(updates, len(records[wanted[0]])) + notices + about_reach,
    )
