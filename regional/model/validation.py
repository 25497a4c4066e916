"""The error at gauges that the estimate never saw, beside the usual methods'."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.errors import InputError, notice
from regional.frequency.distributions import FAMILIES, non_exceedance
from regional.frequency.lmoments import sample_lmoments
from regional.model.fitting import fit_model
from regional.model.gauges import Gauges
from regional.model.growth_choice import FOLDS
from regional.model.model import Model, depth_estimate
from regional.network.network import CELL_PREFIX, FEWEST_GAUGES, Network, sites_of
from regional.parallel import each
from regional.settings.study import Study
from regional.spatial.growth import Z90, log_growth
from regional.spatial.ordinary import Ordinary
from regional.spatial.sites import Estimate, Sites
from regional.spatial.weighting import Weighted
from regional.sphere import cartesian

LEAVE_ONE_OUT, BLOCKS, OURS = "leave-one-out", "spatial-block", "regional"
BASELINES = ("nearest", "idw", "ordinary-kriging", "network-mean")
REFITTED = notice(
    "Leave-one-out redoes the weights and pooled ratios, and keeps the covariances, "
    "regions and growth method. Spatial blocks leave out whole areas and refit "
    "everything but the screening and the choice of growth method. The ordinary "
    "kriging baseline keeps its variogram in both."
)
SCORED_YEARS = 15
_BLOCKS, _REPLICATES = 25, 150


@dataclass(frozen=True)
class Validation:
    scores: pd.DataFrame
    residuals: pd.DataFrame
    verdicts: list[str]
    summary: str


def spatial_folds(stations: pd.DataFrame, seed: int) -> pd.Series:
    """Up to 25 compact blocks of gauges, dealt into five folds."""
    from sklearn.cluster import KMeans

    xyz = cartesian(stations["lat"], stations["lon"])
    count = min(_BLOCKS, len(np.unique(xyz, axis=0)), max(FOLDS, len(xyz) // 4))
    return pd.Series(
        KMeans(count, n_init=1, random_state=seed).fit_predict(xyz) % FOLDS, stations.index
    )


def at_site(table: pd.DataFrame, f: Array, seed: int) -> tuple[Array, Array]:
    """Each gauge's own GEV quantiles, and the deviation of their logarithms by bootstrap."""
    gev, rng = FAMILIES["gev"], np.random.default_rng(seed)
    t, t3, n = table["t"].to_numpy(float), table["t3"].to_numpy(float), table["n"].to_numpy(int)
    parents = gev.fit(np.c_[np.ones(len(t)), t, t3.clip(-0.8, 0.8)])
    noise = np.empty((len(t), len(f)))
    for length in np.unique(n):
        draws = rng.random((_REPLICATES, length))
        for rows in np.array_split(np.flatnonzero(n == length), 1 + (n == length).sum() // 200):
            fits = gev.fit(sample_lmoments(gev.quantile(draws, parents[rows, None, None])))
            noise[rows] = np.nanstd(np.log(gev.quantile(f, fits[..., None, :]).clip(0.01)), axis=1)
    return table["mean"].to_numpy(float)[:, None] * np.exp(log_growth(t, t3, f)), noise


def _baselines(sites: Sites, seen: Array, folds: Array | None) -> dict[str, Array]:
    """What design offices do: interpolate the gauges' own quantiles."""
    found = {
        name: np.stack(
            [Weighted(sites.xyz, column, count).held_out(folds).mean for column in seen.T], axis=1
        )
        for name, count in (("nearest", 1), ("idw", 8))
    }
    found["ordinary-kriging"] = (
        Ordinary.fit(sites, seen[:, seen.shape[1] // 2]).held_out(folds, seen).mean
    )
    groups = pd.DataFrame(seen).groupby(np.arange(len(seen)) if folds is None else folds)
    rest = len(seen) - groups.transform("count").to_numpy()
    return found | {"network-mean": (seen.sum(axis=0) - groups.transform("sum").to_numpy()) / rest}


def _refit(
    network: Network, study: Study, durations: list[str], held: pd.Index
) -> dict[str, Array]:
    """Depth and log deviation at the held-out gauges, for each duration that is still in reach."""
    rest, found = network.without(held), dict[str, Array]()
    if rest.lmoments.empty or rest.lmoments["duration"].value_counts().max() < FEWEST_GAUGES:
        return found
    try:
        model = fit_model(rest, study, in_fold=True).model
    except InputError:  # the fold held all that some setting needs
        return found
    sites, periods = (
        sites_of(network.stations.loc[held], model.terrain),
        np.array(study.output.return_periods),
    )
    depths = model.depths(sites, None, periods, ",".join(durations))
    return {
        d: np.array([depths.depth[:, at], depths.deviation[:, at]])
        for at, d in enumerate(depths.durations)
    }


def _quantile_score(maxima: pd.DataFrame, stations: pd.Index, estimates: Array, f: Array) -> Array:
    """The mean pinball loss in mm of the estimates against the gauges' annual maxima."""
    rows = stations.get_indexer(maxima["station"])
    if not (rows >= 0).any():
        return np.full(len(f), np.nan)
    excess = maxima["depth_mm"].to_numpy(float)[rows >= 0, None] - estimates[rows[rows >= 0]]
    return (excess * (f - (excess < 0))).mean(axis=0)


def _score_duration(
    network: Network,
    model: Model,
    study: Study,
    folds: pd.Series,
    blocked: dict[str, Array],
    at: int,
) -> tuple[list[pd.DataFrame], pd.DataFrame | None]:
    field, periods = model.fields[at], np.array(study.output.return_periods)
    table, f = network.gauges(field.duration), non_exceedance(periods)
    real = ~table.index.str.startswith(CELL_PREFIX)
    rows = np.flatnonzero(real & (table["n"] >= network.long_years))
    if len(rows) >= FEWEST_GAUGES:
        table = table.iloc[rows]
        growth = Estimate(*np.array(field.growth.held_out(f))[:, rows])
        seen, noise = at_site(table, f, study.seed)
    elif real.sum() >= FEWEST_GAUGES:
        # Short records have no quantiles of their own, so only their level can be checked.
        rows, table = np.flatnonzero(real), table[real]
        gauges = Gauges.of(network, field.duration, model.terrain, study.index.statistic)
        growth = Estimate(field.growth.predict(gauges.sites[rows], f).mean, np.zeros(len(f)))
        level, sampling = np.array(gauges.index)[:, rows, None]
        seen, noise = np.exp(level + growth.mean), np.sqrt(sampling)
    else:
        return [], None
    mean, variance = depth_estimate(Estimate(*np.array(field.index.held_out())[:, rows]), growth)
    sites = Sites.at(table["lat"], table["lon"])
    long = table["n"].to_numpy() >= (
        SCORED_YEARS if (table["n"] >= SCORED_YEARS).sum() >= 10 else 0
    )
    schemes: dict[str, tuple[Array, Array, Array | None]] = {
        LEAVE_ONE_OUT: (np.exp(mean), np.sqrt(variance), None)
    }
    if folds[table.index].nunique() > 1:
        depth, deviation = blocked[field.duration][:, folds.index.get_indexer(table.index)]
        schemes[BLOCKS] = depth, deviation, folds[table.index].to_numpy()
    scores = []
    for scheme, (ours, deviation, groups) in schemes.items():
        if not (rows := long & np.isfinite(ours).all(axis=1)).any():
            continue
        inside = np.abs(np.log(ours / seen)) < Z90 * np.hypot(deviation, noise)
        for method, estimates in ({OURS: ours} | _baselines(sites, seen, groups)).items():
            error = 100 * (estimates / seen - 1)[rows]
            loss = _quantile_score(
                network.series(field.duration), table.index[rows], estimates[rows], f
            )
            columns = {
                "scheme": scheme,
                "method": method,
                "duration": field.duration,
                "return_period": periods,
            }
            columns |= {
                "gauges": rows.sum(),
                "bias_pct": error.mean(axis=0),
                "mae_pct": np.abs(error).mean(axis=0),
            }
            columns |= {"rmse_pct": np.sqrt((error**2).mean(axis=0)), "quantile_score_mm": loss}
            scores.append(
                pd.DataFrame(
                    columns | {"coverage": inside[rows].mean(axis=0) if method == OURS else np.nan}
                )
            )
    residuals = {
        "station": np.repeat(table.index[long], len(f)),
        "duration": field.duration,
        "return_period": np.tile(periods, long.sum()),
        "at_site_mm": seen[long].ravel(),
        "estimate_mm": np.exp(mean)[long].ravel(),
        "idw_mm": np.stack([Weighted(sites.xyz, c, 8).held_out().mean for c in seen.T], axis=1)[
            long
        ].ravel(),
        "covered": (np.abs(mean - np.log(seen)) < Z90 * np.sqrt(variance + noise**2))[long].ravel(),
    }
    return scores, pd.DataFrame(residuals)


def _verdicts(scores: pd.DataFrame, duration: str) -> tuple[list[str], str]:
    own = scores[scores["scheme"] == LEAVE_ONE_OUT]
    errors = own.pivot_table("mae_pct", "duration", "method")
    texts = []
    if flat := ", ".join(errors.index[errors[OURS] >= 0.97 * errors["network-mean"]]):
        texts.append(
            notice(f"The map is flat: at {flat} it is no better than one value for the whole area.")
        )
    for method in BASELINES[:-1]:
        if lost := ", ".join(errors.index[errors[OURS] > errors[method]]):
            texts.append(notice(f"At {lost} the estimate loses to the baseline {method}."))
    blocks = scores[(scores["scheme"] == BLOCKS) & (scores["duration"] == duration)]
    far = blocks.groupby("method")["mae_pct"].mean()
    for method in far.index[far < far.get(OURS, 0)]:
        texts.append(notice(f"In spatial blocks the estimate loses to the baseline {method}."))
    first = own[(own["method"] == OURS) & (own["duration"] == duration)]
    if (covered := 100 * first["coverage"].mean()) < 80:
        texts.append(
            notice(f"The 90 % intervals held only {covered:.0f} % of the gauges left out.")
        )
    ours, idw = errors.loc[duration, [OURS, "idw"]]
    summary = notice(
        f"At {first['gauges'].iloc[0]} gauges left out in turn, {duration} depths "
        "differ from the gauges' own by "
        f"{ours:.1f} % on average (inverse distance: {idw:.1f} %), and the 90 % "
        f"intervals hold {covered:.0f} % of them."
    )
    return texts, summary


def validate(model: Model, network: Network, study: Study, growth_method: str) -> Validation:
    """Score both schemes. REFITTED says what each of them fits again."""
    study = study.changed(growth={"method": growth_method})
    folds, durations = (
        spatial_folds(network.stations, study.seed),
        [field.duration for field in model.fields],
    )
    groups = [folds.index[folds == fold] for fold in sorted(set(folds))]
    blocked = {
        d: np.full((2, len(folds), len(study.output.return_periods)), np.nan) for d in durations
    }
    for held, found in zip(
        groups,
        each(partial(_refit, network, study, durations), groups, "Validating by blocks"),
        strict=True,
    ):
        for duration, values in found.items():
            blocked[duration][:, folds.index.get_indexer(held)] = values
    results = list(
        each(
            partial(_score_duration, network, model, study, folds, blocked),
            range(len(durations)),
            "Scoring",
        )
    )
    scores = pd.concat([table for tables, _ in results for table in tables], ignore_index=True)
    residuals = pd.concat([table for _, table in results if table is not None], ignore_index=True)
    return Validation(scores, residuals, *_verdicts(scores, durations[0]))
