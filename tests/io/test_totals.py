"""Counters, moving sums and tips; and the advice that a refusal gives."""

import re

import numpy as np
import pandas as pd
import pytest

import regional
from regional import InputError
from tests.io.written import codes, maxima, saved, storms, wettest, yearly
from tests.synthetic import daily_rain

RAIN = storms()
DAYS = daily_rain(3, 1)
DRY = RAIN.index[(RAIN.rolling(24, center=True).sum() == 0)][3000]


@pytest.fixture
def csv(tmp_path):
    return tmp_path / "a.csv"


def record(path, values, title="rain_mm"):
    return saved(path, values.round(3).rename(title).rename_axis("time").reset_index())


def at(total, hours, change):
    rows = slice(DRY, DRY + pd.Timedelta(hours=hours - 1))
    total[rows] = change(total[rows])
    return total


@pytest.mark.parametrize(
    ("hours", "change", "code"),
    [
        (1, lambda total: total - 0.1, "counter_jitter"),
        (5, lambda total: total - 0.6, "counter_jitter"),
        (1, lambda total: total * 0, "counter_dropouts"),
        (6, lambda total: total * 0, "counter_dropouts"),
        (2, lambda total: total - 70, "counter_dropouts"),
        (1, lambda total: total + 150, "counter_spikes"),
        (3, lambda total: total * 0 + 6553.5, "counter_spikes"),
        (9000, lambda total: total - total.iloc[0], "counter_resets"),
        (9000, lambda total: total - total.iloc[0] + 120, "counter_shifts"),
        (9000, lambda total: total - 40, "counter_shifts"),
    ],
)
def test_each_fall_of_a_counter_is_named_and_adds_no_rain(csv, hours, change, code):
    record(csv, at(RAIN.cumsum(), hours, change))
    (series,), notices = regional.read_records(csv, regional.Dialect(totals="running"))
    assert np.nansum(series.depth) == pytest.approx(RAIN.sum())
    assert np.nanmax(series.depth) == pytest.approx(RAIN.max())
    (notice,) = (one for one in notices if one.code.startswith("counter"))
    assert (notice.code, notice.values["times"]) == (code, f"{DRY:%Y-%m-%dT%H:%M}")


def test_two_spikes_of_one_height_are_not_a_dropout_between_them(csv):
    total = RAIN.cumsum()
    total.iloc[[4000, 4010]] = 5000
    assert "counter_dropouts" not in codes(record(csv, total), totals="running")
    assert maxima(csv, "24h", totals="running") == wettest(RAIN, "24h")


def test_what_a_counter_gains_in_a_dropout_counts_only_in_windows_that_hold_it(csv):
    rain = RAIN.copy()
    rain[DRY : DRY + pd.Timedelta("3h")] = 60
    record(csv, at(rain.cumsum(), 3, lambda total: total * 0))
    assert maxima(csv, "1h", totals="running") == wettest(RAIN, "1h")
    assert maxima(csv, "4h", totals="running") == pytest.approx([240])


def test_a_daily_reset_is_seen_even_where_the_new_day_passes_the_old(csv):
    rain = RAIN.copy()
    midnight = DRY.ceil("D")
    rain[[midnight - pd.Timedelta("2h"), midnight]] = 4, 90
    record(csv, rain.groupby(rain.index.date).cumsum())
    assert maxima(csv, "1h", totals="running") == pytest.approx([90])


def test_a_weighing_gauges_noise_is_not_rain(csv):
    noise = np.random.default_rng(0).normal(0, 0.04, len(RAIN))
    record(csv, 100 + RAIN.cumsum() + noise)
    with pytest.raises(InputError, match="running total"):
        maxima(csv)
    found = maxima(csv, "24h", totals="running")
    assert found == pytest.approx([RAIN.rolling(24).sum().max()], abs=0.3)


def following(path, duration):
    """The maxima once the options that the refusal offers are set."""
    with pytest.raises(InputError) as refusal:
        maxima(path, duration)
    (offered,) = re.findall(r"--(totals|units) ([\w/]+)", refusal.value.remedy)
    return maxima(path, duration, **dict([offered]), force_units="force" in refusal.value.remedy)


SUMS = {
    "for ever": lambda rain: rain.cumsum(),
    "by day": lambda rain: rain.groupby(rain.index.date).cumsum(),
    "from 9 h": lambda rain: rain.groupby((rain.index - pd.Timedelta("9h")).date).cumsum(),
    "by month": lambda rain: rain.groupby(rain.index.month).cumsum(),
    "last 2 h": lambda rain: rain.rolling("2h").sum(),
    "last 3 h": lambda rain: rain.rolling("3h").sum(),
    "last 24 h": lambda rain: rain.rolling("24h").sum(),
    "last 7 days": lambda rain: rain.rolling("7D").sum(),
}


@pytest.mark.parametrize("title", ["rain_mm", "daily_rain", "Chuva 24h (mm)", "P7"])
@pytest.mark.parametrize("kind", SUMS)
def test_the_advice_on_a_sum_leads_to_the_right_number(csv, kind, title):
    record(csv, SUMS[kind](RAIN), title)
    assert following(csv, "6h") == wettest(RAIN, "6h")


@pytest.mark.parametrize("kind", ["by day", "last 3 h"])
def test_sums_of_ten_minutes_newest_first(csv, kind):
    rain = storms("10min", seed=3)
    record(csv, SUMS[kind](rain)[::-1])
    assert following(csv, "30min") == wettest(rain, "30min")


def test_a_moving_sum_of_days(csv):
    rain = DAYS.mask(DAYS.index < DAYS.index[5], 0)
    record(csv, rain.rolling(3, min_periods=1).sum())
    assert following(csv, "1day") == pytest.approx(yearly(rain))


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("step", ["5min", "1h"])
def test_plain_rain_is_taken_for_no_sum(csv, step, seed):
    rain = storms(step, seed=seed)
    assert maxima(record(csv, rain), "1h") == wettest(rain, "1h")


def test_a_title_of_another_duration_over_plain_rain(csv):
    assert following(record(csv, RAIN, "daily_rain"), "1h") == wettest(RAIN, "1h")


@pytest.mark.parametrize(("factor", "digits"), [(10, 0), (1 / 25.4, 6), (1 / 1000, 6)])
def test_the_advice_on_a_unit_leads_to_the_right_number(csv, factor, digits):
    saved(csv, {"date": DAYS.index, "rain": (DAYS * factor).round(digits)})
    assert following(csv, "1day") == pytest.approx(yearly(DAYS), abs=0.01)


@pytest.mark.parametrize(
    ("values", "title"),
    [
        (RAIN.groupby(RAIN.index.date).transform("sum"), "rain_mm"),
        (RAIN[::3], "rain 1h (mm)"),
        (DAYS * 30.01, "rain"),
    ],
)
def test_no_option_is_offered_where_none_gives_the_right_number(csv, values, title):
    with pytest.raises(InputError) as refusal:
        maxima(record(csv, values, title), "24h")
    assert "--" not in refusal.value.remedy


@pytest.mark.parametrize(("kind", "totals"), [("last 24 h", "running"), ("by day", "moving")])
def test_a_setting_that_the_values_contradict_is_refused(csv, kind, totals):
    with pytest.raises(InputError, match="look like"):
        maxima(record(csv, SUMS[kind](RAIN)), totals=totals)
    assert "totals_doubted" in codes(csv, totals="step", units="mm")
    with pytest.raises(InputError, match="no sums"):
        maxima(record(csv, RAIN), totals=totals)


def test_each_steps_rain_goes_before_the_sums_beside_it(csv):
    sums = {"Rain total": RAIN.cumsum(), "Precipitation": RAIN.rolling("24h").sum()}
    saved(csv, pd.DataFrame(sums | {"Rain": RAIN}).round(1).reset_index())
    assert maxima(csv, "1h") == wettest(RAIN, "1h")


def test_naming_a_column_does_not_make_it_rain(csv):
    saved(csv, {"date": DAYS.index, "x1": 20 + DAYS / 10})
    with pytest.raises(InputError, match="never dry"):
        maxima(csv, rain_columns="x1")


MINUTES = storms("1min", seed=2)
TIPS = MINUTES.index.repeat((MINUTES / 0.2).round().astype(int))


@pytest.mark.parametrize(
    "columns",
    [
        {},
        {"Event": np.arange(len(TIPS)) + 1},
        {"Basculadas": np.arange(len(TIPS)) % 500 + 1},
        {"Chuva (mm)": 0.2},
        {"Rain": (0.2 * np.arange(1, len(TIPS) + 1)).round(1)},
    ],
)
def test_a_list_of_tips_needs_the_size_of_one(csv, columns):
    saved(csv, {"Date Time, GMT-03:00": TIPS} | columns)
    with pytest.raises(InputError, match="--tip"):
        maxima(csv)
    assert maxima(csv, "10min", tip=0.2) == wettest(MINUTES, "10min")


def test_tips_between_a_loggers_temperatures(cli, csv):
    tips = pd.DataFrame({"Event, units (LGR S/N: 1)": np.arange(len(TIPS)) + 1}, TIPS)
    table = pd.concat([pd.DataFrame({"Temp, °C": 20.5}, RAIN.index), tips]).sort_index(
        kind="stable"
    )
    table = table.rename_axis("Date Time, GMT-03:00").reset_index()
    table.insert(0, "#", table.index + 1)
    saved(csv, table, "Plot Title: A\n", date_format="%m/%d/%y %I:%M:%S %p")
    depth = cli("maxima", csv, "--tip", 0.2, "--durations", "1h").out.split(",")[-1]
    assert [float(depth)] == wettest(MINUTES, "1h")


def test_tips_counted_in_each_step(csv):
    record(csv, RAIN / 0.2, "Rain (tips)")
    with pytest.raises(InputError, match="--tip"):
        maxima(csv)
    assert maxima(csv, "1h", tip=0.2) == wettest(RAIN, "1h")


def test_a_weather_station_that_gives_only_sums(csv):
    titles = {"Hourly Rain": "last 2 h", "Daily Rain": "by day", "Yearly Rain": "for ever"}
    saved(
        csv,
        pd.DataFrame({t: SUMS[kind](RAIN) for t, kind in titles.items()}).round(1).reset_index(),
    )
    assert following(csv, "6h") == wettest(RAIN, "6h")


def test_a_spike_just_as_a_counter_restarts(csv):
    total = SUMS["by day"](RAIN)
    total[DRY.ceil("D")] += 150
    assert maxima(record(csv, total), "1h", totals="running") == wettest(RAIN, "1h")
