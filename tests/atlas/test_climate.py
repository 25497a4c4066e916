"""Whole atlases in other climates: fitted, stored, from L-moments alone, and of format 1."""

import json
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import rasterio
import shapely

import regional
from regional import Atlas, InputError
from regional.exports.tables import fit_tables
from regional.idf.warming import this_year, warming_in
from regional.site.file import read_site
from tests.synthetic import study
from tests.warming import warming_network

FORMAT_1 = Path(__file__).parent / "format_1"
RATE = 14
MEDIAN_OVER_MEAN = 0.937  # for the generated GEV
PLACE = (-27.5, -52.5)
QUICK = {"regions": {"count": 1, "simulations": 50}, "growth": {"method": "smooth"}}


@pytest.fixture(scope="module")
def network():
    """Gauges of one true level, whose records come from different parts of a century."""
    stations, maxima = warming_network(0, RATE, gauges=80, years=(1925, 2024), wide=0)
    maxima["depth_mm"] *= 90 / maxima["station"].map(stations.pop("level"))
    return stations.reset_index(), maxima


@pytest.fixture(scope="module")
def warming(network):
    return regional.fit(study(*network, **QUICK))


def from_lmoments(atlas, drop=(), **sections):
    data = {
        "stations": atlas.stations,
        "lmoments": fit_tables(atlas)["lmoments"].drop(columns=[*drop]),
    }
    return regional.fit({"data": data} | QUICK | sections)


def row_of(atlas, **climate):
    return atlas.idf(*PLACE, None, "1day", [2], **climate).iloc[0]


def test_the_rate_is_learned_and_gives_the_true_depth_of_a_year(warming):
    assert warming.trend.lower < RATE < warming.trend.upper
    assert "changing_climate" in [notice.code for notice in warming.notices]
    row = row_of(warming, year=2060, scenario="ssp3-7.0")
    median = 90 * MEDIAN_OVER_MEAN * (1 + RATE / 100) ** (warming_in(2060, "ssp3-7.0") - 0.6)
    assert row["lower_mm"] < median < row["upper_mm"]
    assert 7 < row["rate_pct_per_c"] < warming.trend.percent
    assert (row["climate"], row["note"]) == ("2060 ssp3-7.0", "")


def test_the_default_is_the_climate_of_the_records(warming, network):
    row, reference = row_of(warming), warming_in(network[1]["year"]).mean()
    assert (row["climate"], row["climate_factor"]) == ("records", 1)
    assert row["warming_c"] == pytest.approx(reference, abs=0.006)
    assert row_of(warming, warming=reference)["depth_mm"] == pytest.approx(
        row["depth_mm"], rel=1e-4
    )
    assert f"--year {this_year()}" in row["note"]


def test_old_gauges_and_new_ones_are_compared_fairly():
    """The west was gauged before 1975 and the east since. In truth they are alike."""
    stations, maxima = warming_network(1, 20, gauges=150, size=8, years=(1925, 2024), wide=0)
    maxima["depth_mm"] *= 90 / maxima["station"].map(stations.pop("level"))
    west = maxima["station"].map(stations["lon"]) < -51
    maxima = maxima[west == (maxima["year"] < 1975)]
    lat, lon = np.tile(np.linspace(-29, -23, 7), 2), np.repeat([-54, -48], 7)

    def east_over_west(common):
        settings = {"rate": 20, "common": common}
        atlas = regional.fit(study(stations.reset_index(), maxima, climate=settings, **QUICK))
        west, east = atlas.depths(lat, lon, None, "1day", [2]).depth.reshape(2, 7).mean(axis=1)
        return east / west

    assert east_over_west(True) == pytest.approx(1, abs=0.035)
    assert east_over_west(False) > 1.05


def test_a_stored_atlas_keeps_its_climate(warming, tmp_path):
    stored = Atlas.open(warming.save(tmp_path))
    for climate in ({}, {"warming": 3}):
        pd.testing.assert_series_equal(row_of(stored, **climate), row_of(warming, **climate))
    assert stored.trend.percent == warming.trend.percent


def test_lmoments_and_trend_sums_learn_what_the_maxima_do(warming, tmp_path):
    fit_tables(warming)["trend_sums"].to_csv(tmp_path / "sums.csv", index=False)
    atlas = from_lmoments(warming, climate={"sums": tmp_path / "sums.csv"})
    atlas = Atlas.open(atlas.save(tmp_path))
    assert (atlas.trend.lower, atlas.trend.upper) == pytest.approx(
        (warming.trend.lower, warming.trend.upper)
    )
    factor = row_of(warming, year=2020)["climate_factor"]
    assert row_of(atlas, year=2020)["climate_factor"] == factor


def test_lmoments_alone_use_their_years_and_a_published_rate(warming):
    atlas = from_lmoments(warming, drop=["warming_c"])
    assert atlas.trend is None
    assert row_of(atlas)["warming_c"] == row_of(warming)["warming_c"]
    row = row_of(atlas, year=2020)
    assert row["rate_pct_per_c"] == 8
    assert "published rate" in row["note"]
    assert "not known" not in row["note"]
    undated = from_lmoments(warming, drop=["warming_c", "first_year", "last_year"])
    assert "not known" in row_of(undated, year=2020)["note"]


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda sums: sums.drop(columns="sum_xy"), "lacks the columns sum_xy"),
        (lambda sums: sums.assign(sum_xx=-sums["sum_xx"]), "missing or impossible"),
    ],
)
def test_faulty_trend_sums_are_refused(warming, spoil, words):
    with pytest.raises(InputError, match=words):
        from_lmoments(warming, climate={"sums": spoil(fit_tables(warming)["trend_sums"])})


def test_the_sums_of_another_study_are_not_used(warming, network):
    sums = fit_tables(warming)["trend_sums"]
    far = from_lmoments(warming, climate={"sums": sums.assign(lat=sums["lat"] + 20)})
    assert "trend_sums_from_elsewhere" in [notice.code for notice in far.notices]
    assert row_of(far)["rate_pct_per_c"] == 8
    other = sums.assign(sum_xy=-sums["sum_xy"])
    own = regional.fit(study(*network, climate={"sums": other}, **QUICK))
    assert "trend_sums_not_needed" in [notice.code for notice in own.notices]
    assert own.trend.percent == warming.trend.percent


def test_the_user_chooses_the_rate(warming):
    rates = [row_of(warming, year=2020, rate=rate)["rate_pct_per_c"] for rate in ("arr", 5, 0)]
    assert rates == [8, 5, 0]
    assert row_of(warming, year=2020, rate=0)["depth_mm"] == row_of(warming)["depth_mm"]
    with pytest.raises(InputError, match="not a rate"):
        regional.load_study({"data": {"maxima": "a.csv"}, "climate": {"rate": "fast"}})


def test_hourly_records_take_over_from_the_published_rate_when_they_say_enough(warming, network):
    stations, daily = network
    hourly = warming_network(5, 2, gauges=80, years=(1925, 2024), wide=0)[1]
    hourly = hourly.assign(duration="1h", depth_mm=0.4 * hourly["depth_mm"])
    both = regional.fit(study(stations, pd.concat([daily, hourly]), **QUICK))
    learned, published = (
        atlas.idf(*PLACE, None, "1h", [2], year=2020).iloc[0] for atlas in (both, warming)
    )
    assert learned["rate_pct_per_c"] < 8
    assert "published" not in learned["note"]
    assert published["rate_pct_per_c"] == 15
    assert "published" in published["note"]


def test_maps_and_equations_agree_with_the_tables(warming):
    grid = warming.grid("1day", [2, 10], 100, warming=3)
    cell = grid.sel(lat=PLACE[0], lon=PLACE[1], method="nearest")
    place = float(cell["lat"]), float(cell["lon"])
    table = warming.idf(*place, None, "1day", [2, 10], warming=3)
    assert cell["depth"].values.ravel() == pytest.approx(table["depth_mm"], rel=1e-5)
    assert float(cell["rate"]) == pytest.approx(table["rate_pct_per_c"][0], abs=0.051)
    equation = warming.equations(*place, return_periods=[2, 10], warming=3).iloc[0]
    assert float(cell["K"]) == pytest.approx(equation["K"], rel=1e-3)
    assert grid.attrs["climate"] == equation["climate"] == "3 °C"


@pytest.mark.parametrize("saved_again", [False, True])
def test_an_atlas_of_format_1_uses_a_published_rate_and_says_so(saved_again, tmp_path):
    atlas = Atlas.open(FORMAT_1 / "smooth.nc")
    if saved_again:
        atlas = Atlas.open(atlas.save(tmp_path))
    place = atlas.stations["lat"][0], atlas.stations["lon"][0], None, "1day", [10]
    before, after = atlas.idf(*place).iloc[0], atlas.idf(*place, year=2020).iloc[0]
    warmer = warming_in(2020) - warming_in(atlas.findings.network.series("1day")["year"]).mean()
    assert after["depth_mm"] / before["depth_mm"] == pytest.approx(1.08**warmer, rel=1e-3)
    assert "published rate" in after["note"]
    assert "--year" not in before["note"]


def test_a_gauge_study_of_format_1_says_what_it_assumes():
    gauge = read_site(FORMAT_1 / "site.json")
    curves, assumed = gauge.curves, warming_in(2020 - np.arange(gauge.years)).mean()
    assert "--year" not in curves.table("1day", [10])["note"][0]
    row = curves.in_climate(warming=2).table("1day", [10]).iloc[0]
    assert row["climate_factor"] == pytest.approx(1.08 ** (2 - assumed), abs=1e-4)
    assert "published rate" in row["note"]
    assert "taken to end in 2020" in row["note"]


def test_a_catchment_follows_the_climate(warming):
    box = shapely.box(PLACE[1], PLACE[0], PLACE[1] + 0.1, PLACE[0] + 0.1)
    for curves in (
        regional.catchment_curves(warming, box),
        regional.over_area(warming.at(*PLACE), 99),
    ):
        now, later = (one.table("1day", [10]) for one in (curves, curves.in_climate(warming=3)))
        ratio = later["depth_mm"].item() / now["depth_mm"].item()
        assert ratio == pytest.approx(row_of(warming, warming=3)["climate_factor"], rel=1e-3)
        assert ratio == pytest.approx(later["climate_factor"].item(), rel=1e-3)


def test_maps_are_written_for_a_climate_and_say_which(cli, tmp_path):
    shutil.copy(FORMAT_1 / "smooth.nc", tmp_path / "atlas.nc")
    words = ("map", tmp_path, "--resolution-km", 50, "--durations", "1day", "--return-periods", 10)
    found = {}
    for when in ((), ("--warming", 2)):
        result = cli(*words, *when)
        with rasterio.open(tmp_path / "maps/depth_1day_T10.tif") as raster:
            tags = raster.tags()
            found[tags["climate"]] = float(tags["warming_c"]), raster.read(1, masked=True).mean()
    (then, before), (now, after) = found["records"], found["2 °C"]
    assert after / before == pytest.approx(1.08 ** (now - then), rel=1e-3)
    assert "published rate" in result.err


def test_a_gauge_is_scaled_from_the_climate_of_its_own_years(network, cli, tmp_path):
    record = network[1][network[1]["station"] == "G0"]
    record.to_csv(tmp_path / "gauge.csv", index=False)
    out = tmp_path / "out"
    result = cli("site", tmp_path / "gauge.csv", "-o", out, "--distribution", "gev", "--year", 2020)
    written = pd.read_csv(out / "idf.csv").query("duration == '1day' and return_period == 10")
    asked = cli("idf", out, "--durations", "1day", "--return-periods", 10, "--format", "json")
    factor = 1.08 ** (warming_in(2020) - warming_in(record["year"]).mean())
    of_record = json.loads(asked.out)[0]["depth_mm"]
    assert written["depth_mm"].item() == pytest.approx(factor * of_record, rel=1e-3)
    assert "climate of 2020" in result.out
    assert "climate of 2020" in (out / "report.html").read_text("utf-8")


def test_the_report_shows_the_trend_and_the_rate(results):
    page = (results / "report.html").read_text("utf-8")
    trend = Atlas.open(results).trend
    assert f"{trend.lower:+.1f} to {trend.upper:+.1f}" in page
    assert "SSP5-8.5" in page
    assert (results / "figures/trend.png").exists()
