"""Plots that check the gauges and their regions: lengths, clusters, ratios and validation."""

from __future__ import annotations

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from regional.arrays import Array
from regional.atlas.atlas import Atlas
from regional.errors import InputError, suggest
from regional.figures.arguments import (
    drawable_rows,
    gauge_rows,
    leading_duration,
    validation_scores,
    wrong_kind,
)
from regional.figures.style import LINES, axes, period_axis, titled
from regional.frequency.distributions import family, gumbel_variate
from regional.language import translator
from regional.messages import message
from regional.model.validation import BASELINES, LEAVE_ONE_OUT, OURS
from regional.regions.clustering import Clusters, standardise
from regional.regions.heterogeneity import CANDIDATES

_BAR_YEARS = 5
_LEAVES = 40  # the most whose labels can still be read
_SKEWNESS = np.linspace(-0.3, 0.75, 60)  # wider than rainfall's L-skewness ever is
_ANY_LCV = 0.2  # a three-parameter distribution's L-kurtosis depends on its L-skewness alone
_DASHES = ("--", "-", "-.", ":", (0, (5, 1)))
_SHOWN_SHARE = (0.002, 0.998)  # of the gauges, so that a few wild ones do not set the axes
_RATIO_MARGIN = 0.04


def plot_record_lengths(
    atlas: Atlas | pd.DataFrame, ax: Axes | None = None, language: str = "en"
) -> Axes:
    """Draw a histogram of the gauges' record lengths, at the best observed duration.

    Parameters
    ----------
    atlas : Atlas or pandas.DataFrame
        An atlas, a table of annual maxima, or a table with each gauge's years in `n`, such as
        `lmoment_table` gives.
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
    if isinstance(atlas, Atlas):
        duration = atlas.durations[0]
        gauges = atlas.findings.network.gauges(duration)
    else:
        gauges, duration = gauge_rows(atlas, ["n"])
    years = gauges["n"].to_numpy(int)
    first_edge = years.min() // _BAR_YEARS * _BAR_YEARS
    edges = range(first_edge, years.max() + _BAR_YEARS + 1, _BAR_YEARS)
    ax = axes(ax, _)
    ax.hist(years, edges, color=LINES[0], edgecolor="white")
    ax.set(
        xlabel=_("Record length (years)"),
        ylabel=_("Gauges"),
        title=titled(_("Record lengths"), duration, _),
    )
    return ax


def plot_dendrogram(
    atlas: Atlas | pd.DataFrame, ax: Axes | None = None, language: str = "en"
) -> Axes:
    """Draw the last merges of Ward's clustering, before any refinement.

    Parameters
    ----------
    atlas : Atlas or pandas.DataFrame
        An atlas, or the table of characteristics that `cluster` takes: a row for each gauge, and
        numeric columns that count alike once standardised.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default, on a new figure.
    language : {"en", "pt"}
        The language of the labels.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.
    """
    from scipy.cluster.hierarchy import dendrogram

    _ = translator(language)
    linkage = _linkage(atlas)
    gauges = len(linkage) + 1

    def gauges_under(node: int) -> str:
        return "1" if node < gauges else str(int(linkage[node - gauges, 3]))

    ax = axes(ax, _)
    dendrogram(
        linkage.copy(),
        _LEAVES,
        "lastp",
        ax=ax,
        leaf_font_size=7,
        leaf_rotation=90,
        link_color_func=lambda node: LINES[0],
        leaf_label_func=gauges_under,
    )
    ax.xaxis.grid(False)
    ax.set(
        xlabel=_("Gauges in each branch"),
        ylabel=_("Sum of squares within clusters"),
        title=_("Ward's dendrogram"),
    )
    return ax


def _linkage(given: object) -> Array:
    """Ward's merges, in SciPy's layout."""
    if isinstance(given, Atlas):
        if given.findings.partition.linkage is None:
            raise InputError("the regions were given, not clustered", "Leave out this plot")
        return given.findings.partition.linkage
    remedy = message("Give an atlas, or the table of characteristics that cluster takes")
    if not isinstance(given, pd.DataFrame):
        raise wrong_kind(given, remedy, "atlas")
    numbers = given.select_dtypes("number").astype(float)
    if numbers.shape != given.shape or numbers.empty or len(numbers) < 2:
        raise InputError("the table needs two rows or more, of numbers only", remedy, place="atlas")
    if not np.isfinite(numbers).all(axis=None):
        raise InputError(
            "the table has empty cells", "Fill them, or drop their rows", place="atlas"
        )
    return Clusters(standardise(numbers, dict.fromkeys(numbers, 1.0))).linkage


def plot_ratio_diagram(
    atlas: Atlas | pd.DataFrame, ax: Axes | None = None, language: str = "en"
) -> Axes:
    """Draw L-kurtosis against L-skewness: gauges, regional means and candidate distributions.

    Parameters
    ----------
    atlas : Atlas or pandas.DataFrame
        An atlas, a table of annual maxima, or a table with `t3` and `t4` such as `lmoment_table`
        gives. Means are weighted by `n`, and taken by `region`, where the table has them. Of
        several durations, that with the most gauges is drawn.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default, on a new figure.
    language : {"en", "pt"}
        The language of the labels.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    Examples
    --------
    >>> table = pd.DataFrame({"n": [30, 40], "t3": [0.15, 0.2], "t4": [0.14, 0.17]})
    >>> plot_ratio_diagram(table, language="pt").get_title()
    'Diagrama de momentos-L'
    """
    _ = translator(language)
    if isinstance(atlas, Atlas):
        duration = atlas.durations[0]
        gauges = drawable_rows(
            atlas.stations, ["t3", "t4"], message("Leave out this plot"), "atlas"
        )
        regions = atlas.regions[atlas.regions["duration"] == duration]
    else:
        gauges, duration = gauge_rows(atlas, ["t3", "t4"])
        regions = _regional_means(gauges)

    ax = axes(ax, _)
    size = np.clip(3000 / len(gauges), 2, 12)  # smaller where they crowd
    ax.scatter(gauges["t3"], gauges["t4"], size, "0.7", linewidths=0, label=_("Gauges"))
    for name, colour, dashes in zip(CANDIDATES, LINES, _DASHES, strict=False):
        line = _SKEWNESS, _kurtosis(name)
        ax.plot(*line, color=colour, linestyle=dashes, linewidth=1.3, label=name.upper())
    means = regions["t3"], regions["t4"]
    ax.scatter(*means, 36, "k", marker="D", edgecolors="white", zorder=4, label=_("Regions"))
    low, high = (gauges[["t3", "t4"]].quantile(share) for share in _SHOWN_SHARE)
    ax.set(
        xlim=(low["t3"] - _RATIO_MARGIN, high["t3"] + _RATIO_MARGIN),
        ylim=(low["t4"] - _RATIO_MARGIN, high["t4"] + _RATIO_MARGIN),
        xlabel=_("L-skewness"),
        ylabel=_("L-kurtosis"),
        title=titled(_("L-moment ratio diagram"), duration, _),
    )
    ax.legend(fontsize=8, ncols=2, loc="upper left")
    return ax


def _kurtosis(distribution: str) -> Array:
    """A distribution's L-kurtosis at each of `_SKEWNESS`."""
    lmoments = np.column_stack(np.broadcast_arrays(1.0, _ANY_LCV, _SKEWNESS))
    chosen = family(distribution)
    return chosen.lmoments(chosen.fit(lmoments))[:, 3]


def _regional_means(gauges: pd.DataFrame) -> pd.DataFrame:
    """t3 and t4 of each region, weighted by record length. Without regions, the gauges are one."""
    groups = [rows for name, rows in gauges.groupby("region")] if "region" in gauges else [gauges]
    means = [np.average(rows[["t3", "t4"]], axis=0, weights=rows.get("n")) for rows in groups]
    return pd.DataFrame(means, columns=["t3", "t4"])


def plot_validation(
    atlas: Atlas | pd.DataFrame,
    scheme: str = LEAVE_ONE_OUT,
    ax: Axes | None = None,
    language: str = "en",
) -> Axes:
    """Draw the mean absolute error by return period, beside the baselines'.

    Parameters
    ----------
    atlas : Atlas or pandas.DataFrame
        A validated atlas, or the table that `Atlas.validate` returns. The leading duration is
        drawn.
    scheme : {"leave-one-out", "spatial-block"}
        How the gauges were left out.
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
    rows, duration = _scores(atlas, scheme)
    ax = axes(ax, _)
    for method, colour, marker in zip((OURS, *BASELINES), LINES, "os^vD", strict=False):
        own = rows[rows["method"] == method].sort_values("return_period")
        if own.empty:
            continue
        ax.plot(
            gumbel_variate(1 - 1 / own["return_period"]),
            own["mae_pct"],
            marker=marker,
            markersize=4,
            color=colour,
            linewidth=2.2 if method == OURS else 1,
            label=_.label(method),
        )
    period_axis(ax, _, sorted(set(rows["return_period"])))
    title = f"{_('Validation')}: {_.label(scheme)}"
    ax.set(ylabel=_("Mean absolute error (%)"), title=titled(title, duration, _))
    ax.legend(fontsize=8)
    return ax


def _scores(given: object, scheme: str) -> tuple[pd.DataFrame, str]:
    """The validation's rows for one scheme at the leading duration, and that duration."""
    if isinstance(given, Atlas):
        scores = validation_scores(given)
        given = scores[scores["duration"] == given.durations[0]]
    remedy = message("Give a validated atlas, or the result of atlas.validate()")
    scores = drawable_rows(given, ["scheme", "method", "return_period", "mae_pct"], remedy, "atlas")
    schemes = list(scores["scheme"].unique())
    if scheme not in schemes:
        raise InputError(
            message("the validation has no scheme '{name}'", name=scheme),
            suggest(str(scheme), schemes),
            place="scheme",
        )
    return leading_duration(scores[scores["scheme"] == scheme])
