import numpy as np
import pandas as pd
import pytest
from scipy import stats

import regional
from regional import InputError, Segment
from regional.idf.fitting import wilken_offset
from regional.idf.power_batch import fit_power_batch
from regional.idf.scaling import SCALING_FITS, Koutsoyiannis

MINUTES, PERIODS = (
    np.array([5, 10, 20, 30, 60, 120, 240, 480, 720, 1440.0]),
    np.array([2, 5, 10, 25, 100.0]),
)
t, T = np.repeat(MINUTES, 5), np.tile(PERIODS, 10)
TRUE = {
    "power": {"K": 900, "a": 0.2, "b": 12, "c": 0.75},
    "shifted": {"K": 1500, "a": 0.1, "b": 10, "c": 0.8, "s": -1.5},
    "log": {"a": 4, "b": 14, "c": 9, "d": 35, "delta": 3},
    "talbot": {"K": 3000, "a": 0.15, "b": 25},
    "pfafstetter": {"a": 0.4, "b": 22, "c": 20, "beta": 0.08},
    "koutsoyiannis": {"scale": 8, "psi": 3, "k": -0.15, "theta": 0.2, "eta": 0.7},
}


def table(i, minutes=t, periods=T):
    return pd.DataFrame({"duration_min": minutes, "return_period": periods, "intensity_mm_h": i})


@pytest.mark.parametrize("objective", ["log", "rmse", "percent"])
@pytest.mark.parametrize("form", TRUE)
def test_each_form_is_recovered_with_no_starting_guess(form, objective):
    (found,) = regional.fit_equation(
        table(Segment(form, TRUE[form], (5, 1440)).intensity(t, T)), form, objective
    ).segments
    assert found.parameters == pytest.approx(TRUE[form], rel=1e-3)


@pytest.mark.parametrize("form", ["power", "log", "talbot"])
def test_segments_meet_without_a_jump(form):
    i = 100 * T**0.2 * np.where(t < 120, (t / 120) ** -0.45, (t / 120) ** -0.9)
    one, two, three = regional.fit_equation(table(i), form, segments=3).segments
    for a, b in ((one, two), (two, three)):
        assert a.intensity(a.minutes[1], PERIODS) == pytest.approx(
            b.intensity(b.minutes[0], PERIODS), rel=1e-4
        )


def test_a_segment_is_added_when_one_misses_by_over_ten_per_cent():
    i = 100 * T**0.2 * np.where(t < 60, (t / 60) ** -0.95, (t / 60) ** -0.4)
    assert "misses" in regional.fit_equation(table(i), segments=1).notices[0]
    found = regional.fit_equation(table(i))
    assert [s.minutes for s in found.segments] == [(5, 60), (60, 1440)]
    assert found.max_error_pct < 0.1
    with pytest.raises(InputError, match="holds for 5 to 1440 min"):
        found.intensity(2000, 10)


def test_the_batch_fit_equals_the_general_one():
    i = 900 * T**0.2 / (t + 12) ** 0.75 * np.random.default_rng(0).lognormal(0, 0.05, (3, 50))
    batch = fit_power_batch(MINUTES, PERIODS, i.reshape(3, 10, 5))
    for row in range(3):
        expected = regional.fit_equation(table(i[row])).segments[0].parameters
        assert {name: batch[name][row] for name in expected} == pytest.approx(expected, rel=1e-4)


def test_wilkens_offset_is_exact_on_a_dense_curve():
    minutes = np.arange(5, 241.0)
    assert wilken_offset(minutes, (minutes + 12) ** -0.8) == pytest.approx(12, abs=0.02)


def test_the_weighted_fits_covariance_matches_its_scatter():
    rng, noise = np.random.default_rng(0), np.tile([0.02, 0.1], 25)
    tables = (
        table(900 * T**0.2 / (t + 12) ** 0.75 * rng.lognormal(0, noise)).assign(weight=noise**-2)
        for _ in range(60)
    )
    fits = [regional.fit_equation(one, objective="weighted") for one in tables]
    scatter = np.std([list(fit.segments[0].parameters.values()) for fit in fits], axis=0)
    assert np.sqrt(np.mean([np.diag(fit.covariance) for fit in fits], axis=0)) == pytest.approx(
        scatter, rel=0.25
    )


@pytest.mark.parametrize("method", SCALING_FITS)
def test_koutsoyiannis_recovers_theta_and_eta_from_several_gauges(method):
    rng, rows = np.random.default_rng(0), []
    for station, level in (("A", 20), ("B", 40)):
        for minutes in (5, 15, 60, 360, 1440):
            depth = (
                level
                * stats.genextreme.rvs(-0.1, 1, 0.25, 200, random_state=rng)
                / (minutes / 60 + 0.15) ** 0.72
                * minutes
                / 60
            )
            rows.append(
                pd.DataFrame({"station": station, "duration": f"{minutes}min", "depth_mm": depth})
            )
    found = regional.fit_koutsoyiannis(pd.concat(rows, ignore_index=True), method=method)
    assert (found.theta, found.eta) == pytest.approx((0.15, 0.72), abs=0.025)


def test_bassos_printed_equation_evaluates_as_in_the_thesis():
    model = Koutsoyiannis(0.0054, 1.002, regional.Distribution("gev", (0.8739, 0.2346, 0.0418)))
    assert 88.72 * model.intensity([360, 1440], [[10], [20]]).ravel() == pytest.approx(
        [20.28, 5.06, 22.51, 5.62], abs=0.01
    )


def test_goerlitz_design_depths(shared):
    folder = shared / "data/world/goerlitz"
    maxima, expected = (
        regional.read_maxima(folder / "maxima.csv")[0],
        pd.read_csv(folder / "published_quantiles.csv"),
    )
    maxima["depth_mm"] *= (
        maxima["duration"].map({"5min": 1.14, "10min": 1.07, "15min": 1.04}).fillna(1)
    )
    minutes, annual = expected["duration_min"], 1 / -np.expm1(-1 / expected["return_period_years"])
    found = regional.fit_koutsoyiannis(maxima, shape=-0.1).intensity(minutes, annual) * minutes / 60
    assert found.tolist() == pytest.approx(expected["depth_mm"].tolist(), rel=0.03)


def cprm_segments(shared):
    folder = shared / "reference/published"
    cells = pd.read_csv(folder / "cprm_2018_idf_tables.csv").rename(
        columns={"return_period_yr": "return_period"}
    )
    for row in pd.read_csv(folder / "cprm_2018_equations.csv").itertuples():
        names = ("K", "a", "b", "c") if row.form == "power" else ("a", "b", "c", "d", "delta")
        parameters = dict(zip(names, (row.a, row.b, row.c, row.d, row.delta_min), strict=False))
        yield (
            row,
            Segment(row.form, parameters, (0, 0)),
            cells[(cells["sheet"] == row.sheet) & (cells["segment"] == row.segment)],
        )


def test_cprms_equations_give_their_printed_tables(shared):
    exact = [
        (segment, cells)
        for row, segment, cells in cprm_segments(shared)
        if row.table_check == "exact"
    ]
    assert len(exact) == 62
    for segment, cells in exact:
        assert (
            np.abs(
                segment.intensity(cells["duration_min"], cells["return_period"])
                - cells["intensity_mm_h"]
            ).max()
            < 0.0501
        )


def test_cprms_tables_are_refitted_at_least_as_well_as_published(shared):
    for row, segment, cells in cprm_segments(shared):
        published = segment.scored(
            *cells[["duration_min", "return_period", "intensity_mm_h"]].to_numpy().T
        )
        assert regional.fit_equation(cells, row.form, "rmse", 1).rmse_mm_h <= published.rmse_mm_h, (
            row
        )


def test_bielenkis_curve_up_to_an_hour(shared):
    folder = shared / "reference/published"
    rows = (
        pd.read_csv(folder / "bielenki_disaggregated.csv")
        .merge(pd.read_csv(folder / "bielenki_daily_quantiles.csv"))
        .query("duration_min <= 60")
    )
    half = (
        (rows["upper_limit_mm"] - rows["lower_limit_mm"])
        / 2
        * rows["intensity_mm_per_h"]
        / rows["depth_1day_mm"]
    )
    given = table(
        rows["intensity_mm_per_h"], rows["duration_min"], rows["return_period_yr"]
    ).assign(weight=np.log(half) ** -2)
    expected = (
        pd.read_csv(folder / "bielenki_idf_parameters.csv")
        .set_index("curve")
        .loc["le_60min", ["k", "m", "t0_min", "n"]]
    )
    found, printed = (
        regional.fit_equation(given, objective="weighted").segments[0],
        Segment("power", dict(zip("Kabc", expected, strict=True)), (5, 60)),
    )
    cells = rows["duration_min"], rows["return_period_yr"]
    assert found.intensity(*cells) == pytest.approx(printed.intensity(*cells), rel=0.002)
    assert found.parameters == pytest.approx(printed.parameters, rel=0.003)
