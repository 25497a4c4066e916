"""Writes a daily record in the layouts, dialects and units in which people keep one."""

import numpy as np
import pandas as pd
import pytest

import regional

# Date, year, month, day and rain; then the months.
LANGUAGES = [
    ("Data Ano Mês Dia Chuva", "Jan Fev Mar Abr Mai Jun Jul Ago Set Out Nov Dez"),
    ("Date Year Month Day Rainfall", "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec"),
    ("Fecha Año Mes Día Lluvia", "Ene Feb Mar Abr May Jun Jul Ago Sep Oct Nov Dic"),
    ("Date Année Mois Jour Pluie", "Janv Févr Mars Avr Mai Juin Juil Août Sept Oct Nov Déc"),
    ("Datum Jahr Monat Tag Niederschlag", "Jan Feb Mär Apr Mai Jun Jul Aug Sep Okt Nov Dez"),
]
UNITS = [("mm", 1, 1), ("0.1 mm", 0.1, 0), ("inches", 25.4, 2), ("cm", 10, 2)]
LAYOUTS = ["dates", "weather", "parts", "month rows", "day by month", "blocks", "years across"]


def yearly(rain):
    return rain.groupby(rain.index.year).max().tolist()


def maxima(path, duration="1day", **settings):
    found = regional.read_records(path, regional.Dialect(**settings))
    table = regional.annual_maxima(found.series, [duration])
    return table[table["complete"]]["depth_mm"].tolist()


def saved(path, table, above="", below="", **options):
    path.write_text(above + pd.DataFrame(table).to_csv(index=False, **options) + below, "utf-8")
    return path


def _blocks(values, layout, language, title, rng):
    """Each table of the layout, with its caption."""
    (date, year, month, day, _), months = (words.split() for words in language)
    at = values.index
    dates = at.strftime(str(rng.choice(["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%Y%m%d", "%d.%m.%Y"])))
    parts = pd.DataFrame({year: at.year, month: at.month, day: at.day, title: values.to_numpy()})
    if layout == "parts":
        return [("", parts)]
    if layout in ("dates", "weather"):
        table = pd.DataFrame({date: dates, title: values.to_numpy()})
        if layout == "weather":
            table = table.assign(
                Max=rng.normal(28, 3, len(at)).round(1), DV=rng.integers(0, 360, len(at))
            )
        return [("", table[rng.permutation(table.columns)])]
    across = {"month rows": day, "years across": year}.get(layout, month)
    down = [key for key in (year, month, day) if key != across]
    table = parts.pivot(index=down, columns=across, values=title)
    if across == month:
        table.columns = months
    if layout == "blocks":
        return [
            (f"{year}: {y}", rows.droplevel(0).reset_index()) for y, rows in table.groupby(year)
        ]
    return [("", table.reset_index())]


def at_random(rain, folder, seed):
    """Write the record as the seed says. Gives the file, and the record as it was rounded."""
    rng = np.random.default_rng(seed)
    language, layout = LANGUAGES[rng.integers(len(LANGUAGES))], LAYOUTS[seed % len(LAYOUTS)]
    unit, mm, digits = UNITS[rng.integers(len(UNITS))]
    values, word = (rain / mm).round(digits), language[0].split()[-1]
    # The unit is in the title, in a note, or nowhere.
    where = rng.choice(["title", "note", "note", "nowhere"])
    in_title = where == "title" and layout in LAYOUTS[:3]
    note = "" if where == "nowhere" or in_title else f"{word} ({unit})"
    blocks = _blocks(values, layout, language, f"{word} ({unit})" if in_title else word, rng)
    if rng.random() < 0.25:
        path = folder / "rain.xlsx"
        with pd.ExcelWriter(path) as book:
            for caption, table in blocks:
                sheet = caption[-4:] or "Plan1"
                table.to_excel(book, sheet_name=sheet, index=False, startrow=2)
                book.sheets[sheet]["A1"] = note
        return path, values * mm
    sep, decimal = [(",", "."), (";", ","), ("\t", ","), ("\t", "."), (";", ".")][rng.integers(5)]
    options = {
        "index": False,
        "sep": sep,
        "decimal": decimal,
        "na_rep": rng.choice(["", "-", "-9999"]),
    }
    text = "\n".join(
        [note, *(f"{caption}\n{table.to_csv(**options)}" for caption, table in blocks)]
    )
    path = folder / "rain.csv"
    path.write_bytes(
        text.replace("\n", rng.choice(["\n", "\r\n"])).encode(
            rng.choice(["utf-8-sig", "utf-16", "cp1252"])
        )
    )
    return path, values * mm


def storms(step="1h", first="2021-01-01", last="2021-12-31 23:59", seed=0):
    """A record of showers of all lengths, in whole tips of 0.2 mm."""
    times, rng = pd.date_range(first, last, freq=step, name="time"), np.random.default_rng(seed)
    per_hour = pd.Timedelta("1h") / pd.Timedelta(step)
    depth = np.zeros(len(times))
    for start in rng.choice(len(times) - 200, int(len(times) / per_hour / 70)) + 50:
        steps = int(1 + rng.exponential(3 * per_hour)) % 100
        depth[start : start + steps] += rng.gamma(0.7, rng.gamma(2, 2) / per_hour, steps)
    return pd.Series(((depth / 0.2).round() * 0.2).round(1), times, name="rain_mm")


def wettest(rain, window):
    """Each year's largest sum over a window such as '3h', as pandas finds it."""
    years = rain.groupby(rain.index.year)
    return pytest.approx([year.rolling(window).sum().max() for _, year in years], abs=1e-3)


def codes(path, **settings):
    return {notice.code for notice in regional.read_records(path, regional.Dialect(**settings))[1]}
