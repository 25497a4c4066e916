import numpy as np
import pandas as pd
import pytest

import regional
from regional import InputError
from regional.idf import published
from tests.idf import places
from tests.idf.places import curves_of

METHODS = [
    regional.Cetesb(),
    regional.Bell(),
    regional.Chen(7.5, 0.75),
    regional.Pfafstetter(0.4, 22, 20),
    *map(regional.LocalBell.of_region, published.BELL_REGIONS),
    *map(regional.Isozone, published.ISOZONES),
    *map(regional.RevisedIsozone, published.REVISED_ISOZONES),
]
PERIODS = np.array([2, 5, 10, 50, 100, 500.0])
GROWTH = 0.85 + 0.22 * -np.log(-np.log(1 - 1 / PERIODS))


def test_by_every_method_depth_rises_and_intensity_falls():
    for method in METHODS:
        t = np.geomspace(*method.minutes, 60).clip(*method.minutes)
        depth = np.array([method.ratio(minutes, PERIODS) for minutes in t]) * GROWTH
        assert (np.diff(depth, axis=0) > -1e-12).all(), method
        assert (np.diff(depth, axis=1) > 0).all(), method
        assert (np.diff(depth / t[:, None], axis=0) < 1e-12).all(), method


def test_a_method_refuses_durations_outside_its_range():
    with pytest.raises(InputError, match="hold from 5min to 2h, not at 3h"):
        regional.Bell().ratio(180, [10])


def test_the_isozones_dip_is_mended_with_a_notice_unless_asked_for():
    mended, printed = regional.Isozone("G"), regional.Isozone("G", as_published=True)
    assert mended.ratio(6, [50, 100]) == pytest.approx([0.154, 0.154])
    assert printed.ratio(6, [50, 100]) == pytest.approx([0.154, 0.137])
    assert "mended" in mended.notices(6, np.array([100]))[0]
    assert not printed.notices(6, np.array([100]))


def test_published_formulas_return_their_own_reference_depths():
    assert regional.Bell.depth(60, 10, 50) == pytest.approx(50, rel=0.01)
    chen, a1 = regional.Chen(7.5, 0.75), 67.5**0.75
    assert chen.depth(60, [10, 100], a1, 50, x=1.5) == pytest.approx([50, 75], rel=0.012)
    assert regional.Pfafstetter(0.4, 22, 20).depth(60, 1) == pytest.approx(0.4 + 22 * np.log10(21))


def test_the_bell_form_is_recovered_from_its_own_table():
    truth, t, periods = (
        regional.LocalBell.of_region("A"),
        np.repeat([5, 30, 120, 1440], 3),
        np.tile([2, 10, 50], 4),
    )
    fitted = regional.LocalBell.fit(t, periods, truth.depth(t, periods, 120), 120)
    assert fitted.depth(60, 25, 120) == pytest.approx(truth.depth(60, 25, 120), rel=1e-5)


def test_bielenkis_252_depths(shared):
    folder = shared / "reference/published"
    rows = pd.read_csv(folder / "bielenki_disaggregated.csv").merge(
        pd.read_csv(folder / "bielenki_daily_quantiles.csv")
    )
    cetesb = regional.Cetesb()
    found = [
        r.depth_1day_mm * cetesb.daily_factor * cetesb.ratio(r.duration_min, 2)
        for r in rows.itertuples()
    ]
    assert len(rows) == 252
    assert np.abs(np.array(found) - rows["depth_mm"]).max() < 0.105


def test_fechines_288_intensities(shared):
    folder = shared / "reference/published"
    rows = pd.read_csv(folder / "fechine_isozone_intensities.csv").merge(
        pd.read_csv(folder / "fechine_daily_quantiles.csv")
    )
    zone = regional.Isozone("G", as_published=True)
    found = [
        1.1 * r.depth_1day_mm * zone.ratio(r.duration_min, r.return_period_yr) / r.duration_min
        for r in rows.itertuples()
    ]
    assert len(rows) == 288
    assert np.abs(np.array(found) - rows["intensity_mm_per_min"]).max() < 0.0125


@pytest.mark.parametrize("seed", range(20))
def test_named_fits_are_consistent_whatever_was_observed(seed):
    rng = np.random.default_rng(seed)
    typical = {
        "10min": 18,
        "1h": 45,
        "6h": 75,
        "24h": 110,
        "72h": 150,
        "1day": 97,
        "2day": 125,
        "5day": 170,
    }
    chosen = [*rng.permutation(list(typical))[: rng.integers(1, 7)], "24h"]
    means = {name: typical[name] * rng.lognormal(0, 0.3) for name in chosen}
    nearness = rng.random(len(means) - 1).round(1)
    place = curves_of(means, nearness=nearness, method=METHODS[seed % 2 * 12])
    for names in ([f"{m}min" for m in np.geomspace(6, 7200, 70)], [f"{n}day" for n in range(1, 6)]):
        found = place.depths(None, PERIODS, ",".join(names))
        assert (np.diff(found.depth, axis=1) > -1e-9).all()
        assert (np.diff(found.depth, axis=2) >= 0).all()
        assert "day" in names[0] or (np.diff(found.intensity, axis=1) < 1e-9).all()
    assert (np.diff(place.depths("1day,24h", PERIODS).depth, axis=1) > -1e-9).all()


def test_far_from_recording_gauges_the_ratios_take_over_with_a_wider_interval():
    near, between, far = (
        curves_of({"1day": 100, "1h": 30}, nearness=nearness).depths("1h", 10)
        for nearness in (1, 0.5, 0)
    )
    bases = [one.basis.item() for one in (near, between, far)]
    assert bases == ["observed", "observed+cetesb", "cetesb"]
    expected = places.GROWTH.ppf(0.9) * np.array([30, 114 * 0.42])
    assert [near.depth.item(), far.depth.item()] == pytest.approx(expected)
    assert near.deviation < between.deviation < far.deviation


def test_nothing_is_extrapolated_past_the_longest_duration():
    with pytest.raises(InputError, match="48h is out of reach"):
        curves_of({"1day": 100}).depths("48h")
