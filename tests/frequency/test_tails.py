"""The corrections that keep a tail from being thin, against SciPy's distributions."""

import numpy as np
import pytest
from scipy import stats

from regional import sample_lmoments
from regional.frequency.estimators import SHRUNK, estimator_named
from regional.frequency.length_bias import log_lcv_shortfall, skewness_shortfall
from regional.frequency.tabulated import VARIATES
from regional.legacy.tabulated import averaged_over_error


def gev_ratios(k):
    """The L-CV and L-skewness of genextreme(k, 100, 25), by Hosking's formulas."""
    from scipy.special import gamma

    mean, scale = 100 + 25 * (1 - gamma(1 + k)) / k, 25 * (1 - 2**-k) * gamma(1 + k) / k
    return scale / mean, 2 * (1 - 3**-k) / (1 - 2**-k) - 3


@pytest.mark.parametrize("k", [0.1, -0.05, -0.2])
@pytest.mark.parametrize("years", [10, 30])
def test_corrected_ratios_average_to_the_true_ones(k, years):
    lcv, skewness = gev_ratios(k)
    l1, l2, t3 = sample_lmoments(
        stats.genextreme.rvs(k, 100, 25, size=(40_000, years), random_state=0)
    )[:, :3].T
    assert np.log(l2 / l1 / lcv).mean() < -0.007
    assert (np.log(l2 / l1 / lcv) + log_lcv_shortfall(years, skewness)).mean() == pytest.approx(
        0, abs=0.006
    )
    assert (t3 + skewness_shortfall(years, skewness)).mean() == pytest.approx(skewness, abs=0.007)


def test_the_averaged_curve_is_exceeded_once_in_t_years():
    rng, best = np.random.default_rng(0), np.log(100 + 25 * VARIATES)
    deviation = 0.1 + 0.01 * VARIATES
    variates, errors = rng.gumbel(size=1_000_000), rng.standard_normal(1_000_000)
    years = np.log(100 + 25 * variates) + errors * (0.1 + 0.01 * variates)
    hundred = -np.log(-np.log(0.99))
    plain, averaged = (
        1 / (years > np.interp(hundred, VARIATES, curve)).mean()
        for curve in (best, averaged_over_error(best, deviation))
    )
    assert plain < 85
    assert averaged == pytest.approx(100, rel=0.03)


@pytest.mark.parametrize("k", [0.05, -0.05, -0.15])
def test_a_shrunk_shape_beats_a_free_one_from_25_years(k):
    samples = stats.genextreme.rvs(k, 100, 25, size=(2000, 25), random_state=0)
    errors = []
    for estimator in (SHRUNK, estimator_named("gev")):
        location, scale, shape = estimator.parameters(samples).T
        found = stats.genextreme.ppf(0.99, shape, location, scale)
        errors.append(np.mean(np.log(found / stats.genextreme.ppf(0.99, k, 100, 25)) ** 2))
    assert errors[0] < 0.9 * errors[1]


def test_a_huge_error_near_zero_depth_does_not_reach_the_design_depths():
    best, usual = np.log(45 + 25 * VARIATES), np.full(len(VARIATES), 0.1)
    near_zero = np.where(VARIATES < -1, 3.0, usual)
    assert averaged_over_error(best, near_zero) == pytest.approx(averaged_over_error(best, usual))
