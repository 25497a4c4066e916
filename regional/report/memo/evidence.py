"""What the gauges around a design say of it: the measured error, and the greatest depths."""

from __future__ import annotations

import re

import numpy as np
import pandas as pd

from regional.atlas.atlas import Atlas
from regional.design import nearby
from regional.idf.support import SUPPORT_KM
from regional.language import Translator
from regional.notices import study as study_notices
from regional.report.document.blocks import Block, Heading, Paragraph, Table
from regional.report.memo.wording import in_plain_words
from regional.sphere import cartesian, nearest

_FEWEST_LOCAL = 5  # the mean error of fewer gauges says little of a region
_NOTABLE_PCT = 5  # a smaller bias or loss is within the gauges' own sampling error
# These judge the atlas as a whole against other methods. Here the local gauges do that.
_OF_THE_WHOLE = {
    kind.code
    for kind in (
        study_notices.FLAT_MAP,
        study_notices.LOSES_TO_BASELINE,
        study_notices.LOSES_IN_BLOCKS,
    )
}


def _residuals(atlas: Atlas, designs: pd.DataFrame, duration: str) -> pd.DataFrame:
    """The errors in % at gauges left out, at the nearest return period; and their distance."""
    rows = atlas.findings.tables["residuals"]
    rows = rows[rows["duration"] == duration]
    gap = np.abs(np.log(rows["return_period"] / designs["return_period"].astype(float).median()))
    rows = rows[gap == gap.min()].join(
        atlas.findings.network.stations[["lat", "lon"]], on="station"
    )
    if rows.empty:
        return rows
    sites = cartesian(designs["lat"], designs["lon"])
    return rows.assign(
        km=nearest(sites, cartesian(rows["lat"], rows["lon"]))[0][:, 0],
        error=100 * (rows["estimate_mm"] / rows["at_site_mm"] - 1),
        by_distance=100 * (rows["idw_mm"] / rows["at_site_mm"] - 1),
    )


def _error_text(rows: pd.DataFrame, _: Translator) -> str:
    local = rows[rows["km"] <= SUPPORT_KM]
    about = {"span": _.duration(rows["duration"].iloc[0]), "years": rows["return_period"].iloc[0]}
    if len(local) < _FEWEST_LOCAL:
        return _(
            "At {span}, too few long records lie within {km} km to measure the error here. The "
            "{gauges:,} that could be tested are mostly about {far:,.0f} km away. Their mean error "
            "of {error:.0f} % at {years:g} years is not local, and the error here may be larger.",
            km=SUPPORT_KM,
            gauges=len(rows),
            far=round(rows["km"].median(), -1),
            error=rows["error"].abs().mean(),
            **about,
        )
    error, bias = local["error"].abs().mean(), local["error"].mean()
    text = _(
        "At {span} and {years:g} years, the estimates for the {gauges:,} gauges within {km} km "
        "differ from the gauges' own by {error:.0f} % on average.",
        gauges=len(local),
        km=SUPPORT_KM,
        error=error,
        **about,
    )
    if bias > _NOTABLE_PCT:
        text += " " + _("They run {bias:.0f} % high, which is on the safe side.", bias=bias)
    if bias < -_NOTABLE_PCT:
        text += " " + _("They run {bias:.0f} % low, which is against safety.", bias=-bias)
    if error - (simpler := local["by_distance"].abs().mean()) > _NOTABLE_PCT:
        text += " " + _(
            "A plain mean of the neighbours erred by {error:.0f} %, so check the design against a "
            "nearby gauge's own record.",
            error=simpler,
        )
    return text


def error_blocks(atlas: Atlas, designs: pd.DataFrame, _: Translator) -> list[Block]:
    """The atlas's error at gauges left out, around some rows of a table of depths."""
    used, found = list(designs["gauge_duration"].unique()), []
    if "residuals" in atlas.findings.tables:
        every = [_residuals(atlas, designs, duration) for duration in used]
        found = [_error_text(rows, _) for rows in every if len(rows)]
    sentences = [_("The error of this atlas has not been measured.")]
    if found:
        sentences = [
            _("Each gauge was left out in turn, and its depths were estimated from the rest."),
            *found,
            _("Part of the difference is the sampling error of the gauges themselves."),
        ]
        if "season_factor" in designs:
            sentences.append(_("This test is of the whole year's depths, not of the season's."))
    elif atlas.validation is not None:
        sentences = [_("The error has not been measured at this duration.")]
    if not designs["basis"].isin(["observed", "scaled"]).all():
        sentences.append(
            _(
                "The ratio that leads to a duration without records adds an error that this test "
                "does not see."
            )
        )
    for verdict in atlas.verdicts:
        named = set(re.findall(r"\d+(?:min|h|day)\b", verdict))
        if getattr(verdict, "code", "") not in _OF_THE_WHOLE and (not named or named & {*used}):
            sentences.append(in_plain_words(verdict, _))
    return [Heading(_("Measured error"), 2), Paragraph(" ".join(sentences)), meaning(designs, _)]


def meaning(designs: pd.DataFrame, _: Translator) -> Paragraph:
    """What the interval means for the design."""
    low, high = (100 * (designs[end] / designs["depth_mm"] - 1) for end in ("lower_mm", "upper_mm"))
    text = _(
        "For this design, the 90 % interval reaches from {low:.0f} % below the depth to "
        "{high:.0f} % above it, and a discharge by the rational method moves in the same "
        "proportion. Where a failure would be costly, check the work at the upper bound.",
        low=-low.median(),
        high=high.median(),
    )
    return Paragraph(text if len(designs) == 1 else f"{text} {_('These figures are medians.')}")


def nearby_blocks(atlas: Atlas, designs: pd.DataFrame, _: Translator) -> list[Block]:
    """The greatest depths measured around those of the designs that are for rare storms."""
    rare = designs[designs["return_period"] >= nearby.RARE_YEARS]
    if rare.empty:
        return []
    greatest = nearby.greatest_in(atlas)
    durations = [rare["duration"].iloc[rare["depth_mm"].argsort().iloc[len(rare) // 2]], "24h"]
    parts = [nearby.greatest_near(greatest, rare["lat"], rare["lon"], one) for one in durations]
    rows = [
        [
            _.duration(r.duration),
            _.number(r.depth_mm, 1),
            str(r.year),
            str(r.station),
            r.name,
            _.number(r.km, 0),
        ]
        for r in pd.concat(parts).drop_duplicates().itertuples()
    ]
    heads = [_("Duration"), _("Depth (mm)"), _("Year"), _("Code"), _("Name"), _("Distance (km)")]
    caption = _("The greatest depths measured within {km} km", km=nearby.REACH_KM) + "."
    listed = (
        Table(caption, heads, rows, (0, 3, 4)) if rows else Paragraph(_(nearby.none_near(greatest)))
    )
    return [Heading(_("What has fallen nearby")), Paragraph(_(nearby.GREATER_STORMS)), listed]
