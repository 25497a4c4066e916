"""Builds the assumed duration ratios that the settings name."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from regional.errors import InputError
from regional.idf import disaggregation as methods
from regional.idf.ratios import Ratios
from regional.idf.scaling import fit_scaling, sliding_intensities
from regional.series.durations import DAY, parse_duration
from regional.settings.sections import Idf
from regional.spatial.zones import Zones

_WITH_PARAMETERS: dict[str, tuple[type[methods.Disaggregation], str]] = {
    "cetesb": (methods.Cetesb, "none"),
    "brazil": (methods.BrazilRatios, "none"),
    "bell": (methods.Bell, "hourly_ratio"),
    "bell-local": (methods.LocalBell, "a, b, c, d and e"),
    "chen": (methods.Chen, "b and c"),
    "equation": (methods.PowerShape, "b and c, and perhaps shortest and longest in minutes"),
    "pfafstetter": (methods.Pfafstetter, "a, b, c, and beta as a list of four"),
}


def _method(chosen: Idf, zone: str | None) -> methods.Disaggregation:
    name, given = chosen.ratios, dict[str, Any](chosen.parameters)
    if name in ("isozones", "revised-isozones"):
        if zone is None:
            raise InputError(f"the {name} need a zone", "Set zone (--zone), or zones")
        kind = methods.Isozone if name == "isozones" else methods.RevisedIsozone
        return kind(zone.strip().upper() if name == "isozones" else zone, chosen.as_published)
    if name == "bell-local" and zone:
        return methods.LocalBell.of_region(zone)
    if zone:
        raise InputError(f"the {name} ratios have no zones", 'Set ratios = "isozones" (--ratios)')
    needs = 'durations and ratios, as in {"10min" = 0.2, "1h" = 0.45}'
    try:
        if name == "table":
            method: methods.Disaggregation = methods.RatioTable.of(
                {parse_duration(k).minutes: v for k, v in given.items()}
            )
        else:
            build, needs = _WITH_PARAMETERS[name]
            method = build(**given)
        t = np.geomspace(*method.minutes, 30).clip(*method.minutes)
        with np.errstate(all="ignore"):
            ratios = np.array([method.ratio(minutes, 10) for minutes in t], float)
    except InputError:
        raise
    except (TypeError, ValueError, ZeroDivisionError):
        ratios = t = np.ones(1)
    if len(set(t)) < 2:
        raise InputError(f"these are not the parameters of '{name}'", f"It takes {needs}")
    if not (
        (ratios > 0).all()
        and (np.diff(ratios) > -1e-9).all()
        and (np.diff(ratios / t) < 1e-9).all()
    ):
        raise InputError(
            "with these parameters depth falls, or intensity rises, with duration", "Check them"
        )
    return method


def fitted_shape(rows: pd.DataFrame, how: str) -> methods.ScalingShape:
    """Koutsoyiannis's shape, which holds over the durations observed, and up to 24 h."""
    theta, eta = fit_scaling(rows, how)
    return methods.ScalingShape(
        60 * theta, eta, round(60 * rows["hours"].min(), 6), max(DAY, 60 * rows["hours"].max())
    )


def regional_shapes(
    maxima: pd.DataFrame, lmoments: pd.DataFrame, labels: pd.Series, count: int, how: str
) -> list[methods.Disaggregation]:
    """A shape for each region: from its own recording gauges, or from all if it has none."""
    rows = sliding_intensities(maxima)
    if rows.empty:
        # Means have no ranks to compare.
        rows, how = (
            sliding_intensities(lmoments, "mean"),
            how.replace("kruskal-wallis", "least-squares"),
        )
    overall, region = fitted_shape(rows, how), rows["station"].map(labels)
    return [
        fitted_shape(rows[region == k], how) if count > 1 and (region == k).any() else overall
        for k in range(count)
    ]


def assumed_ratios(chosen: Idf, zones: Zones | None) -> Ratios:
    try:
        built = [_method(chosen, zone) for zone in (zones.names if zones else [chosen.zone])]
    except InputError as error:
        raise error.at("", "idf") from None
    return Ratios(built, zones, chosen.daily_factor)
