"""The plot of growth curves, with the pooled maxima behind them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from regional.arrays import Array
from regional.atlas.atlas import Atlas
from regional.errors import InputError, suggest
from regional.figures.arguments import (
    MAXIMA_COLUMNS,
    complete_maxima,
    drawable_rows,
    gauge_rows,
    has_columns,
    wrong_kind,
)
from regional.figures.style import AREAS, DASHES, LINES, axes, period_axis, titled
from regional.frequency.distributions import Distribution, gumbel_probability, gumbel_variate
from regional.language import Translator, translator
from regional.messages import message
from regional.regions.bounds import GrowthError
from regional.regions.empirical import Forgex, Gamlss, pooled_points
from regional.regions.growth import growth_curve
from regional.spatial.growth import Curve

GrowthCurve = Distribution | Forgex | Gamlss

_VARIATES = np.linspace(-1.3, 6.3, 80)  # Gumbel variates, from about 1.03 to 550 years
_LEGEND_ROWS = 8
_REMEDY = message("Give an atlas, a growth curve, or a table of L-moments or of annual maxima")


@dataclass(frozen=True)
class _Growth:
    """What is known of one region: its curve, the curve's error, and its pooled points."""

    curve: Curve | None
    error: GrowthError | None = None
    points: pd.DataFrame | None = None
    over_median: bool = False

    def factors(self) -> Array:
        assert self.curve is not None
        factors = self.curve.quantile(gumbel_probability(_VARIATES))
        return factors / self.curve.quantile(np.array([0.5])) if self.over_median else factors


def plot_growth(
    atlas: Atlas | GrowthCurve | Mapping[str, GrowthCurve] | pd.DataFrame,
    region: str | None = None,
    ax: Axes | None = None,
    language: str = "en",
) -> Axes:
    """Draw growth curves, or one region's curve with its 90 % bounds and pooled maxima.

    Parameters
    ----------
    atlas : Atlas, Distribution, Forgex, Gamlss, dict or pandas.DataFrame
        An atlas; a curve such as `growth_curve` gives, or a dictionary of curves by name; the
        result of `pooled_points`; or a table of L-moments or of annual maxima, which is taken as
        one region and gets its GEV curve. Only an atlas has bounds.
    region : str, optional
        The one region to draw, of an atlas or a dictionary. By default, all curves.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default, on a new figure.
    language : {"en", "pt"}
        The language of the labels.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.
    """
    _ = translator(language)
    regions, duration = _regions(atlas, region)
    ax = axes(ax, _)
    if region is None and isinstance(atlas, Atlas | Mapping):
        _draw_all(ax, regions, _)
    else:
        _draw_one(ax, regions[region or ""], _)
    period_axis(ax, _)
    ax.set_ylabel(_("Growth factor"))
    title = _("Growth curves") if region is None else f"{_('Region')} {region}"
    ax.set_title(titled(title, duration, _), parse_math=False)
    return ax


def _regions(given: object, region: str | None) -> tuple[dict[str, _Growth], str]:
    """Each region by name, and their duration if it is known. A lone one has an empty name."""
    duration = ""
    if isinstance(given, Atlas):
        duration = given.durations[0]
        regions = _of_atlas(given, region)
    elif isinstance(given, Mapping) and given:
        regions = {str(name): _of_curve(curve) for name, curve in given.items()}
    elif region is not None:
        raise InputError(
            "only an atlas or a dictionary has regions", "Leave it out", place="region"
        )
    elif isinstance(given, pd.DataFrame):
        growth, duration = _of_table(given)
        regions = {"": growth}
    else:
        regions = {"": _of_curve(given)}
    if region is not None and (not isinstance(region, str) or region not in regions):
        raise InputError(
            message("there is no region {name!r}", name=region), suggest(str(region), regions)
        )
    return regions, duration


def _of_atlas(atlas: Atlas, wanted: str | None) -> dict[str, _Growth]:
    duration, statistic = atlas.durations[0], atlas.study.index.statistic
    maxima = atlas.findings.network.series(duration)
    regions = {}
    for region in atlas.findings.regions_at(duration):
        own = maxima[maxima["station"].isin(region.tests.D)]
        points = pooled_points(own, statistic) if region.name == wanted and len(own) else None
        regions[region.name] = _Growth(region.curve, region.error, points, statistic == "median")
    return regions


def _of_curve(given: object) -> _Growth:
    if not isinstance(given, GrowthCurve):
        raise wrong_kind(given, _REMEDY, "atlas")
    return _Growth(given)


def _of_table(table: pd.DataFrame) -> tuple[_Growth, str]:
    if has_columns(table, ["variate", "growth"]):
        pooled = drawable_rows(table, ["variate", "growth"], _REMEDY, "atlas")
        return _Growth(None, points=pooled), ""
    gauges, duration = gauge_rows(table, ["n", "t", "t3", "t4"])
    points = None
    if has_columns(table, MAXIMA_COLUMNS):
        maxima = complete_maxima(table, _REMEDY, "atlas")
        points = pooled_points(maxima[maxima["duration"] == duration])
    return _Growth(growth_curve(gauges), points=points), duration


def _draw_all(ax: Axes, regions: dict[str, _Growth], _: Translator) -> None:
    for number, (name, growth) in enumerate(regions.items()):
        turn, colour = divmod(number, len(LINES))
        ax.plot(
            _VARIATES,
            growth.factors(),
            color=LINES[colour],
            linestyle=DASHES[turn % len(DASHES)],
            label=name.replace("$", r"\$"),
            zorder=3,
        )
    # With more curves than styles, a legend could not tell them apart.
    if len(regions) <= len(DASHES) * len(LINES):
        columns = 1 + len(regions) // _LEGEND_ROWS
        ax.legend(fontsize=8, loc="upper left", ncols=columns, title=_("Region"))


def _draw_one(ax: Axes, growth: _Growth, _: Translator) -> None:
    if growth.curve is not None:
        label = getattr(growth.curve, "name", "").upper()
        ax.plot(_VARIATES, growth.factors(), color=LINES[0], label=label, zorder=3)
    if growth.error is not None:
        known = gumbel_variate(growth.error.f)
        low = growth.factors() / np.interp(_VARIATES, known, growth.error.ratio_95)
        high = growth.factors() / np.interp(_VARIATES, known, growth.error.ratio_05)
        ax.fill_between(
            _VARIATES, low, high, color=AREAS[0], alpha=0.4, linewidth=0, label=_("90 % bounds")
        )
    if growth.points is not None:
        ax.scatter(
            growth.points["variate"],
            growth.points["growth"],
            s=4,
            c="0.45",
            linewidths=0,
            alpha=0.5,
            rasterized=True,
            label=_("Pooled maxima"),
        )
    ax.legend(fontsize=8, loc="upper left")
