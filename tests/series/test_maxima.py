from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import regional
from regional import InputError, Rules
from regional.series.time_series import regular, with_totals
from tests.synthetic import daily_rain


def series(rain, step=1440):
    return regular("A", rain.index.to_numpy(), rain.to_numpy(), step)


def maxima(record, duration, **rules):
    table = regional.annual_maxima([record], [duration], Rules(**rules))
    return table[table["complete"]].set_index("year")["depth_mm"]


@pytest.mark.parametrize("seed", range(12))
def test_maxima_equal_rolling_sums_within_each_year(seed):
    rng = np.random.default_rng(seed)
    days, month = int(rng.integers(1, 8)), int(rng.integers(1, 13))
    rain = daily_rain(5, seed).where(lambda x: rng.random(len(x)) > 0.03)
    years = rain.groupby(rain.index.year - (rain.index.month < month))
    expected = years.apply(lambda x: x.fillna(0).rolling(days).sum().max())[years.count() >= 329]
    found = maxima(series(rain), f"{days}day", year_start=month)
    assert found[expected.index].tolist() == pytest.approx(expected.tolist())


def test_a_gap_is_not_dry_and_the_named_rules_differ():
    rain = daily_rain(2)
    rain["1981-03-01":"1981-03-20"] = np.nan
    kept = {
        rule: list(maxima(series(rain), "1day", completeness=rule).index)
        for rule in ("year", "basso", "month", "wmo", "complete")
    }
    assert kept == {
        "year": [1981, 1982],
        "basso": [1981, 1982],
        "month": [1982],
        "wmo": [1982],
        "complete": [1982],
    }


def test_the_year_starts_in_the_driest_month():
    rain = daily_rain(4).where(lambda x: x.index.month != 8, 0)
    assert maxima(series(rain), "2day", year_start="auto").equals(
        maxima(series(rain), "2day", year_start=8)
    )


def test_an_accumulated_reading_is_no_one_day_maximum():
    rain = daily_rain(1).clip(upper=50)
    rain["1981-05-01":"1981-05-03"] = [np.nan, np.nan, 300]
    record = with_totals(series(rain), np.array(["1981-05-03"], "M8[m]"))
    assert [maxima(record, d)[1981] for d in ("1day", "3day")] == [50, 300]


def hourly():
    rain = pd.Series(0.0, pd.date_range("2001-01-01", "2001-12-31 23:00", freq="h"))
    rain["2001-06-01 08:00":"2001-06-01 11:00"] = [5, 10, 20, 4]
    return replace(series(rain, 60), utc=True, utc_offset=-3)


def test_the_reading_day_ends_at_seven_local_time():
    assert [maxima(hourly(), d)[2001] for d in ("24h", "1day")] == [39, 24]
    assert sorted(np.nan_to_num(hourly().to_daily().depth))[-2:] == [15, 24]


def test_the_sliding_correction_is_explicit_and_recorded():
    table = regional.annual_maxima([hourly()], ["1h", "1day"], Rules(correction="weiss"))
    assert table["factor"].tolist() == pytest.approx([8 / 7, 1])
    assert table["depth_mm"][0] == pytest.approx(20 * 8 / 7, abs=1e-3)


@pytest.mark.parametrize(
    ("duration", "cause"), [("30min", "shorter than"), ("90min", "not a multiple")]
)
def test_a_duration_that_the_step_cannot_give_is_refused(duration, cause):
    with pytest.raises(InputError, match=cause):
        maxima(hourly(), duration)


def test_daily_readings_are_not_passed_off_as_24h():
    with pytest.raises(InputError, match="do not give the sliding 24h"):
        maxima(series(daily_rain(1)), "24h")


def test_six_dry_hours_part_events_and_each_gives_one_peak():
    record = hourly()
    record.depth[[1000, 1006, 1013, 5000]] = 30, 28, 26, 12
    assert regional.partial_series(record, "1h").table["depth_mm"].tolist() == [30, 26]
    by_rate = regional.partial_series(record, "1h", per_year=3)
    assert (by_rate.threshold, by_rate.rate) == (20, 3)


def test_goerlitz(shared):
    folder = shared / "data/world/goerlitz"
    expected = regional.read_maxima(folder / "maxima.csv")[0]
    records = regional.read_records(folder / "series_5min.csv.gz").series
    found = regional.annual_maxima(
        records, list(expected["duration"].unique()), Rules(max_missing=1)
    )
    both = expected.merge(found, on=["year", "duration"])
    assert len(both) == 360
    assert (both["depth_mm_x"] - both["depth_mm_y"]).abs().max() < 0.01


def test_ceara(shared):
    folder = shared / "data/brazil/ceara_daily"
    expected = pd.read_csv(folder / "annual_maxima.csv", dtype={"station": str}).dropna(
        subset="max_1day_mm"
    )
    found = regional.annual_maxima(regional.read_records(folder / "postos.zip").series, ["1day"])
    both = expected.merge(found, how="left", on=["station", "year"])
    assert both["depth_mm"].tolist() == pytest.approx(both["max_1day_mm"].tolist())
