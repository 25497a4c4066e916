"""Takes one depth apart, into the steps of an `Explanation`."""

from __future__ import annotations

from dataclasses import asdict, is_dataclass
from typing import Any

import numpy as np

from regional.errors import InputError
from regional.frequency.distributions import Distribution, family
from regional.idf.coverage import OTHER_KIND_OF_WINDOW
from regional.idf.depths import Depths
from regional.idf.explanation import Explanation
from regional.idf.local import LocalModel
from regional.series.durations import DAY, Duration, e_folds, parse_duration
from regional.spatial.growth import LCV_RANGE, SKEWNESS_RANGE, Curve

_ROUNDING = 1e-9


def _index_duration(model: LocalModel, duration: Duration) -> Duration:
    """The duration whose index and growth curve a depth starts from."""
    if model.named:
        return min(
            (fit.duration for fit in model.named),
            key=lambda d: e_folds(d, duration) + OTHER_KIND_OF_WINDOW * (d.fixed != duration.fixed),
        )
    minutes = duration.minutes
    if model.ratios.named:
        shares = model.coverage.shortest_shares
        shortest = max(shares, key=lambda end: shares[end][0])
        minutes = min(max(minutes, shortest), model.coverage.longest)
    return Duration(minutes, model.moments.reference.fixed and minutes % DAY == 0)


def _growth_curve(model: LocalModel, duration: Duration) -> tuple[Curve, dict[str, float]]:
    """The first site's growth curve, and what it holds for the error of its two ratios."""
    for fit in model.named:
        if fit.duration == duration and fit.curve:
            return fit.curve(), {"lcv": 1.0, "skewness": 0.0}
    moments, minutes = model.moments, np.array([duration.minutes])
    _, lcv, skewness = (one.mean[0, 0] for one in moments.at(minutes))
    ratios = [1, np.exp(lcv).clip(*LCV_RANGE), skewness.clip(*SKEWNESS_RANGE)]
    parameters = family(moments.distribution).fit(ratios)
    added = [float(moments.allowance(statistic, minutes)[0, 0]) for statistic in (1, 2)]
    allowance = {"lcv": float(np.exp(added[0])), "skewness": added[1]}
    return Distribution(moments.distribution, tuple(parameters.tolist())), allowance


def _described(curve: Curve) -> tuple[dict[str, Any], float | None, float | None]:
    """A curve's name and parameters, with its L-CV and L-skewness if it has them."""
    if isinstance(curve, Distribution):
        l1, l2, t3 = curve.lmoments()[:3].tolist()
        return {"name": curve.name, "parameters": curve.named_parameters()}, l2 / l1, t3
    assert is_dataclass(curve) and not isinstance(curve, type)
    values = {name: np.asarray(value).tolist() for name, value in asdict(curve).items()}
    values.pop("aic", None)
    return {"name": values.pop("name"), "parameters": values}, None, None


def explained(found: Depths) -> Explanation:
    """The calculation of the first of some depths."""
    model = found.model
    if not isinstance(model, LocalModel):
        raise InputError(
            "these depths have no single calculation: they are a catchment's mean, or come from "
            "an atlas or gauge study of an earlier release",
            "Ask for a point, or run the study again",
        )
    assert found.climate is not None
    duration, f = parse_duration(found.durations[0]), model.probabilities(found.periods[:1])
    start = _index_duration(model, duration)
    index, growth = (float(np.exp(one.mean[0, 0])) for one in model.index_and_growth(start, f))
    curve, allowance = _growth_curve(model, start)
    distribution, lcv, skewness = _described(curve)
    divisor = model.divisor(start, curve)

    factors = {
        "window": float(np.exp(model.log_window(duration) - model.log_window(start))[0, 0]),
        "warming": float(found.climate.factor[0, 0, 0]),
    }
    if reduction := getattr(found, "reduction", None):
        factors["area"] = float(reduction.factor[0, 0, 0])
    depth = float(found.depth[0, 0, 0])
    if found.season_factor is not None:
        factors["season"] = float(found.season_factor[0, 0, 0])
    product = index * growth * float(np.prod(list(factors.values())))
    rest = depth / product if product else 1.0
    if start.minutes != duration.minutes:
        factors["duration_ratio"] = rest
    elif abs(rest - 1) > _ROUNDING:
        factors["consistency"] = rest
    return Explanation(
        duration=found.durations[0],
        return_period=float(found.periods[0]),
        depth_mm=depth,
        lower_mm=float(found.lower[0, 0, 0]),
        upper_mm=float(found.upper[0, 0, 0]),
        basis=str(found.basis[0, 0]),
        index_duration=str(start),
        statistic=model.moments.statistic,
        index_mm=index,
        lcv=lcv,
        skewness=skewness,
        allowance=allowance,
        distribution=distribution | {"divisor": divisor},
        probability=float(f[0]),
        growth=growth,
        factors=factors,
        warming={
            "from_c": model.response.warming,
            "to_c": float(found.climate.warming[0, 0]),
            "rate_pct_per_c": float(found.climate.rate[0, 0]),
        },
        gauges=model.weights(start) if model.weights else [],
        notes=[note for note, where in found.notes.items() if where.flat[0]],
        months=found.climate.climate.season.get("months"),
    )
