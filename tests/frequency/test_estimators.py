import numpy as np
import pandas as pd
import pytest
from scipy import stats

from regional.frequency.distributions import Distribution
from regional.frequency.estimators import annual_from_peaks, estimator_named
from regional.frequency.goodness import fit_and_test, fit_indices, statistics

X = stats.gamma.rvs(4, 30, 14, 80, random_state=1)
F = [0.1, 0.5, 0.9, 0.99]


@pytest.mark.parametrize(
    ("name", "peer", "fixed"),
    [
        ("gumbel", stats.gumbel_r, {}),
        ("lognormal2", stats.lognorm, {"floc": 0}),
        ("lognormal3", stats.lognorm, {}),
        ("gamma2", stats.gamma, {"floc": 0}),
        ("gamma3", stats.gamma, {}),
    ],
)
def test_likelihood_fits_agree_with_scipy(name, peer, fixed):
    assert estimator_named(f"{name}:likelihood").fit(X).quantile(F) == pytest.approx(
        peer.ppf(F, *peer.fit(X, **fixed)), rel=2e-3
    )


@pytest.mark.parametrize("name", ["gumbel", "lognormal2", "lognormal3", "gamma2", "gamma3"])
def test_moment_fits_have_the_samples_moments(name):
    values = (
        estimator_named(f"{name}:moments").fit(X).quantile((np.arange(200_000) + 0.5) / 200_000)
    )
    assert [values.mean(), values.std()] == pytest.approx([X.mean(), X.std(ddof=1)], rel=1e-3)
    if name.endswith("3"):
        assert stats.skew(values) == pytest.approx(stats.skew(X, bias=False), rel=0.01)


def test_the_statistics_agree_with_scipy():
    u = stats.norm.cdf(np.sort(X), X.mean(), X.std(ddof=1))
    chi2 = stats.chisquare(np.histogram(u, np.linspace(0, 1, 17))[0]).statistic
    ad = stats.goodness_of_fit(stats.norm, X, statistic="ad", n_mc_samples=2).statistic
    assert statistics(u) == pytest.approx([chi2, stats.kstest(u, "uniform").statistic, ad])


@pytest.mark.parametrize("name", ["gev", "gumbel:likelihood", "lognormal2"])
def test_each_test_rejects_about_five_per_cent_of_true_samples(name):
    estimator, rng = estimator_named(name), np.random.default_rng(0)
    truth = estimator.fit(X)
    p = np.array(
        [
            fit_and_test(estimator, truth.quantile(rng.random(40)), 199, seed).p_values
            for seed in range(600)
        ]
    )
    assert (p < 0.05).mean(axis=0) == pytest.approx(0.05, abs=0.025)


def test_a_wrong_distribution_is_rejected():
    assert (
        fit_and_test(
            estimator_named("gum"), np.random.default_rng(0).uniform(50, 100, 200)
        ).p_values.max()
        < 0.01
    )


@pytest.mark.parametrize("k", [-0.2, 0.0])
def test_poisson_peaks_give_the_simulated_annual_maxima(k):
    rng = np.random.default_rng(0)
    peaks = stats.genpareto.rvs(-k, 50, 15, (40_000, 15), random_state=rng) * (
        np.arange(15) < rng.poisson(3, (40_000, 1))
    )
    annual = Distribution("gev", tuple(annual_from_peaks(np.array([0, 15, k]), 50, 3)))
    assert annual.quantile(F[1:]) == pytest.approx(np.quantile(peaks.max(axis=1), F[1:]), rel=0.02)


def test_fechines_fit_indices(shared):
    folder = shared / "reference/published"
    maxima, expected = (
        pd.read_csv(folder / "fechine_annual_maxima.csv"),
        pd.read_csv(folder / "fechine_goodness_of_fit.csv"),
    )
    for row in expected.query(
        "station != 'Juazeiro do Norte' and distribution == 'gamma2'"
    ).itertuples():
        x = maxima["max_1day_mm"][maxima["station"] == row.station].to_numpy()
        found = fit_indices(estimator_named("gamma2").fit(x), x)
        assert list(found.values())[:5] == pytest.approx(
            [row.slope, row.r2, row.ks, row.dqm, row.dqr], abs=0.0011
        )
        assert found["dpma_pct"] == pytest.approx(row.dpma_pct, abs=0.011)
