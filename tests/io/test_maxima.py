import numpy as np
import pandas as pd
import pytest

import regional
from regional import Dialect, InputError
from regional.io.intensities import read_intensities
from tests.io.written import LANGUAGES, saved

PEAK = (40 + 10 * np.random.default_rng(0).gumbel(size=20)).round(1)
YEARS = {"Ano": range(1990, 2010)}


@pytest.mark.parametrize(
    "titles",
    [
        ("10 mins", "1 hr", "24 hrs"),
        ("10'", "1h00", "24 Std"),
        ("P10min", "1 heure", "max24h"),
        ("10", "60", "1440"),
    ],
)
def test_durations_are_read_however_they_are_spelled(tmp_path, titles):
    table = YEARS | {
        title: PEAK * share for title, share in zip(titles, (0.4, 1, 2.5), strict=True)
    }
    path = saved(tmp_path / "a.csv", table, below="Média,1,2,3\nDesvio padrão,1,2,3\n")
    found = regional.read_maxima(path)[0].groupby("duration")["depth_mm"].max() / PEAK.max()
    assert found.to_dict() == pytest.approx({"10min": 0.4, "1h": 1, "24h": 2.5})


def test_depths_that_fall_with_duration_are_intensities(tmp_path):
    path = saved(tmp_path / "a.csv", YEARS | {"30min": 1.5 * PEAK, "1h": PEAK})
    with pytest.raises(InputError, match="mm/h"):
        regional.read_maxima(path)
    found = regional.read_maxima(path, dialect=Dialect(units="mm/h"))[0]
    assert found["depth_mm"][:20].tolist() == pytest.approx(0.75 * PEAK)


def test_months_count_only_if_they_are_known_to_hold_maxima(tmp_path):
    table = YEARS | {month: PEAK / at for at, month in enumerate(LANGUAGES[0][1].split(), 1)}
    with pytest.raises(InputError, match="monthly-maxima"):
        regional.read_maxima(saved(tmp_path / "a.csv", table), "1day")
    path = saved(tmp_path / "a.csv", table, "Máximas diárias de cada mês\n")
    assert regional.read_maxima(path)[0]["depth_mm"].tolist() == PEAK.tolist()


def test_years_may_run_across():
    table = pd.DataFrame({"Posto": ["A", "B"], "1990": [50, 60], "1991": [70, 80]})
    found = regional.read_maxima(table, "1day")[0].set_index(["station", "year"])["depth_mm"]
    assert found.to_dict() == {("A", 1990): 50, ("B", 1990): 60, ("A", 1991): 70, ("B", 1991): 80}


@pytest.mark.parametrize(("wrong", "share"), [("90min", 0.8), ("1h", 2.0), ("2h", 0.1)])
def test_the_duration_that_contradicts_the_others_is_the_one_left_out(wrong, share):
    shares = {"30min": 0.75, "1h": 1, "90min": 1.1, "2h": 1.2} | {wrong: share}
    table = regional.read_maxima(pd.DataFrame(YEARS | {k: PEAK * v for k, v in shares.items()}))[0]
    assert set(regional.screen(table)[0]["duration"]) == set(shares) - {wrong}


@pytest.mark.parametrize(
    "text",
    [
        "Intensidade (mm/min)\nDuração (min),2,10\n10,1,1.5\n30,0.5,1",
        "Altura de chuva (mm)\nt (min),2,10\n10,10,15\n30,15,30",
        "Return period,10 min,30 min\n2,60,30\n10,90,60",
    ],
)
def test_intensities_follow_their_notes_and_run_either_way(tmp_path, text):
    (tmp_path / "a.csv").write_text(text, "utf-8")
    found = read_intensities(tmp_path / "a.csv")[0].sort_values(["return_period", "duration_min"])
    assert found["intensity_mm_h"].tolist() == pytest.approx([60, 30, 90, 60])
