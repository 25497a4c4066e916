"""Fits a duration with few or short records, by leaning on a better observed one."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.model.dense_durations import RATIO_ORDER, SMOOTH_NEIGHBOURS, field_of
from regional.model.field import TRUSTED_KM, Field, trusted_km
from regional.model.gauges import LOG_LCV_VARIANCE, SKEWNESS_VARIANCE, Gauges, RatioSample
from regional.parallel import each
from regional.series.durations import e_folds
from regional.spatial.anchored import Anchored, without_shared_error
from regional.spatial.growth import AnchoredGrowth, Growth, RatioGrowth
from regional.spatial.kriging import Anchor
from regional.spatial.sites import Estimate, Interpolator

# The correlation of two durations' annual maxima falls by this much for each e-fold between them:
# to about 0.5 between an hour and a day. A day and 24 h still differ, hence the ceiling.
_CORRELATION_DECAY = 0.2
_HIGHEST_CORRELATION = 0.9
# Assumed ratios err little over a small step in duration, so a duration that leans on a close
# one gives way to them sooner.
_CLOSE_DURATION_TRUSTED_KM = 50
_PARENT_SHARE = 1 / 3  # of another sparse duration's gauges: with fewer, it may lean on that one


@dataclass(frozen=True)
class Parent:
    """The better observed duration: its gauges, and its fields of log index and of ratios."""

    gauges: Gauges
    index: Interpolator
    lcv: Interpolator
    skewness: Interpolator


def _correlation(apart: float) -> float:
    return float(min(np.exp(-_CORRELATION_DECAY * apart), _HIGHEST_CORRELATION))


# The three priors below say how far a duration may stray from its parent before its own gauges
# speak. Each widens with the e-folds between the two. They are judgements, checked by the
# coverage of the intervals at gauges left out (docs/accuracy.md).


def _index_prior(apart: float) -> Anchor:
    return Anchor(slope=0.05 + 0.2 * apart, level=None, spread=0.03 + 0.07 * np.sqrt(apart))


def _lcv_prior(apart: float) -> Anchor:
    return Anchor(slope=0.05 + 0.15 * apart, level=0.03 + 0.05 * apart, spread=0.03 + 0.015 * apart)


def _skewness_prior(apart: float) -> Anchor:
    return Anchor(slope=0.05 + 0.15 * apart, level=0.02 + 0.01 * apart, spread=0.015)


def _overlap(own: pd.DataFrame, parent: pd.DataFrame) -> Array:
    """For each of `own`'s records, how far its years are those of the parent's: 0 to 1."""
    other = parent.reindex(own.index)
    common_span = np.minimum(own["last"], other["last"]) - np.maximum(own["first"], other["first"])
    shared = np.minimum(np.minimum(own["n"], other["n"]), common_span + 1).clip(lower=0)
    return (shared / np.sqrt(own["n"] * other["n"])).fillna(0).to_numpy(float)


def _at_rows(estimate: Estimate, rows: Array) -> Estimate:
    """The estimate's entries at these rows; NaN where the row is −1."""
    return Estimate(*(np.r_[values, np.nan][rows] for values in estimate))


def paired_index(gauges: Gauges, parent: Gauges, daily: str | None) -> tuple[Estimate, Array]:
    """Each gauge's own log index at the parent's duration, and how the two errors correlate.

    Where the gauge's daily record is the longer, only its maxima of the same years tell whether
    those years were wet or dry. Their mean is used then, if the parent is the `daily` duration.
    """
    rows = parent.table.index.get_indexer(gauges.table.index)
    paired, overlap = _at_rows(parent.index, rows), _overlap(gauges.table, parent.table)
    if parent.duration == daily and "daily_mean" in gauges.table:
        means = gauges.table["daily_mean"]
        known = (means > 0).to_numpy() & (rows >= 0) & (overlap < 1)
        if known.any():
            same_years = parent.index_of_mean(rows[known], means[known], gauges.n[known])
            paired.mean[known], paired.variance[known] = same_years
            overlap = np.where(known, 1, overlap)
    return paired, overlap * _correlation(e_folds(gauges.duration, parent.duration))


def index_without_spells(
    gauges: Gauges, parent: Gauges, parent_index: Interpolator, daily: str | None
) -> Estimate:
    """The gauges' log index, with each short record corrected for a wet or dry spell."""
    own, field = gauges.index, parent_index.predict(gauges.sites)
    paired, correlation = paired_index(gauges, parent, daily)
    mean, variance, share = without_shared_error(own, paired, field, correlation)
    variance = variance + share**2 * field.variance
    short = np.arange(len(mean)) >= gauges.long_count
    return Estimate(np.where(short, mean, own.mean), np.where(short, variance, own.variance))


def _ratio_sample(gauges: Gauges, parent: Parent) -> RatioSample:
    if len(gauges.ratios.years):
        return gauges.ratios
    # One-year records have no spread. The parent's stands in with the weight of a single year,
    # which leaves the growth and its error to the priors.
    first = np.array([0])
    sites = gauges.sites[first].without_drift()
    lcv = Estimate(parent.lcv.predict(sites).mean, np.array([LOG_LCV_VARIANCE]))
    skewness = Estimate(parent.skewness.predict(sites).mean, np.array([SKEWNESS_VARIANCE]))
    return RatioSample(pd.Index([]), sites, gauges.dependence[first], np.zeros(1), lcv, skewness)


def _leaning_ratios(gauges: Gauges, parent: Parent, daily: str | None) -> tuple[Anchored, Anchored]:
    """The fields of log L-CV and of L-skewness."""
    own, theirs = _ratio_sample(gauges, parent), parent.gauges.ratios
    groups = len(own.years) - len(own.stations)
    rows = np.r_[theirs.stations.get_indexer(own.stations), np.full(groups, -1)]
    overlap = np.r_[_overlap(gauges.long.table, parent.gauges.table), np.zeros(groups)]
    lcv, skewness = _at_rows(theirs.lcv, rows), _at_rows(theirs.skewness, rows)
    if parent.gauges.duration == daily and own is gauges.ratios:
        # One great storm raises the spread of every duration. The daily maxima of the same years
        # show by how much, since their long-term spread is known.
        same_years = gauges.daily_ratios()
        known = ~np.isnan(same_years.lcv.mean + same_years.skewness.mean) & (overlap < 1)
        lcv = Estimate(*np.where(known, same_years.lcv, lcv))
        skewness = Estimate(*np.where(known, same_years.skewness, skewness))
        overlap = np.where(known, np.sqrt(same_years.years / own.years).clip(max=1), overlap)
    apart = e_folds(gauges.duration, parent.gauges.duration)
    correlation = _correlation(apart) ** RATIO_ORDER * overlap

    def lean(base: Interpolator, values: Estimate, paired: Estimate, prior: Anchor) -> Anchored:
        return Anchored.fit(
            base, own.sites, rows, values, paired, own.dependence, RATIO_ORDER, prior, correlation
        )

    return (
        lean(parent.lcv, own.lcv, lcv, _lcv_prior(apart)),
        lean(parent.skewness, own.skewness, skewness, _skewness_prior(apart)),
    )


def leaning_field(
    gauges: Gauges, parent: Parent, reference: str, smooth: RatioGrowth, daily: str | None
) -> Field:
    """The field of a sparse duration, which follows its parent as far as the two are alike.

    `reference` is the best observed duration, `smooth` its kriged growth, and `daily` the
    duration that the columns `daily_mean`, `daily_t` and `daily_t3` describe.
    """
    paired, correlation = paired_index(gauges, parent.gauges, daily)
    on_reference = parent.gauges.duration == reference
    index = Anchored.fit(
        parent.index,
        gauges.sites,
        parent.gauges.table.index.get_indexer(gauges.table.index),
        gauges.index,
        paired,
        gauges.dependence,
        1,
        _index_prior(e_folds(gauges.duration, parent.gauges.duration)),
        correlation,
        # Where daily maxima vary more, they tend to come from shorter storms.
        hint=smooth.lcv if on_reference else None,
    )
    growth = AnchoredGrowth(smooth, smooth, *_leaning_ratios(gauges, parent, daily))
    years = gauges.ratios.years_near(gauges.sites.xyz, SMOOTH_NEIGHBOURS)
    least_km = TRUSTED_KM if on_reference else _CLOSE_DURATION_TRUSTED_KM
    return field_of(gauges, index, growth, years, trusted_km(gauges.sites.xyz, least_km))


def _parent_duration(gauges: Gauges, reference: Gauges, sparse: list[Gauges]) -> str:
    """The closest duration among the reference and the sparse ones with many more gauges."""
    better = [other for other in sparse if len(gauges.n) < _PARENT_SHARE * len(other.n)]
    candidates = [other.duration for other in (reference, *better)]
    return min(candidates, key=lambda duration: e_folds(duration, gauges.duration))


def sparse_fields(
    sparse: list[Gauges],
    reference: Gauges,
    index: Interpolator,
    smooth: RatioGrowth,
    daily: str | None,
) -> list[Field]:
    """The field of each sparse duration, from the reference's `index` and `smooth` growth.

    One that leans on another sparse duration waits for it.
    """
    leans_on = {g.duration: _parent_duration(g, reference, sparse) for g in sparse}
    parents = {reference.duration: Parent(reference, index, smooth.lcv, smooth.skewness)}
    fitted: dict[str, Field] = {}

    def lean(gauges: Gauges) -> Field:
        parent = parents[leans_on[gauges.duration]]
        return leaning_field(gauges, parent, reference.duration, smooth, daily)

    while len(fitted) < len(sparse):
        ready = [g for g in sparse if g.duration not in fitted and leans_on[g.duration] in parents]
        found = list(each(lean, ready, "Learning sparse durations"))
        for gauges, one in zip(ready, found, strict=True):
            assert isinstance(one.growth, AnchoredGrowth)
            fitted[gauges.duration] = one
            parents[gauges.duration] = Parent(
                gauges, one.index, one.growth.lcv, one.growth.skewness
            )
    return [fitted[gauges.duration] for gauges in sparse]


def following(field: Field, growth: Growth) -> Field:
    """A sparse duration's field, on the growth that was chosen for the reference."""
    assert isinstance(field.growth, AnchoredGrowth)
    return replace(field, growth=replace(field.growth, base=growth))
