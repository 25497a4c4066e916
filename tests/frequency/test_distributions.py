import numpy as np
import pandas as pd
import pytest
from lmoments3 import distr
from numpy.testing import assert_allclose
from scipy import stats

from regional.errors import InputError
from regional.frequency.distributions import FAMILIES, fit_distribution

F = np.array([0.001, 0.1, 0.5, 0.9, 0.999])


@pytest.fixture(scope="module")
def cases(shared):
    table = pd.read_csv(shared / "reference/r/distributions.csv")
    accuracy = pd.read_csv(shared / "reference/r/distributions_accuracy.csv")
    return table.merge(accuracy[["case", "trusted"]], how="left")


@pytest.mark.parametrize("name", FAMILIES)
def test_trusted_fits_and_quantiles_agree_with_r(cases, name):
    family = FAMILIES[name]
    columns = [c for c in cases if c.startswith("q_")]
    f = [float(c[2:]) for c in columns]
    rows = cases[(cases.dist == name) & cases.trusted.eq(True)]
    assert len(rows) > 10
    for _, row in rows.iterrows():
        theirs = row[[f"p{i + 1}" for i in range(len(family.parameters))]].to_numpy(float)
        expected = row[columns].to_numpy(float)
        # A location of 1e10 leaves the quantiles with its own rounding error.
        slack = 1e-5 * row.l2 + 4 * np.spacing(abs(row.p1))
        close = {"rtol": 1e-5, "atol": slack, "err_msg": f"case {row.case}"}
        assert_allclose(family.quantile(f, theirs), expected, **close)
        ours = family.fit(row[["l1", "l2", "t3", "t4", "t5"]].to_numpy(float))
        assert_allclose(family.quantile(f, ours), expected, **close)


def test_what_r_calls_invalid_is_refused(cases):
    for row in cases[cases.tag.isin(["invalid", "above_glo"])].itertuples():
        with pytest.raises(InputError):
            fit_distribution(row.dist, [row.l1, row.l2, row.t3, row.t4, row.t5])


@pytest.mark.parametrize(
    ("name", "parameters", "peer"),
    [
        ("gev", (3, 2, -0.2), stats.genextreme(-0.2, 3, 2)),
        ("gum", (3, 2), stats.gumbel_r(3, 2)),
        ("glo", (3, 2, 0), stats.logistic(3, 2)),
        ("gno", (3, 2, -0.5), stats.lognorm(0.5, -1, 4)),
        ("pe3", (3, 2, -0.7), stats.pearson3(-0.7, 3, 2)),
        ("gpa", (3, 2, 0.3), stats.genpareto(-0.3, 3, 2)),
        ("exp", (3, 2), stats.expon(3, 2)),
        ("gam", (0.6, 2), stats.gamma(0.6, 0, 2)),
        ("kap", (3, 2, -0.1, 0.4), stats.kappa4(0.4, -0.1, 3, 2)),
        ("wak", (3, 0, 0, 2, 0.2), stats.genpareto(0.2, 3, 2)),
    ],
)
def test_quantile_and_cdf_agree_with_scipy(name, parameters, peer):
    x = np.array([-50, -2, 2.9, 3.5, 8, 40, 1e4])
    assert_allclose(FAMILIES[name].quantile(F, parameters), peer.ppf(F), rtol=1e-9)
    assert_allclose(FAMILIES[name].cdf(x, parameters), peer.cdf(x), atol=1e-10)


@pytest.mark.parametrize("name", FAMILIES)
def test_a_fit_returns_its_lmoments_and_cdf_undoes_quantile(name):
    rng = np.random.default_rng(3)
    for _ in range(15):
        given = [100, rng.uniform(8, 30), *rng.normal([0.18, 0.14, 0.06], [0.015, 0.008, 0.004])]
        fitted = fit_distribution(name, given)
        order = len(fitted.parameters)
        assert_allclose(fitted.lmoments()[:order], given[:order], rtol=3e-5, atol=1e-5)
        assert_allclose(fitted.cdf(fitted.quantile(F)), F, atol=1e-9)


@pytest.mark.parametrize("name", ["gev", "glo", "gno", "pe3", "gpa"])
def test_batched_fits_agree_with_lmoments3(name):
    given = np.random.default_rng(4).uniform([50, 5, -0.3], [150, 30, 0.6], (20, 3))
    peer = getattr(distr, name)
    expected = [peer.ppf(F, **peer.lmom_fit(lmom_ratios=list(row))) for row in given]
    ours = FAMILIES[name].quantile(F, FAMILIES[name].fit(given)[:, None])
    assert_allclose(ours, expected, rtol=1e-5, atol=1e-4)


def test_kappa_fits_the_exact_gumbel_point():
    gumbel = fit_distribution("gumbel", [1, 0.2])
    assert_allclose(fit_distribution("kappa", gumbel.lmoments()).parameters[2:], 0, atol=1e-4)


def test_an_unknown_name_gets_a_suggestion():
    with pytest.raises(InputError, match="Did you mean 'gev'"):
        fit_distribution("gevv", [1, 0.2, 0.1])
