"""The job that takes annual maxima from gridded rainfall."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from regional.exports.folder import staged
from regional.exports.spreadsheets import write_csv
from regional.notices import products as products_notices
from regional.series.durations import parse_duration
from regional.series.maxima import COLUMNS, annual_maxima
from regional.series.years import Rules
from regional.workflow.folders import Folder

if TYPE_CHECKING:
    import pandas as pd

    from regional.io.gridded import Cube
    from regional.series.time_series import Series


def run_gridded(
    cube: Cube,
    out: Folder,
    duration: str,
    rules: Rules,
    day_ends: float,
    stations: Path | None,
    records: list[str] | None,
) -> list[str]:
    """Write a grid's annual maxima by cell, at gauges, and its skill at them. Returns notices."""
    from regional.network import gridded

    notices = list(cube.notices)
    days = gridded.to_days(cube, day_ends)
    if parse_duration(duration).fixed:
        cube = days
    places, series, read_notices = _read_gauges(stations, records)
    with staged(Path(out), [stations] if stations else []) as into:
        maxima = gridded.cell_maxima(cube, duration, rules)
        (into / "cell_maxima.nc").write_bytes(maxima.to_netcdf(engine="h5netcdf"))
        if not maxima.count():
            notices.append(products_notices.GRID_WITHOUT_MAXIMA(percent=100 * rules.max_missing))
        if stations or records:
            cells = gridded.series_at(cube, places)
            table = annual_maxima(cells, [duration], rules)
            write_csv(table[table["complete"]][COLUMNS], into / "maxima.csv")
            if off_grid := len(places) - len(cells):
                notices.append(products_notices.GAUGES_OFF_GRID(count=off_grid, total=len(places)))
        if series:
            daily_cells = cells if cube is days else gridded.series_at(days, places)
            write_csv(gridded.compare_days(daily_cells, series, rules), into / "skill.csv")
    return notices + read_notices


def _read_gauges(
    stations: Path | None, records: list[str] | None
) -> tuple[pd.DataFrame, list[Series], list[str]]:
    """The gauges that have a position, their series under the same codes, and notices."""
    from regional.io.places import read_stations
    from regional.io.rain_series import read_records, stations_of
    from regional.series.codes import same_codes

    series, notices = read_records(records) if records else ([], [])
    places, place_notices = read_stations(stations) if stations else (stations_of(series), [])
    spelling = same_codes(places.index, [one.station for one in series])
    places = places.dropna(subset=["lat", "lon"]).rename(spelling)
    series = [replace(one, station=spelling[one.station]) for one in series]
    return places, series, notices + place_notices
