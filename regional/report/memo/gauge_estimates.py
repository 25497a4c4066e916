"""A gauge's estimates side by side, and which of them the document uses."""

from __future__ import annotations

import pandas as pd

from regional.figures.estimates import plot_estimates
from regional.language import Translator
from regional.messages import message
from regional.report.document.blocks import Block, Heading, Paragraph, Table
from regional.report.memo.calculation import Calculation
from regional.report.memo.gauge_account import GaugeAccount
from regional.report.memo.pictures import figure_of, page_axes
from regional.report.memo.seasons import months_of
from regional.report.memo.wording import basis_in_words, with_interval
from regional.series.durations import e_folds
from regional.site.model import AnySiteModel

NAMES = {
    "joined": message("Gauge joined to the atlas"),
    "gauge": message("Gauge alone"),
    "atlas": message("Atlas alone"),
}
_LONGEST_PLOTTED_YEARS = 200
_SHORT_DURATION = "1h"  # the duration that is compared when none is the design's


def adopted(model: AnySiteModel) -> str:
    """Which estimate the study's curves are."""
    return "joined" if model.joined else "gauge"


def _recommendation(model: AnySiteModel, account: GaugeAccount, _: Translator) -> str:
    if model.joined:
        return _(
            "The joined estimate is recommended, and every result of this document comes from it. "
            "One record is too short to fix rare depths by itself, and the atlas alone makes less "
            "of what was measured at the place."
        )
    if account.atlas:
        return _(
            "The gauge alone is used in this document, since the engineer chose its procedure. "
            "Otherwise, joining the gauge to the atlas is recommended."
        )
    return _(
        "No atlas was used, so the gauge stands alone. Its rare depths rest on this one record."
    )


def _compared_durations(
    model: AnySiteModel, account: GaugeAccount, wanted: str | None
) -> list[str]:
    """The gauge's main duration, and the one nearest to the design's."""

    def gap(text: str) -> tuple[float, bool]:
        return e_folds(text, wanted or _SHORT_DURATION), text != wanted

    nearest = min(account.estimates["duration"].unique(), key=gap)
    return list(dict.fromkeys([model.durations[0], nearest]))


def _table(
    model: AnySiteModel, account: GaugeAccount, calculation: Calculation, _: Translator
) -> Table:
    estimates = account.estimates[
        account.estimates["return_period"].isin(calculation.depths.periods)
    ]
    rows: list[list[str]] = []
    marked, notes = [], [_("These depths are for a point, in the climate of the records.")]
    for duration in _compared_durations(model, account, calculation.duration):
        for name, own in estimates[estimates["duration"] == duration].groupby(
            "estimate", sort=False
        ):
            if name == adopted(model):
                marked.append((len(rows), 1))
            if name == "gauge" and (basis := own["basis"].iloc[0]) != "observed":
                notes.append(
                    f"{_(NAMES[name])}, {_.duration(duration)}: {basis_in_words(basis, _)}"
                )
            depths = own[["depth_mm", "lower_mm", "upper_mm"]].to_numpy()
            rows.append(
                [_.duration(duration), _(NAMES[name]), *(with_interval(row, _) for row in depths)]
            )
    heads = [_("Duration"), _("Estimate"), *map(_.years, estimates["return_period"].unique())]
    caption = _("Depth in mm and its 90 % interval, by estimate. The marked one is used.")
    return Table(caption, heads, rows, (0, 1), tuple(marked), " ".join(notes))


def _chart(model: AnySiteModel, account: GaugeAccount, _: Translator) -> Block:
    duration, table = model.durations[0], account.estimates
    table = table[
        (table["duration"] == duration) & (table["return_period"] <= _LONGEST_PLOTTED_YEARS)
    ]
    table = table.assign(f=model.probabilities(table["return_period"].to_numpy(float)))
    curves: dict[str, pd.DataFrame] = {
        _(NAMES[name]): own for name, own in table.groupby("estimate", sort=False)
    }
    maxima = account.maxima["depth_mm"][account.maxima["duration"] == duration].to_numpy()
    chart = plot_estimates(maxima, account.settings["position"], curves, page_axes(2.9), _)
    caption = _(
        "The annual maxima of {span} against the estimated depths.", span=_.duration(duration)
    )
    return figure_of(chart, caption)


def estimates_section(
    model: AnySiteModel, account: GaugeAccount, calculation: Calculation, _: Translator
) -> list[Block]:
    """The joined estimate, the gauge alone and the atlas alone, as far as the study has them."""
    blocks: list[Block] = [
        Heading(_("Choice of estimate")),
        Paragraph(_recommendation(model, account, _)),
    ]
    if months_of(calculation) and not getattr(model, "seasonal_maxima", False):
        blocks.append(
            Paragraph(_("This comparison is for the whole year, and not for the season."))
        )
    if account.atlas:
        blocks.append(_table(model, account, calculation, _))
    return [*blocks, _chart(model, account, _)]
