"""Summer time, steps that change, lines with two ends, and short years."""

import numpy as np
import pandas as pd
import pytest

import regional
from regional import InputError
from tests.io.written import codes, maxima, saved, storms, wettest, yearly
from tests.synthetic import daily_rain


@pytest.fixture
def csv(tmp_path):
    return tmp_path / "a.csv"


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(
    ("zone", "step", "hours_ahead"),
    [("America/Sao_Paulo", "1h", -3), ("Europe/Vienna", "15min", 1), ("America/Denver", "1h", -7)],
)
def test_storms_across_both_changes_of_summer_time_stay_whole(csv, zone, step, hours_ahead, order):
    rain = storms(step, "2016-01-01", "2017-12-31 23:59")
    local = (rain.index - pd.Timedelta(hours=hours_ahead)).tz_localize("UTC").tz_convert(zone)
    local = local.tz_localize(None)
    jumps = np.diff(local) - pd.Timedelta(step).to_numpy()
    back, forward = (
        np.flatnonzero(jumps < np.timedelta64(0)),
        np.flatnonzero(jumps > np.timedelta64(0)),
    )
    for change in (back[0], forward[-1]):
        rain.iloc[change - 1 : change + 3] = 41, 42, 43, 44
    saved(csv, {"time": local[::order], "rain_mm": rain.to_numpy()[::order]})
    for window in ("1h", "2h", "4h", "24h"):
        assert maxima(csv, window) == wettest(rain, window)
    assert "summer_time" in codes(csv)


def test_two_depths_at_any_other_hour_are_refused_at_the_time_in_the_file(csv):
    rain = storms()
    saved(csv, pd.concat([rain, rain[["2021-06-09 14:00"]] + 1]).reset_index())
    with pytest.raises(InputError, match="two different depths at 2021-06-09T14:00"):
        maxima(csv, stamps="end")


def test_a_time_off_the_step_is_named_even_if_it_is_the_first(csv):
    rain = storms().rename({pd.Timestamp("2021-01-01"): pd.Timestamp("2021-01-01 00:07")})
    with pytest.raises(InputError, match="2021-01-01T00:07"):
        maxima(saved(csv, rain.reset_index()), stamps="end")


FINE = storms("5min", "2020-01-01", "2021-12-31 23:59")


def logged(steps, stamps="start"):
    """Each year of the record on its own step."""
    label = "left" if stamps == "start" else "right"
    years = zip(("2020", "2021"), steps, strict=True)
    return [FINE[year].resample(step, label=label).sum().round(1) for year, step in years]


@pytest.mark.parametrize("stamps", ["start", "end"])
@pytest.mark.parametrize("steps", [("1h", "10min"), ("5min", "15min"), ("15min", "10min")])
def test_a_logger_that_changes_its_step(csv, steps, stamps):
    saved(csv, pd.concat(logged(steps, stamps)).reset_index())
    rain = pd.concat(logged(steps))
    for window in ("1h", "24h"):
        assert maxima(csv, window, stamps=stamps) == wettest(rain, window)
    (series,), notices = regional.read_records(csv, regional.Dialect(stamps=stamps))
    assert "changes at 2021-01-01T00:00" in notices[0]
    assert np.nansum(series.depth) == pytest.approx(FINE.sum())


def test_each_step_gives_only_its_durations_and_has_its_own_correction(tmp_path):
    for number, year in enumerate(logged(("1h", "10min"))):
        saved(tmp_path / f"{number}.csv", year.reset_index().assign(station="A"))
    records = regional.read_records(tmp_path).series
    table = regional.annual_maxima(records, "30min,1h", regional.Rules(correction="weiss"))
    factors = table[table["complete"]].set_index(["year", "duration"])["factor"].to_dict()
    expected = {(2020, "1h"): 8 / 7, (2021, "1h"): 48 / 47, (2021, "30min"): 24 / 23}
    assert factors == pytest.approx(expected)


def test_days_that_give_way_to_hours_are_refused_where_they_do(csv):
    saved(csv, pd.concat(logged(("1D", "1h"))).reset_index())
    with pytest.raises(InputError, match="changes at 2021-01-01T00:00"):
        maxima(csv)


def runs_of(rain, equal):
    """A line for each run of steps that are `equal` to the one before."""
    groups = rain.reset_index().groupby((~equal).cumsum().to_numpy())
    return groups.agg(start=("time", "first"), end=("time", "last"), rain=("rain_mm", "first"))


def test_dwds_runs_of_equal_minutes(csv):
    rain = storms("1min")
    table = runs_of(rain, rain == rain.shift()).assign(id=1, qn=3)[
        ["id", "start", "end", "qn", "rain"]
    ]
    titles = ["STATIONS_ID", "MESS_DATUM_BEGINN", "MESS_DATUM_ENDE", "QN", "RS_01"]
    saved(csv, table.set_axis(titles, axis=1), sep=";", date_format="%Y%m%d%H%M")
    assert maxima(csv, "10min") == wettest(rain, "10min")


def test_dry_spells_on_one_line_each(csv):
    rain = storms("10min")
    table = runs_of(rain, (rain == 0) & (rain.shift() == 0))
    saved(csv, table.assign(end=table["end"] + pd.Timedelta("10min")))
    assert maxima(csv, "20min") == wettest(rain, "20min")


def test_hours_with_two_ends_are_not_stretched_over_the_time_between_them(csv):
    rain = storms()[::3]
    saved(csv, {"start": rain.index, "end": rain.index + pd.Timedelta("1h"), "rain": rain})
    (series,) = regional.read_records(csv).series
    assert (series.step_min, np.isnan(series.depth).mean()) == (60, pytest.approx(2 / 3, abs=0.01))


@pytest.mark.parametrize("pattern", ["%d-%b-%y", "%d/%m/%y", "%m/%d/%y", "%y-%m-%d", "%d%b%y"])
@pytest.mark.parametrize("years", [(1942, 1944), (1998, 2001)])
def test_years_without_a_century(csv, pattern, years):
    days = pd.date_range(f"{years[0]}-01-01", f"{years[1]}-12-31")
    rain = pd.Series(daily_rain(5, 1).to_numpy()[: len(days)], days)
    saved(csv, {"date": days, "rain_mm": rain}, date_format=pattern)
    (series,), notices = regional.read_records(csv)
    assert series.start == days[0]
    np.testing.assert_array_equal(series.depth, rain)
    assert f"{years[0]} to {years[1]}" in notices[0]


def test_a_record_that_runs_through_this_years_digits_is_of_the_last_century(csv):
    first = pd.Timestamp.now().year - 101
    days = pd.date_range(f"{first}-01-01", periods=1096)
    rain = pd.Series(daily_rain(5, 1).to_numpy()[:1096], days)
    saved(csv, {"date": days, "rain_mm": rain}, date_format="%d-%b-%y")
    assert regional.read_records(csv).series[0].start == days[0]
    assert maxima(csv) == yearly(rain)[:3]


def test_an_hour_in_another_zone_than_utc_is_local(csv):
    rain = storms()
    saved(csv, {"Data": rain.index.date, "Hora (UTC-3)": rain.index.hour, "mm": rain})
    assert not regional.read_records(csv).series[0].utc


def test_a_line_of_several_days_is_a_total(csv):
    rain = daily_rain(3, 1)
    table = pd.DataFrame({"from": rain.index, "to": rain.index + pd.Timedelta("1D"), "mm": rain})
    table.iloc[50, 1:] = rain.index[53], 280
    saved(csv, table.drop(rain.index[51:53]))
    assert maxima(csv) == yearly(rain.drop(rain.index[50:53]))
    assert maxima(csv, "3day")[0] == 280


def test_a_date_with_its_time_goes_before_the_date_alone(csv):
    rain = storms()
    saved(csv, {"dateTime": rain.index, "date": rain.index.date, "rain_mm": rain})
    assert maxima(csv, "1h") == wettest(rain, "1h")
