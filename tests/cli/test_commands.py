import io
import json
import subprocess
import sys

import pandas as pd
import pytest

from tests.synthetic import World, daily_rain, hidroweb

POINT = ("--lat", -27, "--lon", -53)


def test_idf_has_the_fixed_columns_and_keeps_spellings(cli, results, tmp_path):
    (tmp_path / "p.csv").write_text("point,lat,lon,elevation_m\n007,-27,-53,\nfar,40,10,5\n")
    done = cli(
        "idf",
        results,
        "--points",
        tmp_path / "p.csv",
        "--durations",
        "60min,1day",
        "--return-periods",
        "2,10",
        "--format",
        "csv",
    )
    lines = done.out.splitlines()
    assert (
        lines[0] == "point,lat,lon,duration,return_period,depth_mm,"
        "lower_mm,upper_mm,intensity_mm_h,region,basis,note,"
        "nearest_gauge_km,station_years,gauge_duration,"
        "climate,warming_c,rate_pct_per_c,climate_factor,elevation_m"
    )
    assert lines[1].startswith("007,-27,-53,60min,2,")
    assert lines[-1].startswith("far,40,10,1day,10,,,,,,,")
    assert "no number" in done.err
    assert (
        json.loads(cli("idf", results, "--points", tmp_path / "p.csv", "--format", "json").out)[-1][
            "depth_mm"
        ]
        is None
    )
    equations = pd.read_csv(
        io.StringIO(
            cli("idf", results, "--points", tmp_path / "p.csv", "--equation", "--format", "csv").out
        )
    )
    assert equations.groupby("point")["K"].count().astype(bool).to_dict() == {
        "007": True,
        "far": False,
    }


def test_the_output_of_idf_feeds_equation(cli, results, tmp_path):
    (tmp_path / "t.csv").write_text(cli("idf", results, *POINT, "--format", "csv").out)
    done = cli("equation", tmp_path / "t.csv", "--format", "json", "--objective", "weighted")
    assert {"K", "a", "b", "c", "duration_from_min", "max_error_pct"} <= set(
        json.loads(done.out)["segments"][0]
    )
    assert "daily readings" in done.err
    assert "valid for 5 to" in cli("equation", tmp_path / "t.csv").out


def test_a_recorded_storm_is_looked_up_by_duration(cli, results, tmp_path):
    design = pd.read_csv(
        io.StringIO(
            cli(
                "storm",
                results,
                *POINT,
                "--duration",
                "6h",
                "--return-period",
                25,
                "--step",
                "1h",
                "--format",
                "csv",
            ).out
        )
    )
    design.assign(date=pd.date_range("2024-05-01", periods=6, freq="h"))[
        ["date", "depth_mm"]
    ].to_csv(tmp_path / "s.csv", index=False)
    found = pd.read_csv(
        io.StringIO(
            cli("lookup", results, *POINT, "--record", tmp_path / "s.csv", "--format", "csv").out
        )
    )
    assert found["duration"].tolist() == ["1h", "2h", "3h", "6h"]
    assert found["return_period"].tolist() == pytest.approx([25] * 4, rel=0.02)


def test_an_engineer_goes_from_one_download_to_a_storm(cli, results, tmp_path):
    (tmp_path / "chuvas.csv").write_text(hidroweb(daily_rain()), "latin-1")
    done = cli(
        "site",
        tmp_path / "chuvas.csv",
        "--out",
        tmp_path / "o",
        "--atlas",
        results,
        *POINT,
        "--ratios",
        "chen",
        "--parameters",
        "b=12, c=0.75",
    )
    segment = json.loads((tmp_path / "o/equation.json").read_text())["segments"][0]
    assert (segment["b"], segment["c"]) == pytest.approx((12, 0.75), rel=0.01)
    assert "i in mm/h" in done.out
    assert "The atlas at this gauge" in (tmp_path / "o/report.html").read_text("utf-8")
    storm = cli(
        "storm", tmp_path / "o", "--duration", "1h", "--return-period", 10, "--format", "swmm"
    ).out
    expected = (
        pd.read_csv(tmp_path / "o/idf.csv")
        .query("duration == '1h' and return_period == 10")["depth_mm"]
        .item()
    )
    assert sum(float(line.split()[1]) for line in storm.splitlines()[1:]) == pytest.approx(
        expected, abs=0.002
    )


def test_an_agency_goes_from_a_folder_of_downloads_to_an_atlas(cli, tmp_path):
    (folder := tmp_path / "downloads").mkdir()
    stations = World().network(5)[0].assign(station=[f"285400{n}" for n in range(5)])
    for seed, code in enumerate(stations["station"]):
        (folder / f"{code}.csv").write_text(hidroweb(daily_rain(15, seed), code), "latin-1")
    stations.to_excel(folder / "inventário.xlsx", index=False)
    (folder / "notes.txt").write_text("read me")
    done = cli("init", folder, "--out", tmp_path / "study.toml")
    assert "5 gauges" in done.out
    assert "notes.txt" in done.err
    assert cli("init", folder, "--out", tmp_path / "study.toml").status == 2
    assert cli("fit", tmp_path / "study.toml", "--out", tmp_path / "o").status == 0
    assert "7day" in cli("idf", tmp_path / "o", *POINT).out
    maxima = cli(
        "maxima", folder / "2854000.csv", "--durations", "1day", "--format", "csv"
    ).out.splitlines()
    assert maxima[:2] == [
        "station,year,duration,depth_mm",
        f"02854000,1981,1day,{daily_rain(15)['1981'].max():g}",
    ]
    assert len(cli("peaks", folder / "2854000.csv", "--per-year", 2).out.splitlines()) == 1 + 30


def test_a_bundled_example_is_fitted_once_and_states_its_source(cli, tmp_path, monkeypatch):
    monkeypatch.setenv("REGIONAL_CACHE", str(tmp_path))
    first, second = (cli("idf", "cariri", "--lat", -7.2, "--lon", -39.3) for _ in range(2))
    assert first.out == second.out
    assert "Validating" in first.err
    assert "Validating" not in second.err
    assert "no official design standard" in second.err
    assert "left out in turn" in second.err


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (("--lat", -27), "Give --lat and --lon"),
        (("--lat", -127, "--lon", 0), "no place on the globe"),
        ((*POINT, "--durations", "1week"), "not a duration"),
        ((*POINT, "--durations", "48h"), "out of reach"),
        ((*POINT, "--return-periods", "1"), "out of range"),
        ((*POINT, "--return-periods", "ten"), "not a list of numbers"),
        (("--points", "nowhere.csv"), "nowhere.csv: the file cannot be read"),
    ],
)
def test_bad_input_exits_with_2_and_one_message(cli, results, words, message):
    done = cli("idf", results, *words)
    assert (done.status, done.out, done.err.count("\n")) == (2, "", 1)
    assert message in done.err


def test_help_loads_no_numerical_library():
    script = "import sys, regional.cli; print({'numpy', 'pandas'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "set()"
