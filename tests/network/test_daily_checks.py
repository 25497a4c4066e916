import numpy as np
import pandas as pd
import pytest

import regional
from regional.network.loading import load
from regional.network.worth_checking import worth_checking
from tests.synthetic import daily_rain


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    """Six gauges under the same storms, each with its own fault or none."""
    folder, storms, rng = tmp_path_factory.mktemp("daily"), daily_rain(12), np.random.default_rng(1)
    rain = pd.DataFrame({code: storms * rng.lognormal(0, 0.2, len(storms)) for code in "ABCDEF"})
    total = rain.loc["1985-03", "A"].sum()
    rain.loc["1985-03", "A"], rain.loc["1985-03-31", "A"] = 0, total
    rain.loc["1987", "B"] = np.roll(rain.loc["1987", "B"], 1)
    rain.loc["1989-06-10", "C"] = 230  # a real storm, among other wet days
    rain.loc["1990-01":"1990-09", "D"], rain.loc["1990-11-05", "D"] = np.nan, 200
    rain.round(1).rename_axis("date").melt(
        ignore_index=False, var_name="station", value_name="depth_mm"
    ).to_csv(folder / "rain.csv")
    places = {"station": list("ABCDEF"), "name": "Gauge", "lat": -5 + np.arange(6) / 20, "lon": -39}
    return {"series": folder / "rain.csv", "stations": pd.DataFrame(places)}, total


def loaded(files, **screening):
    return load(regional.load_study({"data": files[0], "screening": screening}))


def maximum(found, station, year):
    rows = found.network.series("1day").set_index(["station", "year"])
    return rows["depth_mm"].get((station, year))


def test_a_months_total_and_shifted_dates_are_found_and_a_real_storm_is_kept(files):
    found = loaded(files)
    log = found.screening.query("check in ['accumulated', 'shifted dates'] and duration != '2day'")
    rows = log.query("duration in ['1day', '']")[["station", "check", "action", "date"]]
    assert rows.to_numpy().tolist() == [
        ["A", "accumulated", "replaced", "1985-03-31"],
        ["B", "shifted dates", "flagged", ""],
    ]
    assert log["reason"].iloc[-1].values == {"years": "1987", "days": -1}
    assert maximum(found, "A", 1985) < 0.8 * files[1]
    assert maximum(found, "C", 1989) == 230


@pytest.mark.parametrize("screening", [{"keep": ["A:1985"]}, {"automatic": False}])
def test_the_user_can_keep_the_reading(files, screening):
    assert maximum(loaded(files, **screening), "A", 1985) == pytest.approx(files[1], abs=0.1)


def test_every_large_value_that_is_dropped_is_named_and_the_counts_agree(files):
    found = loaded(files)
    notices = {notice.code: notice for notice in found.notices}
    assert maximum(found, "D", 1990) is None
    assert "D in 1990, 200.0 mm in 1day" in notices["large_values_left_out"]
    assert "A in 1985" in notices["totals_set_aside"]
    told = [
        notices[code].values["count"]
        for code in notices.keys() & {"years_with_gaps", "maxima_left_out"}
    ]
    assert sum(told) == (found.screening["action"] == "excluded").sum()
    first = worth_checking(found.screening, found.network)
    assert {"1985-03-31", "1990-11-05"} <= set(first["date"])
