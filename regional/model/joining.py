"""Joins one gauge's maxima to an atlas's splines at its place, weighing each by its error."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy import special

from regional.arrays import Array
from regional.errors import InputError, some
from regional.frequency.lmoments import lmoment_table
from regional.idf.coverage import Coverage, Nearby
from regional.idf.curves import Curves
from regional.idf.explanation import Weight
from regional.idf.local import LocalModel
from regional.idf.ratios import Ratios
from regional.idf.splines import Spline, basis
from regional.idf.warming import RECORDS, warming_in
from regional.messages import message
from regional.model.model import Model
from regional.model.own_gauge import about_place, checked_maxima, same_gauge
from regional.model.sampling import Records, curve_statistics, sample_statistics
from regional.network.network import Network
from regional.notices import site as site_notices
from regional.series.durations import DAY, Duration, distance_from_a_day, parse_duration
from regional.spatial.sites import Sites

_LONG_YEARS = 10  # from here on, a record's own ratios are near enough to normal
_CONTRADICTION_P = 0.005  # over all of a gauge's durations
_GAUGE = pd.Index(["gauge"])
_EXACT = 1e-8  # the variance of a value that a spline is to pass through


@dataclass(frozen=True)
class JoinedModel:
    """A gauge joined to an atlas, which it needs no more.

    `local` gives the depths, and `ratios` are those that it was given. `notices` say how the two
    were joined, and `gauges` weigh most in the index.
    """

    local: LocalModel
    ratios: Ratios
    notices: list[str]
    gauges: list[Weight]

    @property
    def curves(self) -> Curves:
        """The curves, for tables, equations and storms. Warnings go with every depth."""
        warnings = [one for one in self.notices if getattr(one, "severity", "") == "warning"]
        notes = dict.fromkeys(warnings, np.ones((1, 1, 1), bool))
        return Curves(replace(self.local, notes=notes, weights=lambda _: self.gauges).depths)


def updated(spline: Spline, records: Records, reference: Duration) -> Spline:
    """One site's spline, given one gauge's records."""
    prior = Spline.of(spline.mean[0], spline.covariance()[0])
    terms = basis(records.minutes, reference.minutes)
    gaps = records._replace(values=records.values - prior.mean @ terms.T)
    zeros, loadings = np.zeros(prior.variances.shape), prior.loadings
    change, covariance = gaps.updated(terms @ loadings, zeros, prior.variances)
    return Spline.of(prior.mean[0] + loadings @ change[0], loadings @ covariance[0] @ loadings.T)


def _as_splines(local: LocalModel) -> LocalModel:
    """The model with the L-moments of any named fits in its splines, for a gauge to move."""
    if not local.named:
        return local
    durations, moments = [fit.duration for fit in local.named], local.moments

    def statistics(duration: Duration) -> Array:
        def quantile(f: Array) -> Array:
            index, growth = local.index_and_growth(duration, f)
            return np.exp(index.mean + growth.mean - local.log_window(duration))[0]

        return curve_statistics(quantile, moments.statistic)

    splines, exact = [], _EXACT * np.eye(len(durations))[None]
    for spline, values in zip(
        moments.splines, np.transpose([*map(statistics, durations)]), strict=True
    ):
        moved = updated(spline, Records(durations, values[None], exact), moments.reference)
        splines.append(replace(spline, mean=moved.mean))
    return replace(local, moments=replace(moments, splines=tuple(splines)), named=[])


def _own_statistics(
    local: LocalModel, maxima: pd.DataFrame, duration: Duration
) -> list[pd.DataFrame]:
    """A record's three statistics, for the atlas's climate and its kind of window."""
    factor = np.exp(-local.log_window(duration).item())
    if local.response.years_known:  # so that old years do not pass for a dry place
        slope = local.response.rates_for(RECORDS).slopes(duration.minutes)[0].item()
        factor *= np.exp(slope * (local.response.warming - warming_in(maxima["year"]).mean()))
    record = maxima.assign(station=_GAUGE[0], depth_mm=factor * maxima["depth_mm"])
    years = {"first": record["year"].min(), "last": record["year"].max()}
    table = lmoment_table(record).set_index("station")
    table = table.assign(median=record["depth_mm"].median(), **years)
    _, lcv, skewness = replace(local.moments, predictive=None).at(np.array([duration.minutes]))
    long, statistic = table["n"].to_numpy() >= _LONG_YEARS, local.moments.statistic
    return sample_statistics(table, long, np.exp(lcv.mean[0]), skewness.mean.item(), statistic)


def _contradiction(local: LocalModel, own: dict[Duration, list[pd.DataFrame]]) -> list[str]:
    """A warning if a record's statistics differ from the atlas's by more than chance allows."""
    tests = []
    for duration, tables in own.items():
        expected = replace(local.moments, predictive=None).at(np.array([duration.minutes]))
        gaps, variances = np.zeros(3), np.ones(3)
        for number, (table, (mean, variance)) in enumerate(zip(tables, expected, strict=True)):
            if len(table):
                gaps[number] = table["value"].item() - mean.item()
                variances[number] = table["variance"].item() + variance.item()
        p_value = special.chdtrc(max(sum(map(len, tables)), 1), (gaps**2 / variances).sum())
        tests.append((float(p_value), duration, np.exp(gaps[0]), np.exp(gaps[1])))
    least, duration, level, spread = min(tests)
    if least >= _CONTRADICTION_P / len(tests):
        return []
    return [site_notices.GAUGE_CONTRADICTS_ATLAS(duration=duration, mean=level, spread=spread)]


def _with_own_years(atlas: Coverage, years: dict[Duration, int], named_ratios: bool) -> Coverage:
    """The atlas's coverage, with the gauge's durations, and the `years` that it adds to each.

    Named ratios take the place of the atlas's sliding durations up to a day.
    """
    assert atlas.nearby is not None
    kept = [
        at
        for at, one in enumerate(atlas.durations)
        if at == 0 or not named_ratios or one.fixed or one.minutes > DAY
    ]
    durations = list(dict.fromkeys([*(atlas.durations[at] for at in kept), *years]))
    own, added = (
        np.array([[one in years for one in durations]]),
        [years.get(d, 0) for d in durations],
    )
    source = atlas.source(durations)[0]
    source[: len(kept)] = kept
    km, station_years, growth_years = (values[:, source] for values in atlas.nearby)
    nearby = Nearby(np.where(own, 0.0, km), station_years + added, growth_years + added)
    return Coverage(durations, np.where(own, 1.0, atlas.nearness[:, source]), nearby)


def join_gauge(
    model: Model, network: Network, site: Sites, maxima: pd.DataFrame, named: Ratios | None = None
) -> JoinedModel:
    """Update an atlas's splines at a site with a gauge's maxima: a Kalman update.

    `named` ratios give the short durations that the gauge lacks, in place of the atlas.
    """
    maxima, notices = checked_maxima(maxima), about_place(model.measured[0], model.terrain, site)
    if twin := same_gauge(network, site, maxima):
        notices.append(site_notices.GAUGE_IN_ATLAS(station=twin))
    ratios = (named or model.ratios).of_site(site)
    local = _as_splines(model.local(site, pd.Index([twin]) if twin else None))
    records = {parse_duration(name): rows for name, rows in maxima.groupby("duration")}
    wanted = sorted(filter(local.reaches, records), key=distance_from_a_day)
    if beyond := some([one for one in records if one not in wanted]):
        if not wanted:
            cause = message("the atlas does not reach {durations}", durations=beyond)
            raise InputError(cause, "Give maxima of a duration that it has")
        notices.append(site_notices.DURATION_BEYOND_ATLAS(durations=beyond))

    own = {one: _own_statistics(local, records[one], one) for one in wanted}
    before, reference = local.moments.splines, local.moments.reference
    after = tuple(
        updated(spline, Records.of(_GAUGE, [(d, own[d][number]) for d in own], number), reference)
        for number, spline in enumerate(before)
    )
    main, years = wanted[0], len(records[wanted[0]])
    terms = basis(main.minutes, reference.minutes)
    share = float(1 - after[0].variance(terms).item() / before[0].variance(terms).item())
    code = str(maxima["station"].iloc[0]) if "station" in maxima else twin or ""
    others = [one for one in model.weights(site, main) if one.station != twin]
    total = 1 - sum(one.weight for one in model.weights(site, reference) if one.station == twin)
    gauges = [
        one._replace(weight=one.weight * (1 - share) / max(total, 1 - share)) for one in others
    ]

    added = {one: 0 if twin else len(records[one]) for one in wanted}
    joined = replace(
        local,
        moments=replace(local.moments, splines=after),
        coverage=_with_own_years(local.coverage, added, bool(named and named.named)),
        ratios=ratios.at(site),
    )
    first = site_notices.JOINED_TO_ATLAS(years=years, duration=main, weight=100 * share)
    return JoinedModel(
        joined,
        ratios,
        [first, *_contradiction(local, own), *notices],
        [Weight(code, "", str(main), 0.0, years, share), *gauges],
    )
