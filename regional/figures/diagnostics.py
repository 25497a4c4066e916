"""The diagnostic plots of a regional study."""

from __future__ import annotations

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from regional.atlas.atlas import Atlas
from regional.errors import InputError, suggest
from regional.figures.style import AREAS, LINES, axes, period_axis
from regional.frequency.distributions import FAMILIES, gumbel_probability, gumbel_variate
from regional.language import translator
from regional.model.validation import BASELINES, LEAVE_ONE_OUT, OURS
from regional.regions.empirical import pooled_points
from regional.regions.heterogeneity import CANDIDATES
from regional.spatial.ordinary import Ordinary
from regional.spatial.patches import PatchKriging
from regional.sphere import cartesian, distances

_LEAVES = 40


def plot_record_lengths(atlas: Atlas, ax: Axes | None = None, language: str = "en") -> Axes:
    _, n = translator(language), atlas.findings.network.gauges(atlas.durations[0])["n"]
    ax = axes(ax, _)
    ax.hist(n, range(n.min() // 5 * 5, n.max() + 6, 5), color=LINES[0], edgecolor="white")
    ax.set(xlabel=_("Record length (years)"), ylabel=_("Gauges"), title=_("Record lengths"))
    return ax


def plot_dendrogram(atlas: Atlas, ax: Axes | None = None, language: str = "en") -> Axes:
    """The last merges of Ward's clustering, before any refinement."""
    from scipy.cluster.hierarchy import dendrogram

    _, linkage = translator(language), atlas.findings.partition.linkage
    if linkage is None:
        raise InputError("the regions were given, not clustered", "Leave out this plot")
    ax, gauges = axes(ax, _), len(linkage) + 1
    dendrogram(
        linkage.copy(),
        _LEAVES,
        "lastp",
        ax=ax,
        leaf_font_size=7,
        leaf_rotation=90,
        link_color_func=lambda k: LINES[0],
        leaf_label_func=lambda k: str(1 if k < gauges else int(linkage[k - gauges, 3])),
    )
    ax.xaxis.grid(False)
    ax.set(
        xlabel=_("Gauges in each branch"),
        ylabel=_("Sum of squares within clusters"),
        title=_("Ward's dendrogram"),
    )
    return ax


def plot_ratio_diagram(atlas: Atlas, ax: Axes | None = None, language: str = "en") -> Axes:
    """L-kurtosis against L-skewness: gauges, regional means and the candidate distributions."""
    _, table, regions = translator(language), atlas.stations.dropna(subset="t3"), atlas.regions
    ax, regions = axes(ax, _), regions[regions["duration"] == atlas.durations[0]]
    ax.scatter(
        table["t3"],
        table["t4"],
        np.clip(3000 / len(table), 2, 12),
        "0.7",
        linewidths=0,
        label=_("Gauges"),
    )
    t3 = np.linspace(-0.3, 0.75, 60)
    for name, colour, dashes in zip(
        CANDIDATES, LINES, ("--", "-", "-.", ":", (0, (5, 1))), strict=False
    ):
        t4 = FAMILIES[name].lmoments(FAMILIES[name].fit(np.c_[np.ones(60), np.full(60, 0.2), t3]))[
            :, 3
        ]
        ax.plot(t3, t4, color=colour, linestyle=dashes, linewidth=1.3, label=name.upper())
    ax.scatter(
        regions["t3"],
        regions["t4"],
        36,
        "k",
        marker="D",
        edgecolors="white",
        zorder=4,
        label=_("Regions"),
    )
    limits = table[["t3", "t4"]].quantile([0.002, 0.998]) + np.array([[-0.04], [0.04]])
    ax.set(
        xlim=limits["t3"],
        ylim=limits["t4"],
        xlabel=_("L-skewness"),
        ylabel=_("L-kurtosis"),
        title=_("L-moment ratio diagram"),
    )
    ax.legend(fontsize=8, ncols=2, loc="upper left")
    return ax


def plot_growth(
    atlas: Atlas, region: str | None = None, ax: Axes | None = None, language: str = "en"
) -> Axes:
    """A region's growth curve with its 90 % bounds and pooled maxima; by default, all curves."""
    _, duration, statistic = translator(language), atlas.durations[0], atlas.study.index.statistic
    regions = {r.name: r for r in atlas.findings.regions_at(duration)}
    if region is not None and region not in regions:
        raise InputError(f"there is no region '{region}'", suggest(region, regions))
    ax, y = axes(ax, _), np.linspace(-1.3, 6.3, 80)
    for at, one in enumerate([regions[region]] if region else regions.values()):
        growth = one.curve.quantile(gumbel_probability(y))
        growth = growth / (one.curve.quantile(np.array([0.5])) if statistic == "median" else 1)
        label = getattr(one.curve, "name", "").upper() if region else one.name.replace("$", r"\$")
        ax.plot(
            y,
            growth,
            color=LINES[at % len(LINES)],
            linestyle=("-", "--", ":")[at // len(LINES) % 3],
            label=label,
            zorder=3,
        )
    if region:
        low, high = (
            growth / np.interp(y, gumbel_variate(one.error.f), r)
            for r in (one.error.ratio_95, one.error.ratio_05)
        )
        ax.fill_between(
            y, low, high, color=AREAS[0], alpha=0.4, linewidth=0, label=_("90 % bounds")
        )
        maxima = atlas.findings.network.series(duration)
        if len(maxima := maxima[maxima["station"].isin(one.tests.D)]):
            points = pooled_points(maxima, statistic)
            ax.scatter(
                points["variate"],
                points["growth"],
                4,
                "0.45",
                linewidths=0,
                alpha=0.5,
                rasterized=True,
                label=_("Pooled maxima"),
            )
    period_axis(ax, _)
    ax.set_ylabel(_("Growth factor"))
    ax.set_title(f"{_('Region')} {region}" if region else _("Growth curves"), parse_math=False)
    if region or len(regions) <= 3 * len(LINES):
        ax.legend(
            fontsize=8,
            loc="upper left",
            ncols=1 + (not region) * (len(regions) // 8),
            title=None if region else _("Region"),
        )
    return ax


def plot_variogram(atlas: Atlas, ax: Axes | None = None, language: str = "en") -> Axes:
    """Half the mean squared difference of log index between gauges, beside the model's."""
    _, index = translator(language), atlas.model.fields[0].index
    table = atlas.findings.network.gauges(atlas.durations[0])
    xyz, values = (
        cartesian(table["lat"], table["lon"]),
        np.log(table[atlas.study.index.statistic].to_numpy(float)),
    )
    if isinstance(index, PatchKriging):
        pairs = [patch.semivariances() for patch in index.patches]
        km, seen, expected = (np.concatenate(column) for column in zip(*pairs, strict=True))
    else:
        every = slice(None, None, -(-len(xyz) // 1500))
        a, b = np.triu_indices(len(xyz[every]), 1)
        km, seen = (
            distances(xyz[every], xyz[every])[a, b],
            (values[every][a] - values[every][b]) ** 2 / 2,
        )
        expected = (
            index.semivariance(km) * values.var()
            if isinstance(index, Ordinary)
            else np.full(len(km), np.nan)
        )
    edges = np.linspace(0, 1, 16) ** 1.5 * max(np.quantile(km, 0.8), 1)
    lags = (
        pd.DataFrame({"km": km, "seen": seen, "expected": expected})
        .groupby(pd.cut(km, edges), observed=True)
        .mean()
    )
    ax = axes(ax, _)
    ax.plot(lags["km"], lags["seen"], "o", color=LINES[0], label=_("Pairs of gauges"))
    if lags["expected"].notna().any():
        ax.plot(
            lags["km"], lags["expected"], color=LINES[1], label=_("Model, with the gauges' errors")
        )
    ax.set(
        xlim=0,
        ylim=0,
        xlabel=_("Distance (km)"),
        ylabel=_("Semivariance of log index"),
        title=_("Variogram"),
    )
    ax.legend(fontsize=8, loc="lower right")
    return ax


def plot_validation(
    atlas: Atlas, scheme: str = LEAVE_ONE_OUT, ax: Axes | None = None, language: str = "en"
) -> Axes:
    """Mean absolute error by return period, beside the baselines', at the leading duration."""
    _, scores = translator(language), atlas.validation
    if scores is None:
        raise InputError("the atlas has not been validated", "Call atlas.validate() first")
    ax, rows = (
        axes(ax, _),
        scores[(scores["scheme"] == scheme) & (scores["duration"] == atlas.durations[0])],
    )
    for method, colour, marker in zip((OURS, *BASELINES), LINES, "os^vD", strict=False):
        own = rows[rows["method"] == method].sort_values("return_period")
        y = gumbel_variate(1 - 1 / own["return_period"])
        ax.plot(
            y,
            own["mae_pct"],
            marker=marker,
            markersize=4,
            color=colour,
            linewidth=2.2 if method == OURS else 1,
            label=_(method),
        )
    period_axis(ax, _, sorted(set(scores["return_period"])))
    ax.set(ylabel=_("Mean absolute error (%)"), title=f"{_('Validation')}: {_(scheme)}")
    ax.legend(fontsize=8)
    return ax
