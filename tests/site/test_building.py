import numpy as np
import pandas as pd
import pytest

import regional
from regional.atlas.examples import example_folder
from tests.synthetic import World, daily_rain, hidroweb


@pytest.mark.parametrize(
    "site",
    [
        {},
        {"series": "partial", "per_year": 3},
        {"series": "partial", "distribution": "exponential"},
    ],
)
def test_annual_and_partial_series_find_the_true_depth(tmp_path, site):
    (tmp_path / "a.csv").write_text(hidroweb(daily_rain(80)), "latin-1")
    (found,) = regional.study_sites(
        {"data": {"series": tmp_path / "a.csv"}, "site": site | {"atlas": "none"}}
    )
    row = found.curves.table("1day", 10).iloc[0]
    truth = 14 * np.log(365.25 / 3 / -np.log(0.9))
    assert row["depth_mm"] == pytest.approx(truth, rel=0.06)
    assert row["lower_mm"] < truth < row["upper_mm"]
    assert ("cunnane" in set(found.tests["test"])) == bool(site)
    # The classical procedures have CETESB's ratio. The default is near the median of Brazil's.
    expected = pytest.approx([0.42] * 6) if site else pytest.approx([0.509] * 6, rel=0.03)
    assert found.ratios.loc["1h"].tolist() == expected
    assert "over 240 years" in found.curves.table("1day", 500)["note"][0]


@pytest.mark.slow
def test_a_gauges_interval_holds_the_truth_about_nine_times_in_ten(monkeypatch):
    monkeypatch.setattr("regional.site.fitting.BY_LMOMENTS", [])  # they are only listed
    world = World()
    stations, maxima = world.network(150, (40, 40), correlation=0)
    truth, held = (
        world.depth(stations["lat"].to_numpy(), stations["lon"].to_numpy(), [0.9])[:, 0],
        [],
    )
    for depth, (_, rows) in zip(truth, maxima.groupby("station"), strict=True):
        row = regional.study_sites({"data": {"maxima": rows}})[0].curves.table("1day", 10).iloc[0]
        held.append(row["lower_mm"] < depth < row["upper_mm"])
    assert np.mean(held) == pytest.approx(0.9, abs=0.06)


def test_cariri_gives_fechines_intensities(shared):
    expected = pd.read_csv(shared / "reference/published/fechine_isozone_intensities.csv")
    sites = regional.study_sites(example_folder("cariri") / "study.toml")
    found = pd.concat(site.idf.assign(station=site.model.station) for site in sites)
    found = found.assign(
        duration_min=found["duration"].str[:-3].astype(int), return_period_yr=found["return_period"]
    ).merge(expected)
    assert len(found) == 288
    assert (found["intensity_mm_h"] / 60).tolist() == pytest.approx(
        found["intensity_mm_per_min"].tolist(), rel=0.02
    )
    assert [site.equation.segments[0].parameters["b"] for site in sites] == pytest.approx(
        [10.24] * 3, abs=0.6
    )
