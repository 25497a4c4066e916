import pandas as pd
import pytest

import regional
from regional.io.intensities import read_intensities

# How each title writes 12.7 mm that fell in 10 minutes.
WRITTEN = {
    "Rain in mm": 12.7,
    "Rainfall at 7 a.m.": 12.7,
    "precip (kg m-2)": 12.7,
    "chuva (cm)": 1.27,
    "precip (m)": 0.0127,
    "precip_in": 0.5,
    "Rain in inches": 0.5,
    "rain (0.01 in)": 50,
    "rain (0.1mm)": 127,
    "Chuva (décimos de mm)": 127,
    "rain_mm_h": 76.2,
    "Rain (mm h-1)": 76.2,
    "rain (in/hr)": 3,
    "chuva (mm/min)": 1.27,
    "chuva (L/s.ha)": 211.66667,
}


@pytest.mark.parametrize(("title", "value"), WRITTEN.items())
def test_every_table_honours_the_unit_in_a_title(tmp_path, title, value):
    times = pd.date_range("2020-01-01", periods=3, freq="10min")
    pd.DataFrame({"date": times, title: value}).to_csv(tmp_path / "a.csv", index=False)
    assert regional.read_records(tmp_path / "a.csv").series[0].depth == pytest.approx([12.7] * 3)
    row = pd.DataFrame([{"station": "a", "year": 2020, "duration": "10min", title: value}])
    assert regional.read_maxima(row)[0]["depth_mm"][0] == pytest.approx(12.7)
    found = read_intensities(row.assign(return_period=2))[0]
    assert found["intensity_mm_h"][0] == pytest.approx(76.2)


def test_a_column_for_each_duration_may_hold_intensities():
    row = {"station": "a", "year": 2020, "30 min (mm/h)": 60, "Rain in 2h": 45}
    found = regional.read_maxima(pd.DataFrame([row]))[0].set_index("duration")["depth_mm"]
    assert found.to_dict() == {"30min": 30, "2h": 45}


def test_a_gauges_name_is_no_unit():
    row = {"year": 2020, "Tenth Street": 50.8, "Creek M": 50.8, "Inch Abbey": 50.8, "B (in)": 2}
    assert regional.read_maxima(pd.DataFrame([row]), "1day")[0]["depth_mm"].tolist() == [50.8] * 4


@pytest.mark.parametrize(
    "text",
    [
        "station,year,duration,value,unit\nB,1990,1day,2,inches",
        "year,B,C\n,in,mm\n1990,2,",
        "Posto;Ano;Chuva;Máxima\nB;1990;1500;50,8",
    ],
)
def test_the_unit_and_the_column_of_maxima_are_found(tmp_path, text):
    (tmp_path / "a.csv").write_text(text, "utf-8")
    found = regional.read_maxima(tmp_path / "a.csv", "1day")[0]
    assert found[["station", "depth_mm"]].to_numpy().tolist() == [["B", 50.8]]


@pytest.mark.parametrize(("other", "told"), [("max", 1), ("P", 1), ("rain_hours", 0)])
def test_a_weather_table_gives_its_rain(tmp_path, other, told):
    (tmp_path / "a.csv").write_text(f"date,{other},Total Precip\n2020-01-01,9,3\n2020-01-02,8,4")
    (series,), notices = regional.read_records(tmp_path / "a.csv")
    assert series.depth.tolist() == [3, 4]
    assert [notice.code for notice in notices].count("rain_chosen") == told


def test_mixed_units_and_damaged_degrees_are_refused():
    row = {"station": "a", "duration": "1day", "value": 2, "lon": 0, "lat": "-27.359.123"}
    table = pd.DataFrame(row | {"year": [1990, 1991], "unit": ["mm", "in"]})
    with pytest.raises(regional.InputError, match="line 3, column 'unit'"):
        regional.read_maxima(table)
    with pytest.raises(regional.InputError, match="not a latitude"):
        regional.read_stations(table)


@pytest.mark.parametrize(
    "text",
    [
        "duration_min,2,10\n10,60,90\n30,40,50",
        "Duração;TR 2 (mm);10 anos (mm)\n10min;10;15\n30min;20;25",
    ],
)
def test_intensities_may_have_a_column_for_each_return_period(tmp_path, text):
    (tmp_path / "a.csv").write_text(text, "utf-8")
    found = read_intensities(tmp_path / "a.csv")[0].drop(columns="point").to_numpy().tolist()
    assert found == [[10, 2, 60], [30, 2, 40], [10, 10, 90], [30, 10, 50]]


@pytest.mark.parametrize(
    ("columns", "cause"),
    [({"2": [10, 20]}, "rise with duration"), ({"0.5": [60, 40], "0.1": [90, 50]}, "fall with")],
)
def test_depths_and_probabilities_do_not_pass_for_intensities(columns, cause):
    with pytest.raises(regional.InputError, match=cause):
        read_intensities(pd.DataFrame({"duration_min": [10, 30]} | columns))
