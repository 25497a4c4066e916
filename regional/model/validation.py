"""The error at gauges that the estimate never saw, beside the usual methods'."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.errors import some
from regional.frequency.distributions import non_exceedance
from regional.language.labels import LABELS
from regional.messages import message
from regional.model.baselines import IDW_GAUGES, at_site, baselines, inverse_distance
from regional.model.exceedances import count_exceedances, too_often
from regional.model.gauges import Gauges
from regional.model.measured import Measured
from regional.model.method import Method
from regional.model.spatial_blocks import blocked_estimates, spatial_folds
from regional.network.network import CELL_PREFIX, FEWEST_GAUGES, Network
from regional.notices import study as study_notices
from regional.parallel import alongside, each, is_large
from regional.series.durations import parse_duration
from regional.spatial.growth import Z90
from regional.spatial.sites import Estimate, Sites
from regional.spatial.terrain import Terrain

LEAVE_ONE_OUT = "leave-one-out"
BLOCKS = "spatial-block"
OURS = "regional"  # the method's name among the baselines
BASELINES = ("nearest", "idw", "ordinary-kriging", "network-mean")
REFITTED = message(
    "Leave-one-out redoes the weights and pooled ratios, and keeps the covariances and regions. "
    "Spatial blocks leave out whole areas and refit everything but the screening. The ordinary "
    "kriging baseline keeps its variogram in both."
)
# Shorter records' own quantiles are mostly noise. They are scored only if few others are.
SCORED_YEARS = 15
_FEWEST_SCORED = 10
_FLAT = 0.97  # a map that keeps this share of the error of one value for the area is flat
_LEAST_COVERAGE_PCT = 80  # chance alone seldom takes 90 % intervals below it


@dataclass(frozen=True)
class Validation:
    """The three tables are validation.csv, residuals.csv and exceedances.csv."""

    scores: pd.DataFrame
    residuals: pd.DataFrame
    exceedances: pd.DataFrame
    verdicts: list[str]
    summary: str


class Validated(Protocol):
    """What a validation needs of a model. See `Model`."""

    @property
    def terrain(self) -> Terrain: ...

    @property
    def measured(self) -> Sequence[Measured]: ...

    def left_out(
        self, duration: str, stations: pd.Index, sites: Sites, f: Array
    ) -> tuple[Estimate, Estimate]: ...


class _LeftOut(NamedTuple):
    """One duration's gauges, each left out in turn. Arrays are by gauge and return period.

    `seen` is a gauge's own depth, `noise` the deviation of its logarithm, and `estimate` the log
    depth without it. `scored` marks the gauges that count.
    """

    duration: str
    stations: pd.Index
    sites: Sites
    seen: Array
    noise: Array
    estimate: Estimate
    scored: Array


def _left_out(gauges: Gauges, model: Validated, f: Array, seed: int) -> _LeftOut | None:
    """None if the duration has too few gauges to leave one out."""
    real = ~gauges.table.index.str.startswith(CELL_PREFIX)
    long = real[: gauges.long_count].sum() >= FEWEST_GAUGES
    if long:
        gauges = gauges.long
    rows = np.flatnonzero(real[: len(gauges.table)])
    if len(rows) < FEWEST_GAUGES:
        return None
    both = model.left_out(gauges.duration, gauges.table.index, gauges.sites, f)
    index, growth = (Estimate(*np.array(one)[:, rows]) for one in both)
    if long:
        seen, noise = at_site(gauges.table.iloc[rows], f, seed)
    else:
        # Short records have no quantiles of their own, so only their level can be checked.
        growth = Estimate(growth.mean, np.zeros(len(f)))
        own = gauges.samples[0].reindex(gauges.table.index[rows])
        seen = np.exp(own[["value"]].to_numpy() + growth.mean)
        noise = np.sqrt(own[["variance"]].to_numpy())
    estimate = Estimate(*(a[:, None] + b for a, b in zip(index, growth, strict=True)))
    table = gauges.table.iloc[rows]
    scored = table["n"].to_numpy() >= SCORED_YEARS
    if scored.sum() < _FEWEST_SCORED:
        scored = np.ones(len(table), bool)
    sites = Sites.at(table["lat"], table["lon"])
    return _LeftOut(gauges.duration, table.index, sites, seen, noise, estimate, scored)


def _quantile_score(maxima: pd.DataFrame, stations: pd.Index, estimates: Array, f: Array) -> Array:
    """The mean pinball loss in mm of the estimates against the gauges' annual maxima."""
    rows = stations.get_indexer(maxima["station"])
    known = rows >= 0
    if not known.any():
        return np.full(len(f), np.nan)
    excess = maxima["depth_mm"].to_numpy(float)[known, None] - estimates[rows[known]]
    return (excess * (f - (excess < 0))).mean(axis=0)


def _scores(
    scheme: str,
    gauges: _LeftOut,
    depth: Array,
    deviation: Array,
    others: dict[str, Array],
    maxima: pd.DataFrame,
    periods: Array,
) -> list[pd.DataFrame]:
    """The errors of these depths, and of those that the `others` give in the same scheme."""
    rows = gauges.scored & np.isfinite(depth).all(axis=1)
    if not rows.any():
        return []
    covered = np.abs(np.log(depth / gauges.seen)) < Z90 * np.hypot(deviation, gauges.noise)
    tables = []
    for method, estimates in ({OURS: depth} | others).items():
        error = 100 * (estimates / gauges.seen - 1)[rows]
        columns = {
            "scheme": scheme,
            "method": method,
            "duration": gauges.duration,
            "return_period": periods,
            "gauges": rows.sum(),
            "bias_pct": error.mean(axis=0),
            "mae_pct": np.abs(error).mean(axis=0),
            "rmse_pct": np.sqrt((error**2).mean(axis=0)),
            "quantile_score_mm": _quantile_score(
                maxima, gauges.stations[rows], estimates[rows], non_exceedance(periods)
            ),
            "coverage": covered[rows].mean(axis=0) if method == OURS else np.nan,
        }
        tables.append(pd.DataFrame(columns))
    return tables


def _residuals(gauges: _LeftOut, periods: Array) -> pd.DataFrame:
    """A row for each scored gauge and return period."""
    (mean, variance), rows = gauges.estimate, gauges.scored
    covered = np.abs(mean - np.log(gauges.seen)) < Z90 * np.sqrt(variance + gauges.noise**2)
    columns = {
        "station": np.repeat(gauges.stations[rows], len(periods)),
        "duration": gauges.duration,
        "return_period": np.tile(periods, rows.sum()),
        "at_site_mm": gauges.seen[rows].ravel(),
        "estimate_mm": np.exp(mean)[rows].ravel(),
        "idw_mm": inverse_distance(gauges.sites, gauges.seen, IDW_GAUGES)[rows].ravel(),
        "covered": covered[rows].ravel(),
    }
    return pd.DataFrame(columns)


def _against_baselines(scores: pd.DataFrame, reference: str) -> list[str]:
    """Where the estimate is no better than a simpler one."""
    errors = scores[scores["scheme"] == LEAVE_ONE_OUT].pivot_table("mae_pct", "duration", "method")
    errors = errors.loc[sorted(errors.index, key=parse_duration)]
    notices: list[str] = []
    if len(flat := errors.index[errors[OURS] >= _FLAT * errors["network-mean"]]):
        notices.append(study_notices.FLAT_MAP(durations=some(flat, len(flat))))
    for method in ("nearest", "idw", "ordinary-kriging"):
        excess = errors[OURS] - errors[method]
        if len(lost := errors.index[excess > 0]):
            name, durations = LABELS[method], some(lost, len(lost))
            notices.append(
                study_notices.LOSES_TO_BASELINE(
                    durations=durations, method=name, points=excess.max()
                )
            )
    blocks = scores[(scores["scheme"] == BLOCKS) & (scores["duration"] == reference)]
    far = blocks.groupby("method")["mae_pct"].mean()
    for method, error in far[far < far.get(OURS, 0)].items():
        name = LABELS[method]
        notices.append(study_notices.LOSES_IN_BLOCKS(method=name, ours=far[OURS], theirs=error))
    return notices


def _verdicts(scores: pd.DataFrame, reference: str) -> tuple[list[str], str]:
    """What the scores find wanting, and the error at the reference duration in one sentence."""
    verdicts = _against_baselines(scores, reference)
    own = scores[(scores["scheme"] == LEAVE_ONE_OUT) & (scores["duration"] == reference)]
    means = own.groupby("method")[["mae_pct", "coverage"]].mean()
    covered = 100 * means.loc[OURS, "coverage"]
    if covered < _LEAST_COVERAGE_PCT:
        verdicts.append(study_notices.NARROW_INTERVALS(percent=covered))
    summary = study_notices.VALIDATED_ERROR(
        gauges=own["gauges"].iloc[0],
        duration=reference,
        error=means.loc[OURS, "mae_pct"],
        baseline=means.loc["idw", "mae_pct"],
        covered=covered,
    )
    return verdicts, summary


def validate(model: Validated, network: Network, method: Method, periods: Array) -> Validation:
    """Score a model by both schemes. REFITTED says what each of them fits again."""
    folds = spatial_folds(network.stations, method.seed)
    durations, large = [one.duration for one in model.measured], is_large(len(folds))

    def compare(duration: str) -> tuple[_LeftOut, dict[str, dict[str, Array]]] | None:
        """The gauges left out, and the baselines' depths by scheme."""
        every = Gauges.of(network, duration, model.terrain, method.index.statistic)
        gauges = _left_out(every, model, non_exceedance(periods), method.seed)
        if gauges is None:
            return None
        others = {LEAVE_ONE_OUT: baselines(gauges.sites, gauges.seen, None)}
        if (own_folds := folds[gauges.stations]).nunique() > 1:
            others[BLOCKS] = baselines(gauges.sites, gauges.seen, own_folds.to_numpy())
        return gauges, others

    with alongside(lambda: list(each(compare, durations, "Scoring", large)), large) as compared:
        blocked = blocked_estimates(network, method, folds, durations, periods)
    score_tables, residual_tables = [], []
    for gauges, others in filter(None, compared()):
        ours: dict[str, Iterable[Array]] = {
            LEAVE_ONE_OUT: (np.exp(gauges.estimate.mean), np.sqrt(gauges.estimate.variance)),
            BLOCKS: blocked[gauges.duration][:, folds.index.get_indexer(gauges.stations)],
        }
        maxima = network.series(gauges.duration)
        for scheme, theirs in others.items():
            depth, deviation = ours[scheme]
            score_tables += _scores(scheme, gauges, depth, deviation, theirs, maxima, periods)
        residual_tables.append(_residuals(gauges, periods))
    scores = pd.concat(score_tables, ignore_index=True)
    residuals = pd.concat(residual_tables, ignore_index=True)
    verdicts, summary = _verdicts(scores, durations[0])
    exceedances = count_exceedances(network, method, periods)
    return Validation(scores, residuals, exceedances, verdicts + too_often(exceedances), summary)
