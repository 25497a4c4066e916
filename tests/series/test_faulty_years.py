"""Recorders that stick, among daily gauges in a mild climate; twins; and odd positions."""

import numpy as np
import pandas as pd
import pytest

import regional
from regional.network.quality_control import screen_values, screening_notices
from regional.settings.sections import ScreeningSettings

HOURS = np.array([1, 2, 4, 8, 16, 24, 48, 72, 120])
DAYS = np.array([1, 2, 3, 5])
YEARS = range(1990, 2020)


def usual(hours):
    return 45 * (hours / 24) ** 0.33


def network(seed=0):
    """40 daily gauges, D0 to D39, and 6 recorders, R0 to R5, within 50 km."""
    rng, rows = np.random.default_rng(seed), []
    codes = [f"D{n}" for n in range(40)] + [f"R{n}" for n in range(6)]
    for year in YEARS:
        common = rng.gumbel()
        for code in codes:
            growth = 0.9 + 0.1 * common + 0.17 * rng.gumbel()
            if code.startswith("D"):
                rows += [(code, year, f"{d}day", 0.9 * growth * usual(24 * d)) for d in DAYS]
            else:
                rows += [(code, year, f"{h}h", growth * usual(h)) for h in HOURS]
    lat, lon = rng.uniform(0, 0.4, (2, len(codes)))
    stations = pd.DataFrame({"station": codes, "lat": 51 + lat, "lon": 7 + lon})
    return stations, pd.DataFrame(rows, columns=["station", "year", "duration", "depth_mm"]).round(
        1
    )


def plant(maxima, station, year, depths):
    rows = (maxima["station"] == station) & (maxima["year"] == year)
    maxima.loc[rows, "depth_mm"] = np.maximum(maxima["depth_mm"][rows], depths).round(1)


def left_out(maxima, stations):
    """The number of values that are excluded in each year of each gauge."""
    kept = regional.screen(maxima, stations)[0]
    lost = maxima.merge(kept, "left", indicator=True).query("_merge == 'left_only'")
    return lost.groupby(["station", "year"]).size().to_dict()


def warnings(maxima, stations):
    kept, log = regional.screen(maxima, stations)
    return {notice.code: notice for notice in screening_notices(log, kept)}


@pytest.mark.parametrize("seed", range(3))
def test_a_sound_network_loses_nothing(seed):
    stations, maxima = network(seed)
    assert left_out(maxima, stations) == {}
    assert warnings(maxima, stations) == {}


FAULTS = {
    "stuck for five days": 3 * HOURS,
    "stuck for a day": 8 * HOURS.clip(max=24),
    "stuck under real rain": 3 * HOURS + usual(HOURS),
    "stuck now and then": 409 * (HOURS / 24) ** np.where(HOURS < 24, 0.7, 0.404),
    "wet for days": 420 * (HOURS / 120) ** 0.7,
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_faulty_year_goes_at_every_duration_though_another_recorder_shares_it(fault):
    stations, maxima = network()
    for code in ("R0", "R1"):
        plant(maxima, code, 2005, FAULTS[fault])
    assert left_out(maxima, stations) == {("R0", 2005): 9, ("R1", 2005): 9}
    assert "R0:2005" in warnings(maxima, stations)["faulty_years"]


def test_a_stuck_sensor_is_seen_without_neighbours():
    maxima = network()[1].query("station == 'R0'").copy()
    plant(maxima, "R0", 2005, 3 * HOURS)
    assert left_out(maxima, None) == {("R0", 2005): 9}


@pytest.mark.parametrize(
    "storm",
    [
        [80, 125, 160, 200, 230, 240, 245, 250, 260],
        [60, 100, 150, 190, 210, 220, 230, 235, 250],
        3.5 * usual(HOURS),
    ],
)
def test_a_real_lonely_storm_stays(storm):
    stations, maxima = network()
    plant(maxima, "R0", 2005, storm)
    assert left_out(maxima, stations) == {}


def test_days_of_steady_rain_stay_if_the_daily_gauges_had_them():
    stations, maxima = network()
    plant(maxima, "R0", 2005, 400 * (HOURS / 120) ** 0.88)
    assert left_out(maxima, stations) == {("R0", 2005): 9}
    for code in ("D0", "D1"):
        plant(maxima, code, 2005, [110, 170, 230, 320])
    assert left_out(maxima, stations) == {}


def test_one_mistyped_depth_spoils_no_other():
    stations, maxima = network()
    plant(maxima, "R0", 2005, 5000 * (HOURS == 4))
    assert left_out(maxima, stations) == {("R0", 2005): 1}


def test_a_gauge_with_several_faulty_years_is_distrusted_in_the_rest():
    stations, maxima = network()
    for code in ("R0", "R1"):
        plant(maxima, code, 2010, 3.3 * usual(HOURS))
    for year in (1995, 2000):
        plant(maxima, "R0", year, 30 * HOURS)
    assert set(left_out(maxima, stations)) == {("R0", 1995), ("R0", 2000), ("R0", 2010)}
    assert warnings(maxima, stations)["suspect_gauges"].values["stations"] == "R0"


@pytest.mark.parametrize("republished", [lambda mm: mm, np.round, lambda mm: (1.13 * mm).round(1)])
def test_one_gauge_under_two_codes_counts_once(republished):
    stations, maxima = network()
    twin = maxima.query("station == 'D0' and year >= 2008").assign(station="X")
    twin["depth_mm"] = republished(twin["depth_mm"])
    later = twin.query("year == 2008").assign(year=2020, depth_mm=[50, 60, 70, 80])
    stations.loc[len(stations)] = ["X", stations["lat"][0] + 0.018, stations["lon"][0]]
    maxima = pd.concat([maxima, twin, later], ignore_index=True)
    assert left_out(maxima, stations) == {("X", year): 4 for year in range(2008, 2020)}
    assert "D0 = X" in warnings(maxima, stations)["twin_gauges"]
    rules = ScreeningSettings(exclude=["D0"])
    kept = screen_values(maxima, stations.set_index("station"), rules)[0]
    assert (kept["station"] == "X").sum() == len(twin) + len(later)


def test_gauges_at_one_position_are_named():
    stations, maxima = network()
    stations.loc[:11, ["lat", "lon"]] = 51.2, 7.2
    assert warnings(maxima, stations)["gauges_at_one_place"].values["count"] == 12


@pytest.mark.parametrize(("gauges", "far"), [(46, 1), (46, 2), (5, 1), (4, 1)])
def test_gauges_far_from_the_rest_are_named(gauges, far):
    stations, maxima = network()
    stations = stations[:gauges].copy()
    stations.loc[: far - 1, "lat"] -= 25
    notice = warnings(maxima[maxima["station"].isin(stations["station"])], stations)[
        "gauges_far_away"
    ]
    assert notice.values["stations"] == ", ".join(stations["station"][:far])


@pytest.mark.parametrize("name", ["canada", "parana"])
def test_real_networks_have_no_faulty_year(shared, name):
    folder = shared / "data/networks" / name
    maxima = regional.read_maxima(folder / "maxima.csv")[0]
    log = regional.screen(maxima, regional.read_stations(folder / "stations.csv")[0])[1]
    assert "faulty year" not in set(log["check"])
