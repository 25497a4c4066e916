"""Prints what has fallen near a place, beside an answer."""

from __future__ import annotations

from typing import TYPE_CHECKING

from regional.cli.console import _, words
from regional.cli.results import state

if TYPE_CHECKING:
    import pandas as pd

    from regional.atlas.atlas import Atlas

_OF_MANY = ("1h", "24h")  # the durations that stand for a table of more than three


def print_nearby(
    atlas: Atlas, table: pd.DataFrame, on_screen: bool, only_rare: bool = False
) -> None:
    """The greatest depths measured around the one place of a table of depths."""
    from regional.design import nearby

    rare = table["return_period"].max() >= nearby.RARE_YEARS
    if only_rare and not rare:
        return
    durations = table["duration"].unique()
    greatest, lines = nearby.greatest_in(atlas), []
    for duration in durations if len(durations) <= 3 else _OF_MANY:
        near = nearby.greatest_near(greatest, table["lat"].iloc[0], table["lon"].iloc[0], duration)
        lines += [
            "  "
            + _(
                "{span}: {depth:.1f} mm in {year}, at {gauge}, {km:.0f} km away",
                span=words().duration(one.duration),
                depth=one.depth_mm,
                year=str(one.year),
                gauge=f"{one.station} {one.name}".strip(),
                km=one.km,
            )
            for one in near.itertuples()
        ]
    title = _("The greatest depths measured within {km} km", km=nearby.REACH_KM)
    lines = ["", title, *dict.fromkeys(lines)] if lines else ["", _(nearby.none_near(greatest))]
    state([*lines, _(nearby.GREATER_STORMS)] if rare else lines, on_screen)
