from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import shapely
from pykrige.ok import OrdinaryKriging

import regional
from regional.errors import InputError
from regional.regions.dependence import ASSUMED, Dependence
from regional.spatial.grid import Grid
from regional.spatial.kriging import Kriging
from regional.spatial.ordinary import Ordinary
from regional.spatial.patches import PatchKriging
from regional.spatial.sites import Sites
from regional.spatial.terrain import Surface
from regional.spatial.zones import Zones, buffered_hull, in_brazil, inside
from tests.synthetic import World


def surface(lat, lon):
    return np.sin(lat) * np.cos(0.8 * lon)


def noisy(count=80, size=4.0):
    lat, lon = World(size=size).places(count)
    return Sites.at(lat, lon), surface(lat, lon) + np.random.default_rng(0).normal(0, 0.1, count)


def test_kriging_recovers_a_surface_and_trusts_precise_gauges_more():
    rng, (lat, lon) = np.random.default_rng(1), World().places(120)
    error = np.tile([0.03, 0.6], 60)
    gauges = pd.DataFrame(
        {"lat": lat, "lon": lon, "value": surface(lat, lon) + rng.normal(0, error), "error": error}
    )
    points = pd.DataFrame(dict(zip(("lat", "lon"), World().places(200, 1), strict=True)))
    truth = surface(points["lat"], points["lon"])
    weighted, plain = (
        regional.krige(g, points)["estimate"] - truth for g in (gauges, gauges.assign(error=0.42))
    )
    assert weighted.std() < 0.1
    assert weighted.std() < 0.9 * plain.std()


def test_height_and_drift_are_used():
    sites, values = noisy()
    height, drift = np.random.default_rng(2).random((2, 80))
    errors = np.full(80, 0.01)
    fitted = Kriging.fit(
        Sites.at(sites.lat, sites.lon, drift=drift[:, None]), values + 2 * drift, errors
    )
    assert fitted.slopes[0] == pytest.approx(2, abs=0.15)
    misses = [
        np.std(
            Kriging.fit(Sites.at(sites.lat, sites.lon, h), values + height, errors).held_out().mean
            - values
            - height
        )
        for h in (height, 0)
    ]
    assert misses[0] < 0.7 * misses[1]


def test_closed_form_leave_one_out_equals_leaving_the_gauge_out():
    sites, values = noisy(30)
    fitted = Kriging.fit(sites, values, np.full(30, 0.01))
    rest = replace(
        fitted,
        sites=sites[1:],
        values=values[1:],
        errors=fitted.errors[1:],
        outlier_variance=fitted.outlier_variance[1:],
    )
    assert np.array(fitted.held_out())[:, 0] == pytest.approx(np.ravel(rest.predict(sites[:1])))


def test_ordinary_leave_one_out_equals_pykrige_in_a_loop():
    sites, values = noisy(30)
    fitted = Ordinary.fit(sites, values)
    given = dict(zip(("psill", "range", "nugget"), fitted.parameters, strict=True))
    peer = OrdinaryKriging(
        sites.lon[1:],
        sites.lat[1:],
        values[1:],
        "exponential",
        given,
        coordinates_type="geographic",
    )
    mean, variance = peer.execute("points", sites.lon[:1], sites.lat[:1])
    assert np.array(fitted.held_out())[:, 0] == pytest.approx([mean[0], variance[0] * values.var()])


def test_patches_leave_no_seam():
    sites, values = noisy(600, size=12)
    years = np.full(600, 30)
    fitted = PatchKriging.fit(
        sites, values, np.full(600, 0.01), Dependence(sites.xyz, years, years, years + 29, ASSUMED)
    )
    line = Sites.at(np.linspace(-27, -17, 4000), np.linspace(-53, -43, 4000))
    found = fitted.predict(line).mean
    assert len(fitted.patches) > 4
    assert np.abs(np.diff(found)).max() < 0.01
    assert np.std(found - surface(line.lat, line.lon)) < 0.1


def test_a_raster_is_sampled_north_up_and_only_where_it_has_data():
    raster = Surface(np.array([[10.0, 20], [30, np.nan]]), west=179, north=2, dx=1, dy=1)
    found = raster.sample(
        np.array([1.5, 1.5, 1.0, 0.5, 3]), np.array([179.5, -179.5, 179.5, 180.5, 180])
    )
    assert found == pytest.approx([10, 20, 20, np.nan, np.nan], nan_ok=True)


@pytest.mark.parametrize("west", [-54, 178])
def test_region_polygons_tile_the_area_and_agree_with_the_points(west):
    world = World(west=west)
    sites, probes = Sites.at(*world.places(40)), Sites.at(*world.places(300, 1))
    zones, area = (
        Zones(["a", "b", "c"], sites.xyz, np.arange(40) % 3),
        buffered_hull(sites.lat, sites.lon),
    )
    shapes = zones.polygons(area)
    assert sum(s.area for s in shapes) == pytest.approx(area.area, rel=1e-6)
    assert shapely.union_all(shapes).area == pytest.approx(area.area, rel=1e-6)
    within = inside(area, probes.lat, probes.lon)
    drawn = np.argmax([inside(s, probes.lat, probes.lon) for s in shapes], axis=0)
    assert (drawn == zones.locate(probes))[within].mean() > 0.99


def test_a_grid_past_the_limit_is_refused_with_its_size_and_a_remedy():
    with pytest.raises(InputError, match=r"= [\d,]+ cells.*resolution_km to 0\.2 or more"):
        Grid.over(shapely.box(-57, -33, -50, -27), 0.001)


def test_the_outline_of_brazil_holds_every_municipality_and_no_foreign_capital(shared):
    towns = pd.read_csv(shared / "data/brazil/geo/municipios.csv")
    assert in_brazil(towns["latitude"].to_numpy(), towns["longitude"].to_numpy()).all()
    assert not in_brazil(
        np.array([-34.6, -25.3, -16.5, 4.7]), np.array([-58.4, -57.6, -68.1, -74.1])
    ).any()
