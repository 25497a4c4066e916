"""What agencies serve today, in any container; flags; and titles on two lines or on a sheet."""

import json

import numpy as np
import pandas as pd
import pytest

import regional
from regional import InputError
from tests.io.written import codes, maxima, saved, storms, wettest, yearly
from tests.synthetic import daily_rain

RAIN = daily_rain(3, 1)
HOURS = storms()
MONTHS = ["Jan", "Fev", "Mar", "Abr", "Mai", "Jun", "Jul", "Ago", "Set", "Out", "Nov", "Dez"]
RNG = np.random.default_rng(0)
SUN = pd.Series(RNG.uniform(-2, 12, len(RAIN)).clip(0).round(1), RAIN.index)
WARM = pd.Series(RNG.normal(25, 3, len(RAIN)).round(1), RAIN.index)


@pytest.fixture
def csv(tmp_path):
    return tmp_path / "a.csv"


def ana_service():
    """A year whose wettest day has 45.5 mm. Its 210 mm are flagged as a total of three days."""
    special = {(3, 10): (45.5, 1), (9, 5): (None, 0), (9, 6): (None, 0), (9, 7): (210.0, 4)}
    special |= {(4, 1): (None, 0), (4, 2): (44.0, 1)}
    rows = []
    for month in pd.date_range("2001-01-01", periods=12, freq="MS"):
        row = {}
        for day in range(1, 32):
            usual = (0.0, 1) if day <= month.days_in_month else (None, 0)
            titles = f"Chuva_{day:02d}", f"Chuva_{day:02d}_Status"
            row |= dict(zip(titles, special.get((month.month, day), usual), strict=True))
        about = {"Data_Hora_Dado": f"{month}.0", "Data_Ultima_Alteracao": "2020-05-05 00:00:00.0"}
        rows.append(row | about | {"Nivel_Consistencia": 2, "codigoestacao": 2854003})
    return pd.DataFrame(rows)


def as_json(table, path):
    items = json.loads(table.to_json(orient="records", date_format="iso"))
    path.write_text(json.dumps({"status": "OK", "code": 200, "items": items}, indent=1))


def as_xml(table, path):
    rows = (
        "".join(f"<{k}>{v}</{k}>" for k, v in row.dropna().items()) for _, row in table.iterrows()
    )
    body = "".join(f"<SerieHistorica>{row}</SerieHistorica>" for row in rows)
    path.write_text(f'<?xml version="1.0"?><DataTable xmlns="http://MRCS/">{body}</DataTable>')


CONTAINERS = {
    "csv": lambda table, path: table.to_csv(path, index=False),
    "txt": lambda table, path: table.to_csv(path, sep=";", decimal=","),
    "json": as_json,
    "jsonl": lambda table, path: table.to_json(path, orient="records", lines=True),
    "xml": as_xml,
    "xlsx": lambda table, path: table.to_excel(path, index=False),
    "parquet": lambda table, path: table.to_parquet(path),
}
SPELLINGS = [str, str.upper, lambda title: title.replace("_", "").replace("DataHoraDado", "Data")]


@pytest.mark.parametrize("spelling", SPELLINGS)
@pytest.mark.parametrize("suffix", CONTAINERS)
def test_anas_web_service_in_any_container_and_spelling(tmp_path, suffix, spelling):
    CONTAINERS[suffix](ana_service().rename(columns=spelling), path := tmp_path / f"a.{suffix}")
    assert regional.read_records(path).series[0].station == "02854003"
    assert [maxima(path, days) for days in ("1day", "3day")] == [[45.5], [210]]
    assert regional.read_records(path).series[0].depth[91] == 44


def test_json_records_are_not_taken_for_a_map(cli, tmp_path):
    as_json(ana_service(), tmp_path / "a.json")
    assert "rainfall series" in cli("inspect", tmp_path / "a.json").out
    places = pd.DataFrame({"codigoestacao": ["1"], "Latitude": ["-28.5"], "Longitude": ["-54"]})
    as_json(places, tmp_path / "b.json")
    assert regional.read_stations(tmp_path / "b.json")[0]["lat"].tolist() == [-28.5]


@pytest.mark.parametrize("text", ['{"items": [{"a": 1', '{"message": "no token", "items": null}'])
def test_json_without_records_is_refused(csv, text):
    csv.write_text(text)
    with pytest.raises(InputError, match=r"a\.csv.*Download it again"):
        maxima(csv)


def test_anas_telemetry_leaves_out_what_it_marks_as_bad(tmp_path):
    bad = HOURS.index == "2021-05-05 05:00"
    table = {
        "Chuva_Acumulada": HOURS.cumsum().round(1),
        "Chuva_Adotada": HOURS.mask(bad, 180),
        "Chuva_Adotada_Status": 2 * bad,
        "Cota_Adotada": 300,
        "Data_Hora_Medicao": HOURS.index.astype(str),
        "codigoestacao": "1",
    }
    as_json(pd.DataFrame(table), tmp_path / "a.json")
    assert maxima(tmp_path / "a.json", "1h") == wettest(HOURS, "1h")


@pytest.mark.parametrize(
    ("value", "flag"), [("D{}", "F{}"), ("Dia {}", "Status {}"), ("{}", "Flag")]
)
def test_flags_beside_a_column_for_each_day_are_used_or_stop_the_reading(csv, value, flag):
    table = ana_service().iloc[:, :63].replace({"Chuva_01_Status": {0: 1}})
    table.columns = [*(t.format(day) for day in range(1, 32) for t in (value, flag)), "Data"]
    saved(csv, table)
    with pytest.raises(InputError, match=r"line 10.*flags 4 .*--flag"):
        maxima(csv)
    assert maxima(csv, flags="4=total") == [45.5]


@pytest.mark.parametrize("title", ["Status", "Chuva_Status", "QC code", "Flag precip"])
@pytest.mark.parametrize("meaning", ["doubtful", "missing"])
def test_a_code_beside_rain_stops_the_reading_until_it_is_explained(csv, title, meaning):
    odd = RAIN.index == RAIN.index[40]
    saved(csv, {"Data": RAIN.index, "Chuva (mm)": RAIN.mask(odd, 280), title: 1 + 6 * odd})
    with pytest.raises(InputError, match="flags 7"):
        maxima(csv)
    assert maxima(csv, flags=f"7={meaning}") == yearly(RAIN.mask(odd))
    assert maxima(csv, flags="7=good")[0] == 280


def test_a_remark_that_is_not_understood_only_warns(csv):
    remarks = np.where(RAIN > 60, "granizo à tarde", "")
    saved(csv, {"Data": RAIN.index, "Chuva (mm)": RAIN, "Obs": remarks})
    assert (maxima(csv), codes(csv)) == (yearly(RAIN), {"flags_unknown"})


def test_usgs_in_inches_with_its_row_of_widths(csv):
    inches = (HOURS / 25.4).round(2)
    head = "# Data\nagency_cd\tsite_no\tdatetime\ttz_cd\t1_00060\t1_00060_cd\t2_00045\t2_00045_cd\n"
    table = {"a": "USGS", "b": "0123", "c": HOURS.index, "d": "EST", "e": 5, "f": "A"}
    table |= {"g": inches.astype(object).mask(HOURS.index.day_of_year == 2, "Eqp"), "h": "A"}
    saved(csv, table, head + "5s\t15s\t20d\t6s\t14n\t10s\t14n\t10s\n", sep="\t", header=False)
    assert maxima(csv, "1h") == wettest(inches * 25.4, "1h")


@pytest.mark.parametrize(
    ("lat", "lon", "hours"), [(-23.5, -46.6, -3), (-3.1, -60, -4), (-10, -68, -5)]
)
def test_bdmeps_hours_take_their_zone_from_the_position(csv, lat, lon, hours):
    head = f"Nome: X\nCodigo Estacao: A999\nLatitude: {lat}\nLongitude: {lon}\n\n"
    table = {"Data Medicao": HOURS.index.date, "Hora Medicao": HOURS.index.strftime("%H%M")}
    saved(csv, table | {"PRECIPITACAO TOTAL, HORARIO(mm)": HOURS}, head, sep=";")
    assert regional.read_records(csv).series[0].utc_offset == hours


@pytest.mark.parametrize(
    ("head", "sep"),
    [
        ("            EVAP   PRECIP\n  FECHA     (MM)   (IN)\n", "  "),
        ("FECHA       EVAP   PRECIP\n            (mm)   (in)\n", "  "),
        ("FECHA\t\tEVAP\tPRECIP\n\t\t(mm)\t(in)\n", "\t"),
        (";Evaporação;Chuva\nData;mm;pol\n", ";"),
        (";Evaporação;Chuva\nData;Total (mm);Total (pol)\n", ";"),
        ("Date,Evaporation,Rain\n,mm,in\n", ","),
    ],
)
def test_a_header_on_two_lines(csv, head, sep):
    inches = (RAIN / 25.4).round(2)
    lines = (f"{day:%d/%m/%Y}{sep}{SUN[day]}{sep}{depth}\n" for day, depth in inches.items())
    csv.write_text(head + "".join(lines), "utf-8")
    assert maxima(csv) == pytest.approx(yearly(inches * 25.4))


def yearbook(path, sheets):
    with pd.ExcelWriter(path) as book:
        for name, values in sheets.items():
            at = values.index
            table = values.groupby([at.year, at.day, at.month]).first().unstack()
            table = table.set_axis(MONTHS, axis=1).rename_axis(["Ano", "Dia"])
            table.reset_index().to_excel(book, sheet_name=name, index=False)
    return path


@pytest.mark.parametrize("other", ["HORAS DE SOL", "Evaporação (mm)", "Vazão", "HS", "Tmax Iraí"])
def test_a_sheet_of_another_variable_is_left_out(tmp_path, other):
    path = yearbook(tmp_path / "a.xlsx", {other: WARM if "Tmax" in other else SUN, "Chuva": RAIN})
    assert maxima(path) == yearly(RAIN)
    assert codes(path) & {"sheet_ignored", "file_skipped"}


@pytest.mark.parametrize(("name", "values"), [("Insolação", SUN), ("Plan1", WARM)])
def test_a_workbook_without_rain_is_refused(tmp_path, name, values):
    with pytest.raises(InputError, match=r"no rain|not rain"):
        maxima(yearbook(tmp_path / "a.xlsx", {name: values}))


def test_a_sheets_name_may_be_a_place_or_give_the_unit(tmp_path):
    path = yearbook(tmp_path / "a.xlsx", {"Vento Sul": RAIN, "Volta Grande": RAIN})
    assert maxima(path) == 2 * yearly(RAIN)
    path = yearbook(tmp_path / "b.xlsx", {"Chuva (cm)": RAIN / 10})
    assert maxima(path) == pytest.approx(yearly(RAIN))


def test_a_sheet_of_other_maxima_is_left_out(tmp_path):
    with pd.ExcelWriter(path := tmp_path / "a.xlsx") as book:
        for name, values in (("Vazão máxima", [150, 170]), ("Chuva máxima", [80, 90])):
            table = pd.DataFrame({"Ano": [1990, 1991], "Máxima": values})
            table.to_excel(book, sheet_name=name, index=False)
    assert regional.read_maxima(path, "1day")[0]["depth_mm"].tolist() == [80, 90]


@pytest.mark.parametrize("typed", ["SÃO JOÃO", "Sao Joao", "são  joão", "São_João"])
def test_a_name_typed_once_in_another_way_is_the_same_gauge(csv, typed):
    names = np.where(RAIN.max() == RAIN, typed, "São João")
    saved(csv, {"Posto": names, "Data": RAIN.index, "Chuva (mm)": RAIN})
    assert (maxima(csv), codes(csv)) == (yearly(RAIN), {"spellings_joined"})
    table = {"Posto": ["São João", typed, "São João"], "Ano": [1990, 1991, 1992], "1 dia": 80}
    assert set(regional.read_maxima(pd.DataFrame(table))[0]["station"]) == {"São João"}


def test_names_that_are_alike_but_read_side_by_side_are_two_gauges(csv):
    table = pd.DataFrame({"Posto": "a", "Data": RAIN.index, "Chuva (mm)": RAIN})
    saved(csv, pd.concat([table, table.assign(**{"Posto": "A", "Chuva (mm)": RAIN * 2})]))
    assert sorted(maxima(csv)) == sorted(yearly(RAIN) + yearly(RAIN * 2))


def test_a_mistyped_name_is_pointed_out(csv):
    names = np.where(RAIN.max() == RAIN, "Erechin", "Erechim")
    assert "names_alike" in codes(saved(csv, {"Posto": names, "Data": RAIN.index, "mm": RAIN}))


def test_json_in_columns_with_its_units_beside_them(csv):
    hourly = {"time": HOURS.index.astype(str).tolist(), "precipitation": (HOURS / 10).tolist()}
    csv.write_text(json.dumps({"hourly_units": {"precipitation": "cm"}, "hourly": hourly}))
    assert maxima(csv, "1h") == wettest(HOURS, "1h")
