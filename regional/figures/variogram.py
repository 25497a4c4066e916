"""The variogram of the index rainfall."""

from __future__ import annotations

import math

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from regional.atlas.atlas import Atlas
from regional.errors import InputError
from regional.figures.arguments import drawable_rows, leading_duration
from regional.figures.style import LINES, axes, titled
from regional.language import translator
from regional.messages import message
from regional.spatial.ordinary import Ordinary
from regional.spatial.patches import PatchKriging
from regional.sphere import cartesian, distances

_MOST_GAUGES = 1500  # about a million pairs; a larger network is thinned evenly
_LAG_EDGES = np.linspace(0, 1, 16) ** 1.5  # finer near zero, where kriging depends on the fit
_SHOWN_PAIRS = 0.8  # the farthest pairs join only the network's edges


def plot_variogram(
    atlas: Atlas | pd.DataFrame, ax: Axes | None = None, language: str = "en"
) -> Axes:
    """Draw half the mean squared difference of log index between gauges, against distance.

    Parameters
    ----------
    atlas : Atlas or pandas.DataFrame
        An atlas, whose model is drawn too; or a table of gauges with `lat` and `lon` in degrees
        and `mean` in mm.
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
        pairs, duration = _pairs_of_atlas(atlas), atlas.durations[0]
    else:
        remedy = message("Give an atlas, or a table of gauges with lat, lon and mean")
        table = drawable_rows(atlas, ["lat", "lon", "mean"], remedy, "atlas")
        gauges, duration = leading_duration(table)
        if len(gauges) < 2 or (gauges["mean"] <= 0).any():
            raise InputError("a variogram needs two gauges or more, with positive means", remedy)
        pairs = _pairs(gauges, "mean")
    edges = _LAG_EDGES * max(pairs["km"].quantile(_SHOWN_PAIRS), 1)
    lags = pairs.groupby(pd.cut(pairs["km"].to_numpy(), edges), observed=True).mean()

    ax = axes(ax, _)
    ax.plot(lags["km"], lags["seen"], "o", color=LINES[0], label=_("Pairs of gauges"))
    if "expected" in lags:
        label = _("Model, with the gauges' errors")
        ax.plot(lags["km"], lags["expected"], color=LINES[1], label=label)
    ax.set(
        xlim=0,
        ylim=0,
        xlabel=_("Distance (km)"),
        ylabel=_("Semivariance of log index"),
        title=titled(_("Variogram"), duration, _),
    )
    ax.legend(fontsize=8, loc="lower right")
    return ax


def _pairs(gauges: pd.DataFrame, statistic: str) -> pd.DataFrame:
    """The distance `km` and the semivariance `seen` of each pair of gauges."""
    gauges = gauges.iloc[:: math.ceil(len(gauges) / _MOST_GAUGES)]
    xyz = cartesian(gauges["lat"], gauges["lon"])
    values = np.log(gauges[statistic].to_numpy(float))
    first, second = np.triu_indices(len(gauges), 1)
    seen = (values[first] - values[second]) ** 2 / 2
    return pd.DataFrame({"km": distances(xyz, xyz)[first, second], "seen": seen})


def _pairs_of_atlas(atlas: Atlas) -> pd.DataFrame:
    """As `_pairs`, with the semivariance `expected` by the model if it has a variogram."""
    index, statistic = atlas.model.index_field, atlas.study.index.statistic
    if isinstance(index, PatchKriging):
        patches = [np.column_stack(patch.semivariances()) for patch in index.patches]
        return pd.DataFrame(np.concatenate(patches), columns=["km", "seen", "expected"])
    gauges = atlas.findings.network.gauges(atlas.durations[0])
    pairs = _pairs(gauges, statistic)
    if isinstance(index, Ordinary):
        variance = np.log(gauges[statistic].to_numpy(float)).var()
        pairs["expected"] = index.semivariance(pairs["km"].to_numpy()) * variance
    return pairs
