import json

import numpy as np
import pandas as pd
import pytest
from sklearn.metrics import adjusted_rand_score

import regional
from regional.regions.empirical import GAMLSS

FILES = {
    "cascades": "data/cascades.csv",
    "appalach": "data/appalach.csv",
    "maxwind": "regsamlmu_maxwind.csv",
}


@pytest.fixture
def r(shared):
    return shared / "reference" / "r"


@pytest.mark.parametrize("region", FILES)
def test_discordancy_heterogeneity_and_goodness_of_fit(r, region, cli):
    expected = json.loads((r / "regtst.json").read_text())[region]
    found = json.loads(
        cli("homogeneity", r / FILES[region], "--format", "json", "--simulations", 5000).out
    )
    assert list(found["D"].values()) == pytest.approx(list(expected["D"].values()), abs=1e-5)
    ours = dict(zip(("H1", "H2", "H3"), found["H"], strict=True)) | {
        f"Z_{k}": z for k, z in found["Z"].items()
    }
    for name, value in expected["nsim_50000"]["stat"].items():
        assert ours[name] == pytest.approx(
            value, abs=expected["nsim_500_40_seeds"]["sd"][name] * 1.2
        ), name


def test_growth_curves(r):
    rows = pd.read_csv(r / "regfit.csv").query("status == 'ok'")
    columns = [c for c in rows if c.startswith("q_")]
    assert len(rows) > 15
    for _, row in rows.iterrows():
        curve = regional.growth_curve(
            regional.read_lmoments(r / FILES[row["region"]], "1day")[0], row["dist"]
        )
        assert curve.quantile([float(c[2:]) for c in columns]) == pytest.approx(
            row[columns].tolist(), rel=2e-5, abs=2e-5
        )


def test_ward_and_its_refinement_by_kmeans(r):
    sites, expected = pd.read_csv(r / "data/appalach.csv"), pd.read_csv(r / "cluster_appalach.csv")
    table = pd.DataFrame({"area": np.log(sites["area"]), "height": sites["elev"] ** 0.5}).join(
        sites[["lat", "long"]]
    )
    weights = {"area": 3, "height": 1, "lat": 1, "long": 1}
    for count in range(2, 11):
        assert (
            adjusted_rand_score(regional.cluster(table, count, weights), expected[f"ward_{count}"])
            == 1
        )
    assert (
        adjusted_rand_score(
            regional.cluster(table, 7, weights, "ward+kmeans"), expected["kmeans_7_lloyd"]
        )
        == 1
    )


@pytest.mark.parametrize("correlation", [0.64, 0.0])
def test_simulated_bounds(r, correlation):
    parent = pd.read_csv(r / "regsimq_cascades_parent.csv")
    expected = pd.read_csv(r / "regsimq_cascades_growth.csv").query("cor == @correlation")
    spread = pd.read_csv(r / "regsimq_cascades_seeds.csv").groupby("f").std().loc[expected["f"]]
    found = regional.simulate_growth_error(
        "gno", parent[["xi", "alpha", "k"]], parent["n"], expected["f"], correlation, 30_000
    )
    for ours, name in (
        (found.rmse, "rel_rmse"),
        (found.ratio_05, "rel_05"),
        (found.ratio_95, "rel_95"),
    ):
        assert (
            np.abs(ours - expected[name].to_numpy()) < 3 * spread[name].to_numpy() + 1e-4
        ).all(), name


@pytest.mark.parametrize(
    ("code", "family"),
    list(zip(("LO", "NO", "GU", "GA", "WEI", "IG", "LOGNO"), GAMLSS, strict=True)),
)
def test_gamlss(r, code, family):
    points, expected = (
        pd.read_csv(r / "data/gamlss_input.csv"),
        json.loads((r / "gamlss.json").read_text())[code],
    )
    fit = regional.Gamlss.fit(points["x"], points["y"], family)
    assert fit.coefficients == pytest.approx(expected["mu_coef"] + expected["sigma_coef"], abs=1e-4)
    assert fit.aic == pytest.approx(expected["aic"], abs=1e-4)
    for row in expected["quantiles"]:
        assert fit.band(row["x"], row["p"]) == pytest.approx(row["q"], rel=1e-4)
