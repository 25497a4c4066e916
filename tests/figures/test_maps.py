"""The geography on maps."""

from itertools import combinations

import numpy as np
import pytest

import regional
from regional.figures.base_map import TownNames
from regional.figures.style import new_axes
from regional.geography import CREDIT


@pytest.fixture(scope="module")
def south():
    return regional.example("southern-brazil")


def drawn(ax):
    """The names of the towns, with their extents, once the figure is drawn."""
    ax.figure.draw_without_rendering()
    (names,) = ax.findobj(TownNames)
    return dict(names.placed)


@pytest.mark.parametrize("size", [(6.8, 6), (3, 3), (12, 5)])
def test_labels_do_not_collide_at_any_size(south, size):
    ax = regional.plot_map(south, south.grid("1day", [10], 20)["depth"], new_axes(size))
    towns = drawn(ax)
    assert {"Pelotas", "Joinville"} <= set(towns)
    assert len(towns) >= 5
    for one, other in combinations(towns.values(), 2):
        assert not one.overlaps(other)
    others = [artist.get_window_extent() for artist in [*ax.texts, *ax.lines, ax.get_legend()]]
    for extent in towns.values():
        assert not extent.count_overlaps(others)
        assert ax.bbox.contains(*extent.min)
        assert ax.bbox.contains(*extent.max)


def test_markers_across_the_map_leave_room_for_towns(south):
    ax = regional.plot_regions(south, new_axes())
    ax.plot([-57, -48], [-34, -26], "o")
    assert len(drawn(ax)) >= 5


def test_the_names_of_many_regions_do_not_collide():
    ax = regional.plot_regions(regional.example("brazil"), new_axes((6.8, 6)))
    drawn(ax)
    extents = [text.get_window_extent() for text in ax.texts]
    assert len(extents) > 40
    assert not any(one.overlaps(other) for one, other in combinations(extents, 2))


@pytest.mark.parametrize("plot", [regional.plot_regions, regional.plot_residuals])
def test_every_map_has_its_geography_and_credit(south, plot):
    ax = plot(south, ax=new_axes())
    lines = {found.get_gid(): found for found in ax.collections}
    for name in ("coast", "borders", "state_borders", "rivers"):
        assert lines[name].get_segments(), name
    # The coast passes Torres.
    coast = np.vstack(lines["coast"].get_segments())
    assert np.hypot(*(coast - (-49.72, -29.34)).T).min() < 0.2
    assert CREDIT in [text.get_text() for text in ax.texts]
    assert drawn(ax)
