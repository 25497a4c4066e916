"""Results go to standard output; progress and warnings to standard error."""

from __future__ import annotations

import json
import math
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from regional.progress import watched_by

if TYPE_CHECKING:
    import pandas as pd

_MOST_WARNINGS = 20


def say(text: str) -> None:
    print(text, file=sys.stderr)


def warn(texts: Iterable[str]) -> None:
    distinct = [text for text in dict.fromkeys(texts) if text]
    for text in distinct[:_MOST_WARNINGS]:
        say(f"Warning: {text}")
    if len(distinct) > _MOST_WARNINGS:
        say(f"Warning: and {len(distinct) - _MOST_WARNINGS} more.")


@contextmanager
def progress_bars() -> Iterator[None]:
    """A bar for the outermost long loop on a terminal, and a line for each in a log."""
    busy: list[str] = []

    def watch(items: Sequence[Any], description: str) -> Iterator[Any]:
        if busy or len(items) < 2:
            yield from items
            return
        busy.append(description)
        try:
            if sys.stderr.isatty():
                from rich.console import Console
                from rich.progress import track

                yield from track(items, description, console=Console(stderr=True), transient=True)
            else:
                say(f"{description} ({len(items)})")
                yield from items
        finally:
            busy.pop()

    with watched_by(watch):
        yield


def _without_nan(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _without_nan(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_without_nan(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def print_json(value: Any) -> None:
    print(json.dumps(_without_nan(value), indent=1, ensure_ascii=False, default=str))


def print_table(table: pd.DataFrame, format: str) -> None:
    from regional.exports.spreadsheets import as_csv, rounded

    if format == "json":
        print_json(rounded(table).to_dict("records"))
    elif format == "table":
        print(
            table.to_string(
                index=False,
                float_format=lambda value: f"{value:.6g}" if abs(value) < 1 else f"{value:.2f}",
                na_rep="",
            )
        )
    else:
        sys.stdout.write(as_csv(rounded(table), format == "csv-br"))


def print_depths(table: pd.DataFrame) -> None:
    """One place's table as a hydrologist expects it: durations down, return periods across."""
    from regional.exports.spreadsheets import by_period

    heads = {years: f"{years:g} years" for years in table["return_period"]}
    cells = [
        f"{a:.1f} ({b:.0f}-{c:.0f})"
        for a, b, c in table[["depth_mm", "lower_mm", "upper_mm"]].to_numpy()
    ]
    rates = table["intensity_mm_h"].map("{:.1f}".format)
    for title, values in (
        ("Depth in mm, with its 90 % interval", cells),
        ("Intensity in mm/h", rates),
    ):
        wide = by_period(table, values).rename(columns=heads)
        print(f"\n{title}\n{wide.to_string(index=False)}")
    if "station_years" in table:
        _print_support(table.drop_duplicates("duration"))


def _print_support(table: pd.DataFrame) -> None:
    """The gauges behind each observed duration that the table rests on."""
    from regional.model.model import SUPPORT_KM

    groups = table.groupby(["nearest_gauge_km", "station_years"], sort=False)["gauge_duration"]
    print("\nThe gauges behind it")
    for (km, years), durations in groups:
        print(
            f"{', '.join(durations.unique())}: the nearest is {km:.0f} km away; "
            f"{years} station-years within {SUPPORT_KM} km."
        )
