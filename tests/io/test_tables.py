import numpy as np
import pandas as pd
import pytest
from openpyxl import Workbook

import regional
from regional import Dialect, InputError
from regional.io.intensities import read_intensities
from tests.synthetic import daily_rain

HEADS = {
    "station": "Código",
    "year": " ANO ",
    "date": "Data",
    "depth_mm": "Precipitação (mm)",
    "duration": "Duração",
}


def saved(table, path, seed):
    """The table as someone might save it; the seed picks how."""
    rng = np.random.default_rng(seed)
    if "date" in table:
        table = table.assign(
            date=table["date"].dt.strftime(["%Y-%m-%d", "%d/%m/%Y", "%d.%m.%Y"][seed % 3])
        )
    table = table.rename(columns=HEADS if rng.random() < 0.5 else str.upper)
    table = table[rng.permutation(table.columns)]
    if seed % 7 == 0:
        table.to_excel(path := path.with_suffix(".xlsx"), index=False, startrow=2)
    elif seed % 7 == 1:
        table.to_parquet(path := path.with_suffix(".parquet"))
    else:
        sep, decimal = [(",", "."), (";", ","), ("\t", ","), ("\t", "."), (";", ".")][
            rng.integers(5)
        ]
        text = table.to_csv(
            index=False, sep=sep, decimal=decimal, na_rep=rng.choice(["", "NA", "-9999"])
        )
        text = rng.choice(["", "Chuvas da região\n\n"]) + text.replace(
            "\n", rng.choice(["\n", "\r\n", " \n\n"])
        )
        path.write_bytes(text.encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"])))
    return path


@pytest.mark.parametrize("seed", range(28))
def test_a_record_reads_the_same_however_it_was_saved(tmp_path, seed):
    rain = daily_rain(1, seed).mask(lambda x: (x.index.day == 9) & (x.index.month == 3))
    table = pd.DataFrame({"station": "A7", "date": rain.index, "depth_mm": rain.to_numpy()})
    (series,) = regional.read_records(saved(table, tmp_path / "rain.csv", seed)).series
    assert (series.station, series.start) == ("A7", np.datetime64("1981-01-01"))
    np.testing.assert_array_equal(series.depth, rain)


@pytest.mark.parametrize("seed", range(14))
def test_maxima_read_the_same_however_they_were_saved(tmp_path, seed):
    table = pd.DataFrame({"station": ["007", "007", "São João"], "year": [1990, 1991, 1990]})
    table = table.assign(duration=["1day", "24h", "10min"], depth_mm=[101.5, 88.0, 9.25])
    assert regional.read_maxima(saved(table, tmp_path / "m.csv", seed))[0].to_dict(
        "list"
    ) == table.to_dict("list")


def written(tmp_path, text):
    (tmp_path / "t.csv").write_text(text, "utf-8")
    return tmp_path / "t.csv"


def test_a_wide_record_has_a_gauge_in_each_column(tmp_path):
    found = regional.read_records(
        written(tmp_path, "date,0101,0102\n2020-01-01,1,\n2020-01-02,2,5\n")
    ).series
    assert {s.station: np.nansum(s.depth) for s in found} == {"0101": 3, "0102": 5}


def test_a_row_of_units_a_total_and_a_stray_byte(tmp_path):
    text = (
        "station,year,duration,depth\n,,,(in)\nSão João,1990,1day,2\n".encode()
        + b"Ira\xed,1990,1day,1\nTotal,,,3\n"
    )
    (tmp_path / "t.csv").write_bytes(text)
    table, notices = regional.read_maxima(tmp_path / "t.csv")
    assert dict(zip(table["station"], table["depth_mm"], strict=True)) == {
        "São João": 50.8,
        "Iraí": 25.4,
    }
    assert "a footer" in notices[0]


def test_degrees_minutes_and_seconds(tmp_path):
    stations, _ = regional.read_stations(
        written(tmp_path, "estação;latitude;longitude;altitude\nA;27°30'00\"S;53°15'O;247,5\n")
    )
    assert stations.loc["A", ["lat", "lon", "elevation_m"]].tolist() == [-27.5, -53.25, 247.5]


def test_stations_come_from_a_vector_file_in_any_crs(tmp_path):
    import geopandas as gpd

    gpd.GeoDataFrame(
        {"codigo": ["01"]}, geometry=gpd.points_from_xy([-51.2], [-30.0]), crs=4326
    ).to_crs(31982).to_file(tmp_path / "s.gpkg")
    assert regional.read_stations(tmp_path / "s.gpkg")[0].loc[
        "01", ["lat", "lon"]
    ].tolist() == pytest.approx([-30, -51.2])


def test_an_ambiguous_date_names_the_setting_that_settles_it(tmp_path):
    path = written(tmp_path, "date,rain\n01/02/2020,1\n02/02/2020,2\n03/02/2020,3\n")
    with pytest.raises(InputError, match=r"line 2.*date_order"):
        regional.read_records(path)
    assert regional.read_records(path, Dialect(date_order="dmy")).series[0].start == np.datetime64(
        "2020-02-01"
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "the file is empty"),
        ("station,year,duration,depth_mm\n", "no rows"),
        ("station,year,depth_mm\nA,1990,5\n", "which duration"),
        (
            "station,year,duration,depth_mm\nA,1990,1day,5\nA,1991,1day,8x\n",
            "line 3, column 'depth_mm': '8x' is not a number",
        ),
        ("station,year,duration,depth_mm\nA,1990,1day,5\nA,1990,1day,6\n", "line 3: A has two"),
        ("station,year,duration,depth_mm\nA,1990,1day,5,5\n", "line 2: the line has more cells"),
        ("station,year,duration,depth_mm\nA,1990,week,5\n", "'week' is not a duration"),
    ],
)
def test_bad_maxima_are_refused_with_the_file_and_place(tmp_path, text, message):
    with pytest.raises(InputError, match=rf"t\.csv.*{message}"):
        regional.read_maxima(written(tmp_path, text))


def test_optional_columns_are_found_in_any_case():
    row = {"station": "a", "duration": "1h", "year": 1990, "depth_mm": 30, "Step (min)": 60}
    assert regional.read_maxima(pd.DataFrame([row]))[0]["step_min"][0] == 60
    row |= {"n": 10, "mean": 30, "t": 0.2, "t3": 0.1, "t4": 0.1}
    found = regional.read_lmoments(pd.DataFrame([row | {"FIRST_YEAR": 1950, "Last Year": 1970}]))[0]
    assert (found["first"][0], found["last"][0]) == (1950, 1970)


def test_one_endless_line_is_refused(tmp_path):
    with pytest.raises(InputError, match="too many cells"):
        regional.read_records(written(tmp_path, '<cell value="1"/>' * 20_000))


@pytest.mark.parametrize(
    "text",
    ["lat,lon\nA,27.5 Sul,49 Oeste", "lat,lon\nA,Sur 27 30,49°O", "Lat (S),lon\nA,27.5 S,-49"],
)
def test_hemispheres_in_words(tmp_path, text):
    stations = regional.read_stations(written(tmp_path, f"station,{text}"))[0]
    assert stations.loc["A", ["lat", "lon"]].tolist() == [-27.5, -49]


@pytest.mark.parametrize(
    "text",
    [
        "lat,lon\nA,-27.5 N,-49",
        "lat,lon\nA,N 27.5 S,-49",
        "lat,lon\nA,+27.5 S,-49",
        "lat,lon\nA,-27.5,-49 E",
        "Lat (S),lon\nA,27.5 N,-49",
        "lat,ns,lon\nA,-27.5,N,-49",
        "lat,ns,lon\nA,27.5 N,S,-49",
    ],
)
def test_hemispheres_that_contradict_are_refused(tmp_path, text):
    with pytest.raises(InputError, match="line 2"):
        regional.read_stations(written(tmp_path, f"station,{text}"))


def test_a_stray_cell_in_the_far_corner_of_a_sheet_is_refused(tmp_path):
    book = Workbook()
    book.active["A1"], book.active["XFD1000000"] = "Data", "x"
    book.save(tmp_path / "a.xlsx")
    with pytest.raises(InputError, match="limit is 50 million"):
        regional.read_records(tmp_path / "a.xlsx")


def test_months_that_add_up_to_a_total_are_not_offered_as_maxima():
    months = pd.date_range("2001", periods=12, freq="MS").strftime("%b")
    table = pd.DataFrame(100, [0, 1], months).assign(Year=[1990, 1991], Total=1200)
    with pytest.raises(InputError, match="hold their totals") as refusal:
        regional.read_maxima(table, "1day")
    assert "--layout" not in refusal.value.remedy


@pytest.mark.parametrize("day", ["1.440", '"1,440"'])
def test_a_mark_of_thousands_in_minutes_or_years(tmp_path, day):
    text = f"Duration (min),10,1.000\n60,50,90\n{day},5,9\n"
    rows = read_intensities(written(tmp_path, text))[0]
    assert (rows["duration_min"].max(), rows["return_period"].max()) == (1440, 1000)


def test_durations_under_a_title_that_spans_them(tmp_path):
    maxima = regional.read_maxima(written(tmp_path, "Details,Values,\nyear,1h,24h\n1990,30,60\n"))[
        0
    ]
    assert maxima["depth_mm"].tolist() == [30, 60]


def test_a_maximum_that_is_flagged_as_a_total_is_left_out(tmp_path):
    text = "Ano,1 dia,Status\n1990,80,real\n1991,210,acumulado\n"
    maxima, notices = regional.read_maxima(written(tmp_path, text))
    assert maxima["depth_mm"].tolist() == [80]
    assert any("flagged" in notice for notice in notices)


def test_hours_with_a_damaged_title_do_not_pass_for_gauges(tmp_path):
    titles = ",".join(["date", "O", *map(str, range(1, 24))])
    with pytest.raises(InputError, match="one is missing"):
        regional.read_records(written(tmp_path, f"{titles}\n2020-01-13{',0' * 24}\n"))
