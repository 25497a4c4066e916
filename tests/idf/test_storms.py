import re

import numpy as np
import pytest
from swmm.toolkit import solver

import regional

MODEL = """[OPTIONS]
FLOW_UNITS CMS
START_DATE 01/01/2020
END_DATE 01/03/2020
[RAINGAGES]
G VOLUME 0:10 1.0 TIMESERIES storm
[SUBCATCHMENTS]
S G O 1 50 100 1 0
[SUBAREAS]
S 0.01 0.1 1 1 25 OUTLET
[INFILTRATION]
S 3 0.5 4 7 0
[OUTFALLS]
O 0 FREE
[TIMESERIES]
storm FILE "{}"
"""


def depth(t):
    return 1400 / (t + 12) ** 0.75 * t / 60


@pytest.mark.parametrize("pattern", ["alternating", "chicago"])
@pytest.mark.parametrize("seed", range(10))
def test_the_total_is_exact_and_no_block_is_negative(pattern, seed):
    rng = np.random.default_rng(seed)
    step, count, peak = (
        int(rng.choice([5, 10, 30])),
        int(rng.integers(1, 60)),
        rng.uniform(0.05, 0.95),
    )
    storm = regional.hyetograph(depth, step * count, step, pattern, peak)
    assert storm["depth_mm"].sum() == pytest.approx(depth(step * count), abs=6e-4)
    assert storm["depth_mm"].min() >= 0
    assert abs(storm["depth_mm"].idxmax() + 0.5 - peak * count) <= 1.5


def test_the_alternating_storm_holds_the_curve_at_every_duration():
    blocks = regional.hyetograph(depth, 120, 10, peak=0.3)["depth_mm"]
    assert [blocks.rolling(n).sum().max() for n in range(1, 13)] == pytest.approx(
        depth(np.arange(10, 121, 10)), abs=0.005
    )


def test_the_chicago_storm_holds_the_curve_around_its_peak():
    blocks = regional.hyetograph(depth, 120, 10, "chicago", peak=1 / 3)["depth_mm"]
    assert [blocks[3:6].sum(), blocks[2:8].sum()] == pytest.approx(
        [depth(30), depth(60)], abs=0.005
    )


def test_swmm_reports_the_same_total(tmp_path, atlas):
    storm = atlas.at(-26, -52).storm("24h", 25, "10min", "chicago")
    (tmp_path / "storm.dat").write_text(regional.swmm_series(storm))
    (tmp_path / "m.inp").write_text(MODEL.format(tmp_path / "storm.dat"))
    solver.swmm_run(*(str(tmp_path / f"m.{kind}") for kind in ("inp", "rpt", "out")))
    total = float(
        re.search(r"Total Precipitation \.+ +\S+ +(\S+)", (tmp_path / "m.rpt").read_text())[1]
    )
    assert total == pytest.approx(atlas.idf(-26, -52, None, "24h", 25)["depth_mm"][0], abs=0.002)


def test_the_lookup_inverts_the_table(atlas):
    row = atlas.idf(-26, -52, None, "6h", 25).iloc[0]
    found = [
        atlas.at(-26, -52).return_periods({"6h": row[c]}, life=25).iloc[0]
        for c in ("depth_mm", "lower_mm", "upper_mm")
    ]
    assert [found[0]["return_period"], found[1]["upper"], found[2]["lower"]] == pytest.approx(
        [25] * 3, rel=0.01
    )
    assert found[0]["risk"] == pytest.approx(1 - 0.96**25, rel=0.01)
    assert "passes the range" in atlas.at(-26, -52).return_periods({"6h": 900})["note"][0]
