"""Records as people keep them: counts, local titles, blocks side by side and no zeros."""

import re

import numpy as np
import pandas as pd
import pytest

import regional
from regional import InputError
from tests.io.written import codes, maxima, saved, storms, wettest, yearly

HOURS = storms(seed=5)
MINUTES = storms("1min", seed=6)
TIPS = MINUTES.index.repeat((MINUTES / 0.2).round().astype(int))
_RNG = np.random.default_rng(3)
_DATES = pd.date_range("2001-01-01", "2003-12-31", name="Date")
DAYS = pd.Series(((_RNG.random(1095) < 0.3) * _RNG.gamma(0.8, 15, 1095)).round(), _DATES)
WET = DAYS[DAYS > 0]


@pytest.fixture
def csv(tmp_path):
    return tmp_path / "rain.csv"


def hourly(path, title, values, above=""):
    return saved(path, {"Time": HOURS.index, title: values.round(3).to_numpy()}, above)


@pytest.mark.parametrize(
    "title", ["Event (0.2 mm per tip)", "Tips (mm)", "Rain (x0.2 mm)", "Basculadas (0,2mm)"]
)
def test_listed_tips_under_a_title_with_a_unit(csv, title):
    saved(csv, {"Time": TIPS, title: np.arange(len(TIPS)) + 1})
    assert maxima(csv, "1h", tip=0.2) == wettest(MINUTES, "1h")


@pytest.mark.parametrize("title", ["Event (0.5 mm per tip)", "Rain (mm)", "Event (mm)"])
def test_a_title_that_contradicts_the_tip_is_refused(csv, title):
    saved(csv, {"Time": TIPS, title: np.arange(len(TIPS)) + 1})
    with pytest.raises(InputError, match=r"but tip is 0\.2"):
        maxima(csv, "1h", tip=0.2)


@pytest.mark.parametrize(
    ("title", "mm"),
    [
        ("Rain (0.2 mm per tip)", 0.2),
        ("Rain (0.2 mm per tip)", 1),
        ("Rain (0.1 mm/tip)", 1),
        ("Rain (1 tip = 0.2 mm)", 0.2),
        ("Rain (x0.1 mm)", 0.1),
        ("Rain (mm) 0.01 in per tip", 1),
        ("Rain (mm x 0.1)", 0.1),
        ("Rain (0.2 mm)", 0.2),
        ("Rain (1/5 mm)", 0.2),
    ],
)
def test_a_title_gives_the_depth_of_a_count(csv, title, mm):
    assert maxima(hourly(csv, title, HOURS / mm), "1h") == wettest(HOURS, "1h")


@pytest.mark.parametrize(
    ("title", "note"), [("Tips", ""), ("Rain tips (mm)", ""), ("Rain", "0.2 mm per tip\n")]
)
def test_counts_do_not_pass_for_mm(csv, title, note):
    hourly(csv, title, HOURS / 0.2, note)
    with pytest.raises(InputError, match="--tip"):
        maxima(csv, "1h")
    assert maxima(csv, "1h", tip=0.2) == wettest(HOURS, "1h")


def test_a_tip_that_is_not_applied_is_named(csv):
    assert "tip_not_applied" in codes(hourly(csv, "Rain (mm)", HOURS), tip=0.2)


@pytest.mark.parametrize(
    ("title", "form"), [("Heure locale", "%H:%M"), ("Hora de Brasília", "%H"), ("Klo", "%H:%M:%S")]
)
def test_a_clock_under_any_title(csv, title, form):
    at = HOURS.index
    saved(csv, {"Date": at.date, title: at.strftime(form), "Pluie (mm)": HOURS})
    assert maxima(csv, "3h") == wettest(HOURS, "3h")


def test_hours_that_are_not_found_are_named_as_the_cause(csv):
    table = pd.DataFrame({"Date": HOURS.index.date, "Klo": HOURS.index.hour, "Rain (mm)": HOURS})
    with pytest.raises(InputError, match="title it Time"):
        maxima(saved(csv, table), "3h")
    assert maxima(saved(csv, table.rename(columns={"Klo": "Time"})), "3h") == wettest(HOURS, "3h")


def test_the_time_of_a_peak_is_no_clock(csv):
    one = pd.DataFrame({"Date": _DATES, "Peak at": _RNG.choice(["07:10", "15:40"], 1095)})
    one["Rain (mm)"] = DAYS.to_numpy()
    saved(csv, pd.concat([one.assign(Station="A"), one.assign(Station="B", **{"Peak at": "9:00"})]))
    assert maxima(csv) == 2 * yearly(DAYS)


@pytest.mark.parametrize(
    "titles",
    ["Anno Mese Giorno", "Jaar Maand Dag", "År Månad Dag", "Rok Měsíc Den", "Год Мес День"],
)
def test_year_month_and_day_in_other_languages(csv, titles):
    parts = dict(zip(titles.split(), (_DATES.year, _DATES.month, _DATES.day), strict=True))
    assert maxima(saved(csv, parts | {"Pioggia mm": DAYS})) == yearly(DAYS)


def test_a_date_in_three_named_columns(csv):
    saved(csv, {"A": _DATES.year, "Rain (mm)": DAYS, "B": _DATES.month, "C": _DATES.day})
    assert maxima(csv, date_column="A,B,C") == yearly(DAYS)


def blocks(rain):
    years = rain.groupby(rain.index.year)
    return [pd.DataFrame({"Data": one.index, "mm": one.to_numpy()}) for _, one in years]


def test_blocks_side_by_side_under_their_years(csv):
    saved(csv, pd.concat(blocks(WET), axis=1), "2001,,2002,,2003,\n")
    assert maxima(csv, dry="absent") == yearly(DAYS)


@pytest.mark.parametrize("titles", ["Data,A,Data,B,Data,C", "Data 1,mm 1,Data 2,mm 2,Data 3,mm 3"])
def test_other_blocks_get_advice_that_loses_nothing(csv, titles):
    saved(csv, pd.concat(blocks(DAYS), axis=1).set_axis(titles.split(","), axis=1))
    with pytest.raises(InputError, match="one under the other"):
        maxima(csv)
    assert maxima(saved(csv, pd.concat(blocks(DAYS)))) == yearly(DAYS)


@pytest.mark.parametrize("cell", ["", "-", None])
def test_the_advice_on_unwritten_zeros_gives_the_record(csv, cell):
    written = WET if cell is None else DAYS.astype(object).where(DAYS > 0, cell)
    saved(csv, written.rename("Rain (mm)").reset_index())
    with pytest.raises(InputError, match="never zero") as refusal:
        maxima(csv)
    (kind,) = re.findall(r"--dry (\w+)", refusal.value.remedy)
    assert maxima(csv, dry=kind) == yearly(DAYS)
    (series,) = regional.read_records(csv, regional.Dialect(dry=kind)).series
    assert np.nanmean(series.depth) == pytest.approx(DAYS.mean(), rel=0.03)
    assert maxima(csv, dry="none") == []


@pytest.mark.parametrize(
    ("zero", "gap", "lost"),
    [
        ("-", "", slice("2002-03", "2002-06")),
        ("", "NA", slice("2002-03", "2002-06")),
        (0, "", slice("2002-03", "2002-06")),
        ("", "", slice("2002", "2002")),
        ("", "", slice("2003-06", None)),
    ],
)
def test_true_gaps_are_not_taken_as_dry(csv, zero, gap, lost):
    written = DAYS.astype(object).where(DAYS > 0, zero)
    written.loc[lost] = gap
    saved(csv, written.rename("Rain (mm)").reset_index())
    kept = DAYS[DAYS.index.year != int(lost.start[:4])]
    assert maxima(csv, dry="dash" if zero == "-" else "blank") == yearly(kept)


def test_a_year_that_one_step_touches_is_no_lost_maximum(cli, csv):
    said = cli("maxima", hourly(csv, "Rain (mm)", HOURS), "--stamps", "end", "--durations", "1h")
    assert "left out" not in said.err
    assert "2020" in said.err
