import numpy as np
import pandas as pd
import pytest

import regional
from regional import InputError
from regional.figures.style import new_axes
from tests.synthetic import World

PLOTS = [name for name in regional.__all__ if name.startswith("plot_")]


@pytest.fixture(scope="module")
def network():
    return World().network(12)


@pytest.fixture(scope="module")
def maxima(network):
    return network[1]


@pytest.fixture(scope="module")
def lmoments(maxima):
    return regional.lmoment_table(maxima)


def test_the_ratio_diagram_takes_lmoments_or_maxima(lmoments, maxima):
    for given in (lmoments, maxima):
        gauges, mean = regional.plot_ratio_diagram(given, new_axes()).collections
        np.testing.assert_allclose(gauges.get_offsets(), lmoments[["t3", "t4"]])
        weighted = lmoments["n"] @ lmoments[["t3", "t4"]] / lmoments["n"].sum()
        np.testing.assert_allclose(mean.get_offsets(), [weighted])


def test_of_several_durations_the_best_observed_is_drawn_and_named(lmoments):
    table = pd.concat([lmoments[:3].assign(duration="1h"), lmoments])
    ax = regional.plot_record_lengths(table, new_axes())
    assert sum(bar.get_height() for bar in ax.patches) == 12
    assert ax.get_title().endswith("1\u00a0day")


def test_growth_takes_a_curve_or_what_makes_one(lmoments, maxima):
    curve = regional.growth_curve(lmoments)
    for given in (curve, {"north": curve}, lmoments, maxima):
        variate, factor = regional.plot_growth(given, ax=new_axes()).lines[0].get_data()
        np.testing.assert_allclose(factor, curve.quantile(np.exp(-np.exp(-variate))))
    for given in (maxima, regional.pooled_points(maxima)):
        (points,) = regional.plot_growth(given, ax=new_axes()).collections
        assert len(points.get_offsets()) == len(maxima)


def test_the_dendrogram_takes_characteristics():
    table = pd.DataFrame({"lat": [0.0, 1, 10, 12], "lon": [5.0, 3, 2, 9]})
    ax = regional.plot_dendrogram(table, new_axes())
    top = max(segment[:, 1].max() for segment in ax.collections[0].get_segments())
    assert top == pytest.approx(2 * 3)  # two standardised columns, each with n − 1 of squares


def test_the_variogram_takes_gauges_with_positions():
    table = pd.DataFrame({"lat": 0.0, "lon": [0.0, 1, 2], "mean": np.exp([4.0, 4.2, 4.4])})
    km, semivariance = regional.plot_variogram(table, new_axes()).lines[0].get_data()
    assert (km[0], semivariance[0]) == pytest.approx((111.2, 0.02), rel=0.002)


def test_validation_takes_its_table(results):
    atlas = regional.Atlas.open(results)
    of_atlas, of_table = (
        regional.plot_validation(given, ax=new_axes()) for given in (atlas, atlas.validation)
    )
    assert len(of_table.lines) == 5
    np.testing.assert_array_equal(of_table.lines[0].get_ydata(), of_atlas.lines[0].get_ydata())
    with pytest.raises(InputError, match="Did you mean 'spatial-block'"):
        regional.plot_validation(atlas, "spatial")


def test_one_gauges_maxima_are_drawn_without_incomplete_years(maxima):
    own = maxima[maxima["station"] == maxima["station"][0]]
    own = own.assign(complete=np.arange(len(own)) > 0)
    bars = regional.plot_series(own, new_axes()).patches
    assert [bar.get_height() for bar in bars] == own["depth_mm"][1:].tolist()
    (points,) = regional.plot_probability(own, ax=new_axes()).lines
    assert points.get_ydata().tolist() == sorted(own["depth_mm"][1:])
    with pytest.raises(InputError, match="several gauges"):
        regional.plot_series(maxima)


def test_idf_curves_are_of_one_point(atlas):
    assert len(regional.plot_idf(atlas.at(-27, -53), ax=new_axes()).lines) > 3
    with pytest.raises(InputError, match="more than one point"):
        regional.plot_idf(atlas.idf([-27, -27.1], [-53, -53]))


@pytest.mark.parametrize("name", PLOTS)
def test_a_wrong_argument_is_an_input_error(name, lmoments):
    extra = [None] if name == "plot_map" else []
    text = lmoments.astype(str)
    for wrong in (None, "a.csv", [1, 2], np.ones(3), lmoments["t"], lmoments[:0], text, {"a": 1}):
        with pytest.raises(InputError):
            getattr(regional, name)(wrong, *extra, ax=new_axes())


def test_wrong_further_arguments_are_input_errors(atlas, results):
    validated = regional.Atlas.open(results)
    for plot in (
        lambda: regional.plot_regions(atlas, "pt"),
        lambda: regional.plot_regions(atlas, language="fr"),
        lambda: regional.plot_growth(atlas, "nowhere"),
        lambda: regional.plot_growth(atlas, new_axes()),
        lambda: regional.plot_map(atlas, atlas.grid("1day", [10], 20)),
        lambda: regional.plot_map(atlas, atlas.grid("1day", [2, 10], 20)["depth"]),
        lambda: regional.plot_residuals(validated, "ten"),
    ):
        with pytest.raises(InputError):
            plot()


def test_a_plot_draws_on_the_axes_given_in_the_language_asked(atlas):
    ax, layer = new_axes(), atlas.grid("1day", [10], 10)["depth"]
    assert regional.plot_map(atlas, layer, ax, "pt") is ax
    assert ax.get_title() == "Altura de chuva, 1\u00a0dia, 10 anos\nclima dos registros"
