"""The atlases that ship with the package."""

import numpy as np
import pytest

import regional
from benchmarks import published
from data.brazil_ratios import measured_ratios
from regional.idf import measured
from regional.network.checksums import checksums, input_files

REBUILD = "Run `python -m data.build_examples`."
SLIDING = "5min,10min,15min,20min,30min,1h,90min,2h,3h,6h,12h,24h,48h,72h,120h,168h"


@pytest.fixture(scope="module")
def brazil():
    return regional.example("brazil")


def places(atlas, count):
    """Points scattered up to a degree from the gauges."""
    gauges = atlas.stations.sample(count, replace=True, random_state=0)
    shift = np.random.default_rng(0).uniform(-1, 1, (2, count))
    return gauges["lat"] + shift[0], gauges["lon"] + shift[1]


@pytest.mark.parametrize("name", ["southern-brazil", "brazil"])
def test_a_shipped_atlas_was_fitted_to_todays_inputs(name):
    study = regional.load_study(regional.example_folder(name) / "study.toml")
    assert regional.example(name).checksums == checksums(input_files(study), study.folder), REBUILD


@pytest.mark.parametrize(
    "name", ["southern-brazil", pytest.param("brazil", marks=pytest.mark.slow)]
)
def test_a_shipped_atlas_is_what_todays_method_fits(name):
    shipped = regional.example(name)
    fitted = regional.fit(regional.example_folder(name) / "study.toml")
    was, now = (atlas.depths(*places(shipped, 200)) for atlas in (shipped, fitted))
    # The search for each covariance stops a little differently on other machines.
    assert was.depth == pytest.approx(now.depth, rel=0.01), REBUILD
    assert was.upper == pytest.approx(now.upper, rel=0.02), REBUILD
    assert np.abs(np.log(was.depth / now.depth)).mean() < 0.001, REBUILD


def test_the_national_example_answers_without_fitting_or_caching(cli, tmp_path, monkeypatch):
    monkeypatch.setenv("REGIONAL_CACHE", str(tmp_path))
    monkeypatch.delattr("regional.atlas.building.fit")
    done = cli("idf", "brazil", "--lat", -15.8, "--lon", -47.9)
    assert done.status == 0
    assert "station-years" in done.out
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("durations", [SLIDING, "1day,2day,3day,5day,7day"])
def test_depth_rises_and_intensity_falls_with_duration_all_over_brazil(brazil, durations):
    found = brazil.depths(*places(brazil, 1000), None, durations, [2, 10, 100, 1000])
    assert (np.diff(found.depth, axis=1) > -1e-9).all()
    assert (np.diff(found.intensity, axis=1) < 1e-9).all()
    assert (np.diff(found.depth, axis=2) > -1e-9).all()


def test_brazil_is_near_the_published_equations_of_recording_gauges(brazil, shared):
    errors = published.log_errors(brazil, *published.recording_gauges(shared / "data/brazil"))
    assert len(errors) == 222
    error = errors.abs().mean()
    assert error[[(10, 2), (60, 2)]].max() <= 0.14
    # The atlas's climate is warmer than the equations' decades, which shows most at 10 years.
    assert error[60, 10] <= 0.145
    assert error[10, 10] <= 0.16


@pytest.mark.slow
def test_the_measured_ratios_are_those_of_the_records(shared):
    for name, table in measured_ratios(shared / "data/brazil").items():
        assert getattr(measured, name) == pytest.approx(table, abs=0.001), name
