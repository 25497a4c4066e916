"""Fits one gauge's own distributions, to its annual maxima or to its peaks."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.errors import InputError, some
from regional.frequency.distributions import FAMILIES, Distribution, gumbel_probability
from regional.frequency.estimators import (
    ANNUAL,
    BY_LMOMENTS,
    PARTIAL,
    SHRUNK,
    Estimator,
    annual_from_peaks,
)
from regional.frequency.goodness import Tested
from regional.frequency.shrinkage import SKEWNESS_DEVIATION, USUAL_SKEWNESS, shrunk_gev
from regional.frequency.tabulated import VARIATES
from regional.idf.scaling import Koutsoyiannis, fit_koutsoyiannis
from regional.notices import site as site_notices
from regional.series.durations import parse_duration
from regional.series.hypothesis_tests import LEVEL
from regional.series.peaks import Peaks
from regional.settings.site import SiteSettings
from regional.site.distribution_choice import choose, try_candidates
from regional.site.model import LEAST_DEPTH_MM
from regional.site.record import GaugeRecord

_RESOLUTION = 0.05  # mm: a peak read at the threshold exceeded it by up to this


@dataclass(frozen=True)
class OwnFit:
    """The chosen fit by duration, as `SiteModel` holds it, with every candidate's tests."""

    durations: list[str]
    distributions: list[Distribution]
    factors: list[float]
    deviations: Array
    fits: pd.DataFrame
    chosen: Estimator
    reason: str
    notices: list[str]
    scaling: Koutsoyiannis | None = None


def _samples(record: GaugeRecord, peaks: dict[str, Peaks]) -> dict[str, Array]:
    """By duration: the peaks' excesses over their threshold, or else the annual maxima."""
    if peaks:
        return {
            duration: one.table["depth_mm"].to_numpy() - one.threshold + _RESOLUTION
            for duration, one in peaks.items()
        }
    depths, durations = record.maxima["depth_mm"], record.maxima["duration"]
    return {one: depths[durations == one].to_numpy(float) for one in record.durations}


def _candidates(site: SiteSettings, classical: bool) -> tuple[list[Estimator], str]:
    """The fits to try, and the name or rule that picks among them."""
    partial = site.series == "partial"
    if site.shape is not None:
        if partial or site.distribution not in ("auto", "gev"):
            raise InputError("a fixed shape is for the GEV of annual maxima", "Leave the shape out")
        return [Estimator.gev_with_shape(site.shape), *ANNUAL], "gev"
    if not classical or (site.distribution == SHRUNK.name and not partial):
        return [SHRUNK, *BY_LMOMENTS], SHRUNK.name
    wanted = "anderson-darling" if site.distribution == "auto" else site.distribution
    return PARTIAL if partial else ANNUAL, wanted


def _with_shape_error(sample: Array, deviation: Array) -> Array:
    """The bootstrap's deviation of a shrunk fit, with the doubt about the usual shape added."""
    gev, f = FAMILIES["gev"], gumbel_probability(VARIATES)
    usual, heavier = (
        np.log(gev.quantile(f, np.array(shrunk_gev(sample, skewness))).clip(LEAST_DEPTH_MM))
        for skewness in (USUAL_SKEWNESS, USUAL_SKEWNESS + SKEWNESS_DEVIATION)
    )
    return np.hypot(deviation, heavier - usual)


def _annual(tested: Tested, peaks: Peaks | None, seed: int) -> tuple[Distribution, Array]:
    """The distribution of annual maxima, and the deviations of its log quantiles."""
    fitted, replicates = tested.fitted, tested.replicates
    if peaks:
        # The number of peaks is itself a sample, so each replicate gets its own.
        counts = np.random.default_rng(seed).poisson(len(peaks.table), len(replicates)).clip(1)
        level = peaks.threshold - _RESOLUTION
        parameters = annual_from_peaks(np.array(fitted.parameters), level, peaks.rate)
        fitted = Distribution("gev", tuple(parameters.tolist()))
        replicates = annual_from_peaks(replicates, level, counts / len(peaks.years))
    quantiles = FAMILIES[fitted.name].quantile(gumbel_probability(VARIATES), replicates[:, None])
    return fitted, np.log(quantiles.clip(LEAST_DEPTH_MM)).std(axis=0)


def fit_durations(
    record: GaugeRecord, peaks: dict[str, Peaks], site: SiteSettings, classical: bool, seed: int
) -> OwnFit:
    """Try every candidate at each duration, and keep one."""
    samples = _samples(record, peaks)
    candidates, wanted = _candidates(site, classical)
    trials, fits = try_candidates(samples, candidates, seed)
    chosen, reason = choose(fits, candidates, wanted)
    notices: list[str] = []
    if len(failed := fits["duration"][(fits["candidate"] == chosen.name) & (fits["ad_p"] < LEVEL)]):
        notices.append(
            site_notices.DISTRIBUTION_REJECTED(candidate=chosen.name, durations=some(failed))
        )
    annual = [_annual(trials[chosen.name, one], peaks.get(one), seed) for one in samples]
    distributions = [distribution for distribution, _ in annual]
    deviations = np.array([deviation for _, deviation in annual])
    if chosen is SHRUNK:
        deviations = np.array(list(map(_with_shape_error, samples.values(), deviations)))
        reason = site_notices.SHRUNK_SHAPE(years=record.years)
    factors = [1.0] * len(samples)
    return OwnFit(list(samples), distributions, factors, deviations, fits, chosen, reason, notices)


def with_scaling(own: OwnFit, record: GaugeRecord, site: SiteSettings, how: str) -> OwnFit:
    """The fit with Koutsoyiannis's one distribution in place of those of the sliding durations."""
    if site.series == "partial":
        raise InputError(
            "Koutsoyiannis's model is fitted to annual maxima", "Use the annual series"
        )
    scaling = fit_koutsoyiannis(record.maxima, own.chosen.family, how, site.shape)
    distributions, factors = list(own.distributions), list(own.factors)
    for row, duration in enumerate(map(parse_duration, own.durations)):
        if not duration.fixed:
            distributions[row] = scaling.scale
            factors[row] = float(duration.minutes / 60 / scaling.divisor(duration.minutes))
    return replace(own, distributions=distributions, factors=factors, scaling=scaling)
