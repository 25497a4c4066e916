"""The quick paths give the answers of the plain ones."""

import sys
from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import approx_fprime

from regional import sphere
from regional.regions.dependence import ASSUMED, Dependence
from regional.spatial.covariance import Covariance, inverse
from regional.spatial.covariance_blocks import covariance_blocks, folded, quadratic_forms
from regional.spatial.likelihood import _Likelihood
from regional.spatial.patches import PatchKriging, fitting_on_demand
from regional.spatial.sites import Sites


def sites(count, seed, heights=True):
    rng = np.random.default_rng(seed)
    lat, lon, height, variance = rng.random((4, count))
    plain = Sites.at(-30 + 8 * lat, -56 + 8 * lon)
    return replace(plain, height=height, height_variance=variance / 10) if heights else plain


def covariance():
    return Covariance(sphere.Plane(-26, -52), 0.01, 40, 0.03, 400, 0.002, 0.5, 1, (0.3, -0.2))


@pytest.mark.parametrize("count", [1, 64, 65, 201])
def test_the_inverse_by_halves_is_numpys(count):
    matrix = covariance().among(sites(count, 0))
    found, log_determinant = inverse(np.tril(matrix))
    np.testing.assert_allclose(found, np.linalg.inv(matrix), atol=1e-9)
    assert log_determinant == pytest.approx(np.linalg.slogdet(matrix)[1])
    matrix[-1, -1] = -1
    with pytest.raises(np.linalg.LinAlgError):
        inverse(matrix)


@pytest.mark.parametrize("heights", [True, False])
def test_blocks_in_single_precision_keep_six_digits(heights):
    gauges, cells = sites(110, 0, heights), sites(2000, 1, heights)
    exact = covariance().between(gauges, cells)
    rough = np.hstack([block for _, block in covariance_blocks(covariance(), gauges, cells)])
    np.testing.assert_allclose(rough, exact, rtol=2e-6)
    matrix = covariance().among(gauges)
    forms = np.diag(exact.T @ matrix @ exact)
    np.testing.assert_allclose(quadratic_forms(folded(matrix), rough), forms, rtol=5e-6)


def test_the_likelihoods_gradient_is_its_slope():
    values = np.random.default_rng(0).normal(0, 0.2, 80)
    likelihood = _Likelihood(sites(80, 0), values, np.full(80, 0.01), np.ones((80, 80)), 0.03)
    vector = likelihood.centre + np.linspace(-0.4, 0.4, 9)
    slope = approx_fprime(vector, lambda at: likelihood.cost(at)[0], 1e-6)
    np.testing.assert_allclose(likelihood.cost(vector)[1], slope, atol=1e-3)


def test_patches_fitted_on_demand_are_the_same_and_fewer():
    gauges, years = sites(600, 0), np.full(600, 30)
    values = np.sin(gauges.lat) + np.random.default_rng(0).normal(0, 0.1, 600)
    dependence = Dependence(gauges.xyz, years, years + 1950, years + 1979, ASSUMED)
    whole = PatchKriging.fit(gauges, values, 0.3 / years, dependence)
    with fitting_on_demand():
        lazy = PatchKriging.fit(gauges, values, 0.3 / years, dependence)
    place = Sites.at([-29.5], [-55.5])
    np.testing.assert_allclose(lazy.predict(place), whole.predict(place), rtol=1e-7)
    assert 0 < len(lazy.patches._made) < len(whole.patches) / 2


def test_a_query_finds_the_same_neighbours_without_scipys_tree(monkeypatch):
    known, place = sites(300, 0).xyz, sites(1, 1).xyz

    def answers():
        near = sphere.nearest(known, place, 8), sphere.nearest(known[:3], place, 8)
        within = sphere.sum_within(known, np.arange(300), place, 200)
        return [*near[0], *near[1], within, sphere.distances(known, known)]

    expected = answers()
    monkeypatch.delitem(sys.modules, "scipy.spatial")
    for found, right in zip(answers(), expected, strict=True):
        np.testing.assert_allclose(found, right, rtol=1e-14)
    assert "scipy.spatial" not in sys.modules
