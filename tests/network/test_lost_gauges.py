"""A gauge that the study leaves out for its gaps is named, with a remedy that works."""

import pandas as pd

import regional
from tests.synthetic import World, daily_rain, hidroweb


def test_a_gauge_without_a_complete_year_is_named_and_can_be_kept(tmp_path):
    stations, maxima = World().network(12)
    stations = pd.concat([stations, stations[:1].assign(station="77", lat=stations["lat"].mean())])
    (tmp_path / "a.csv").write_text(hidroweb(daily_rain()[:150], "77"), "latin-1")
    data = {"stations": stations, "maxima": maxima, "series": [tmp_path / "a.csv"]}
    study = {"data": data | {"durations": ["1day"]}, "growth": {"method": "regions"}}

    notices = {notice.code: notice for notice in regional.fit(study).notices}
    assert "77" in notices["gauges_without_a_year"]
    assert "gauges_left_out" not in notices

    kept = regional.fit(study | {"screening": {"keep": ["77:1981"]}})
    assert "gauges_without_a_year" not in {notice.code for notice in kept.notices}
