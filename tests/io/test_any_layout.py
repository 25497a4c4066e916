import numpy as np
import pandas as pd
import pytest

import regional
from regional import InputError
from tests.io.written import at_random, maxima, saved, yearly
from tests.synthetic import daily_rain, hidroweb

RAIN = daily_rain(3, 1)
DATED = {"Data": RAIN.index}
MONTHS = ["Jan", "Fev", "Mar", "Abr", "Mai", "Jun", "Jul", "Ago", "Set", "Out", "Nov", "Dez"]
HOURS = pd.date_range("2021-01-01", "2021-12-31 23:00", freq="h")
WARM = np.random.default_rng(0).normal(25, 3, len(RAIN)).round(1)


@pytest.fixture
def csv(tmp_path):
    return tmp_path / "a.csv"


@pytest.mark.parametrize("seed", range(56))
def test_a_record_in_any_layout_dialect_and_unit_gives_its_maxima_or_is_refused(tmp_path, seed):
    path, rain = at_random(daily_rain(3, seed), tmp_path, seed)
    try:
        found = maxima(path)
    except InputError as error:
        assert "--units" in error.remedy  # only a unit that is stated nowhere may stop it
    else:
        assert found == pytest.approx(yearly(rain), abs=1e-3)


def test_an_unstated_unit_is_questioned_and_the_setting_settles_it(csv):
    saved(csv, DATED | {"Chuva": (10 * RAIN).round()})
    with pytest.raises(InputError, match="tenths"):
        maxima(csv)
    assert maxima(csv, units="tenths") == pytest.approx(yearly(RAIN))


def test_only_force_overrules_a_known_unit(csv):
    table = {
        "STATION": "GHCND:BR00E3-9990",
        "DATE": RAIN.index,
        "PRCP": (10 * RAIN).round().astype(int),
    }
    saved(csv, table)
    assert maxima(csv, units="mm") == pytest.approx(yearly(RAIN))
    assert maxima(csv, units="mm", force_units=True) == pytest.approx(yearly(10 * RAIN))


@pytest.mark.parametrize(
    "name", ["Maximiliano de Almeida", "Rainha", "Cota", "Vento Sul", "Max", "Posto"]
)
def test_a_gauge_is_known_by_its_values_whatever_its_name(csv, name):
    gauges = {title: daily_rain(3, seed) for seed, title in enumerate(["Erechim", name, "Iraí"])}
    table = pd.DataFrame(gauges).assign(X9=WARM, Média=pd.DataFrame(gauges).mean(axis=1))
    found = regional.read_records(saved(csv, DATED | dict(table))).series
    assert {one.station: one.depth.max() for one in found} == {
        k: v.max() for k, v in gauges.items()
    }


@pytest.mark.parametrize("title", ["Valor", "Chuva", "A801"])
def test_temperatures_are_not_rain_under_any_title(csv, title):
    with pytest.raises(InputError, match=r"never dry.*--rain-column"):
        maxima(saved(csv, DATED | {title: WARM}))


def test_settings_name_the_columns_and_the_sheet(tmp_path):
    table = pd.DataFrame({"a": "P7", "b": RAIN.index, "c": RAIN, "Chuva": RAIN / 2})
    with pd.ExcelWriter(path := tmp_path / "a.xlsx") as book:
        table.assign(c=RAIN * 2).to_excel(book, sheet_name="x", index=False)
        table.to_excel(book, sheet_name="y", index=False)
    dialect = regional.Dialect(rain_columns="c", date_column="2", station_column="a", sheets="y")
    (series,) = regional.read_records(path, dialect).series
    assert (series.station, series.depth.tolist()) == ("P7", RAIN.tolist())


def test_a_sheet_for_each_gauge_and_one_of_notes(tmp_path):
    with pd.ExcelWriter(path := tmp_path / "a.xlsx") as book:
        pd.DataFrame({"Leia-me": ["Chuva em cm"]}).to_excel(book, sheet_name="Notas", index=False)
        for name, share in (("Norte", 0.1), ("Sul", 0.2)):
            pd.DataFrame(DATED | {"Chuva": RAIN * share}).to_excel(
                book, sheet_name=name, index=False
            )
    found = {one.station: one.depth.max() for one in regional.read_records(path).series}
    assert found == pytest.approx({"Norte": RAIN.max(), "Sul": 2 * RAIN.max()})


@pytest.mark.parametrize("code", [99.9, 555, 8888, -1])
def test_a_value_that_recurs_exactly_is_a_code(csv, code):
    coded = RAIN.mask((RAIN.index.day == 9) & (RAIN == 0), code)
    (series,), notices = regional.read_records(saved(csv, DATED | {"Chuva (mm)": coded}))
    assert np.nansum(series.depth) == pytest.approx(RAIN.sum())
    assert [notice.code for notice in notices] == ["codes_found"]


def test_running_totals_are_refused_until_they_are_declared(csv):
    saved(csv, DATED | {"Chuva": RAIN.cumsum().round(1)})
    with pytest.raises(InputError, match="running total"):
        maxima(csv)
    assert maxima(csv, totals="running") == pytest.approx(yearly(RAIN))


@pytest.mark.parametrize(
    ("title", "marks"),
    [
        ("Total Precip Flag", ["C", "C", "A"]),
        ("Obs", ["", "", "acumulado"]),
        ("Days of accumulation", ["", "", "3"]),
    ],
)
def test_a_total_of_several_days_counts_only_in_windows_that_hold_it(csv, title, marks):
    rain, flags = RAIN.copy(), pd.Series("", RAIN.index)
    rain.iloc[50:53], flags.iloc[50:53] = [np.nan, np.nan, 280], marks
    saved(csv, DATED | {"Total Precip (mm)": rain, title: flags})
    assert maxima(csv) == yearly(rain.where(rain < 280))
    assert maxima(csv, "3day")[0] == 280


def test_presumed_zeros_are_missing_unless_they_are_wanted(csv):
    marks = np.where(RAIN == 0, "P,,0", ",,0")
    saved(
        csv, {"STATION": "USC00999999", "DATE": RAIN.index, "PRCP": RAIN, "PRCP_ATTRIBUTES": marks}
    )
    assert maxima(csv) == []
    assert maxima(csv, presumed_zeros=True) == pytest.approx(yearly(RAIN))


@pytest.mark.parametrize(
    ("head", "row", "depth"),
    [
        ("STATIONS_ID;MESS_DATUM;QN_6;RS;RSF;eor", "1;{};9;25.4;6;eor", 25.4),
        ("STAID,SOUID,DATE,RR,Q_RR", "1,2,{},254,0", 25.4),
        ("# STN,YYYYMMDD,TX,RH", "260,{},180,-1", 0),
        ("STATION,DATE,PRCP,SNDP", "83000099999,{},1.00,999.9", 25.4),
    ],
)
def test_an_agencys_convention_gives_the_column_and_the_unit(csv, head, row, depth):
    csv.write_text("\n".join([head, row.format(20200113), row.format(20200114)]))
    assert regional.read_records(csv).series[0].depth.tolist() == [depth, depth]


@pytest.mark.parametrize("order", ["%d/%m/%Y", "%m/%d/%Y"])
def test_hidroweb_survives_a_spreadsheet_of_either_locale(tmp_path, order):
    rows = [line.split(";") for line in hidroweb(RAIN).splitlines()[2:]]
    table = pd.DataFrame(rows[1:], columns=rows[0])
    table.assign(Data=pd.to_datetime(table["Data"], format=order)).to_excel(
        tmp_path / "a.xlsx", index=False
    )
    np.testing.assert_array_equal(regional.read_records(tmp_path / "a.xlsx").series[0].depth, RAIN)


def test_half_swapped_dates_are_put_back(csv):
    dates = [f"{day:%Y-%d-%m}" if day.day <= 12 else f"{day:%Y-%m-%d}" for day in RAIN.index]
    (series,), notices = regional.read_records(saved(csv, {"Data": dates, "Chuva (mm)": RAIN}))
    np.testing.assert_array_equal(series.depth, RAIN)
    assert notices[0].code == "dates_swapped"


@pytest.mark.parametrize(
    ("columns", "settings", "start"),
    [
        ({"Date": HOURS}, {}, "2021-01-01T00:00"),
        ({"Date": HOURS}, {"stamps": "end"}, "2020-12-31T23:00"),
        ({"Date": HOURS.date, "Hour": HOURS.hour + 1}, {}, "2021-01-01T00:00"),
        ({"Data": HOURS.date, "Hora (UTC)": HOURS.strftime("%H%M")}, {}, "2020-12-31T23:00"),
        ({"Date": HOURS.date, "Hour": HOURS.hour, "Minute": 30}, {}, "2021-01-01T00:30"),
    ],
)
def test_a_series_starts_when_its_first_step_does(csv, columns, settings, start):
    saved(csv, columns | {"Chuva (mm)": 0.0})
    (series,) = regional.read_records(csv, regional.Dialect(**settings)).series
    assert (str(series.start), series.step_min) == (start, 60)


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ["São João", "Iraí"]),
        ("cp850", ["São João", "Conceição"]),
        ("cp1251", ["Нижний Новгород", "Екатеринбург", "Красноярск", "Владивосток"]),
    ],
)
def test_names_survive_their_code_page(csv, encoding, names):
    csv.write_bytes(
        "\n".join(["station,lat,lon", *(f"{name},1,2" for name in names)]).encode(encoding)
    )
    assert regional.read_stations(csv)[0].index.tolist() == names


@pytest.mark.parametrize(
    "text",
    [
        "CD_ESTACAO;DC_NOME;Lat (S);Long (W);VL_ALTITUDE\nBR00E3-9990;IRAI;27,5;53,25;247",
        "BR00E3-9990 -27.5000  -53.2500  247.0    IRAI                           GSN     83881",
    ],
)
def test_inventories_give_signed_positions(csv, text):
    csv.write_text(text)
    row = regional.read_stations(csv)[0].loc["BR00E3-9990"]
    assert row[["name", "lat", "lon", "elevation_m"]].tolist() == ["IRAI", -27.5, -53.25, 247]
