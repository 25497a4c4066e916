"""Builds the assumed duration ratios that the settings name."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from regional.errors import InputError
from regional.idf import disaggregation as methods
from regional.idf.ratios import Ratios
from regional.idf.scaling import fit_scaling, sliding_intensities
from regional.messages import message
from regional.network.network import Network
from regional.series.durations import DAY, parse_duration
from regional.settings.sections import IdfSettings
from regional.spatial.sites import Sites
from regional.spatial.zones import Zones, in_brazil

_TRIED_DURATIONS = 30
_TRIED_PERIOD = 10
_ROUNDING = 1e-9


def _by_zone(settings: IdfSettings, zone: str | None) -> methods.Disaggregation | None:
    """The method of a zone, for the ratios that have zones; None for the others."""
    name = settings.ratios
    if zone is None and name in ("isozones", "revised-isozones"):
        cause = message("the {ratios} need a zone", ratios=name)
        raise InputError(cause, "Set zone (--zone), or zones")
    if name == "isozones":
        return methods.Isozone(str(zone).strip().upper(), settings.as_published)
    if name == "revised-isozones":
        return methods.RevisedIsozone(str(zone), settings.as_published)
    if not zone:
        return None
    if name == "bell-local":
        return methods.LocalBell.of_region(zone)
    cause = message("the {ratios} ratios have no zones", ratios=name)
    raise InputError(cause, 'Set ratios = "isozones" (--ratios)')


def _ratio_table(**ratios: float) -> methods.Disaggregation:
    return methods.RatioTable.of({parse_duration(k).minutes: v for k, v in ratios.items()})


# Each method that is built from `parameters`, and the remedy if they are wrong.
_WITH_PARAMETERS: dict[str, tuple[Callable[..., methods.Disaggregation], str]] = {
    "cetesb": (methods.Cetesb, message("It takes none")),
    "brazil": (methods.BrazilRatios, message("It takes none")),
    "bell": (methods.Bell, message("It takes hourly_ratio")),
    "bell-local": (methods.LocalBell, message("It takes a, b, c, d and e")),
    "chen": (methods.Chen, message("It takes b and c")),
    "equation": (
        methods.PowerShape,
        message("It takes b and c, and perhaps shortest and longest in minutes"),
    ),
    "pfafstetter": (methods.Pfafstetter, message("It takes a, b, c, and beta as a list of four")),
    "table": (
        _ratio_table,
        message(
            "It takes durations and ratios, as in {example}", example='{"10min" = 0.2, "1h" = 0.45}'
        ),
    ),
}


def _by_parameters(name: str, parameters: dict[str, Any]) -> methods.Disaggregation:
    """The method with the user's parameters, tried over its whole range of durations."""
    build, takes = _WITH_PARAMETERS[name]
    unusable = InputError(message("these are not the parameters of '{name}'", name=name), takes)
    try:
        method = build(**parameters)
        minutes = np.geomspace(*method.minutes, _TRIED_DURATIONS).clip(*method.minutes)
        with np.errstate(all="ignore"):
            ratios = np.array([method.ratio(t, _TRIED_PERIOD) for t in minutes], float)
    except InputError:
        raise
    except (TypeError, ValueError, ZeroDivisionError):
        raise unusable from None
    if len(set(minutes)) < 2:
        raise unusable
    depth_rises = (ratios > 0).all() and (np.diff(ratios) > -_ROUNDING).all()
    if not (depth_rises and (np.diff(ratios / minutes) < _ROUNDING).all()):
        raise InputError(
            "with these parameters depth falls, or intensity rises, with duration", "Check them"
        )
    return method


def fitted_shape(rows: pd.DataFrame, how: str) -> methods.ScalingShape:
    """Koutsoyiannis's shape, which holds over the durations observed, and up to 24 h."""
    theta, eta = fit_scaling(rows, how)
    shortest, longest = 60 * rows["hours"].min(), 60 * rows["hours"].max()
    return methods.ScalingShape(60 * theta, eta, round(shortest, 6), max(DAY, longest))


def regional_shapes(
    maxima: pd.DataFrame, lmoments: pd.DataFrame, labels: pd.Series, count: int, how: str
) -> list[methods.Disaggregation]:
    """A shape for each region: from its own recording gauges, or from all if it has none."""
    rows = sliding_intensities(maxima)
    if rows.empty:
        rows = sliding_intensities(lmoments, "mean")
        how = how.replace("kruskal-wallis", "least-squares")  # means have no ranks to compare
    overall, region = fitted_shape(rows, how), rows["station"].map(labels)
    return [
        fitted_shape(rows[region == k], how) if count > 1 and (region == k).any() else overall
        for k in range(count)
    ]


def assumed_ratios(settings: IdfSettings, zones: Zones | None, places: Sites) -> Ratios:
    """The ratios that the settings name, one method for each zone; or those usual at the places."""
    if settings.ratios == "auto":
        if zones or settings.zone or settings.parameters:
            cause = message("a zone or parameters need named ratios")
            raise InputError(cause, 'Set ratios = "isozones" (--ratios)', place="idf")
        # A gauge without a position is taken to be where most users are.
        brazilian = np.isnan(places.lat) | in_brazil(places.lat, places.lon)
        usual = methods.BrazilRatios() if brazilian.mean() >= 0.5 else methods.Cetesb()
        return Ratios([usual], None, settings.daily_factor, named=False)
    names = zones.names if zones else [settings.zone]
    try:
        built = [
            _by_zone(settings, zone) or _by_parameters(settings.ratios, settings.parameters)
            for zone in names
        ]
    except InputError as error:
        raise error.at("", "idf") from None
    return Ratios(built, zones, settings.daily_factor)


def study_ratios(network: Network, regions: Zones, settings: IdfSettings) -> Ratios:
    """The ratios of an atlas: the assumed ones, or Koutsoyiannis's shape fitted in each region."""
    sites = Sites.at(network.stations["lat"], network.stations["lon"])
    if settings.ratios != "koutsoyiannis":
        return assumed_ratios(settings, network.ratio_zones, sites)
    labels = pd.Series(regions.locate(sites), network.stations.index)
    shapes = regional_shapes(
        network.maxima, network.lmoments, labels, len(regions.names), settings.scaling_fit
    )
    return Ratios(shapes, regions, settings.daily_factor)
