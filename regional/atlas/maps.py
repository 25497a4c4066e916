"""An atlas evaluated on a grid, tile by tile."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from regional.arrays import Array
from regional.atlas.contents import AnyModel
from regional.errors import InputError
from regional.idf.climate import ClimateUsed
from regional.idf.curves import EQUATION_DURATIONS, checked_periods
from regional.idf.depths import Durations
from regional.idf.fitting import FEWEST_DURATIONS, fewest_periods
from regional.idf.power_batch import fit_power_batch
from regional.idf.warming import RECORDS, Climate
from regional.messages import message
from regional.model.reach import reach
from regional.network.network import Network
from regional.parallel import each, is_large, one_thread
from regional.series.durations import listed, parse_duration
from regional.spatial.grid import Grid, Tile, parse_crs
from regional.spatial.sites import Sites
from regional.version import __version__

if TYPE_CHECKING:
    import xarray as xr

    from regional.settings.study import Study

_MOST_GIB = 2  # what an ordinary laptop can spare
_MANY_CELLS = 500_000  # these take some seconds, however few the gauges


class Layer(NamedTuple):
    """A map's units and title, and whether there is one for each duration and return period."""

    units: str
    title: str
    by_duration: bool = False


LAYERS = {
    "depth": Layer("mm", "design rainfall depth", True),
    "lower": Layer("mm", "lower bound of the 90 % interval", True),
    "upper": Layer("mm", "upper bound of the 90 % interval", True),
    "index": Layer("mm", "index rainfall"),
    "index_se": Layer("mm", "standard error of the index rainfall"),
    "region": Layer("1", "region, counted from 1"),
    "extrapolated": Layer("1", "1 outside the reach of the gauges"),
    "rate": Layer("percent K-1", "rise of daily depths for each degree of global warming"),
}
EQUATION_LAYERS = {
    "K": Layer("mm h-1", "K of i = K T^a / (t + b)^c, t in minutes"),
    "a": Layer("1", "a of i = K T^a / (t + b)^c"),
    "b": Layer("min", "b of i = K T^a / (t + b)^c"),
    "c": Layer("1", "c of i = K T^a / (t + b)^c"),
    "max_error_pct": Layer("percent", "worst error of the equation"),
}


@dataclass(frozen=True)
class Maps:
    """`fitted` lists the durations of the equation; it is empty if there can be none.

    `bases` says where each duration comes from, as seen at the gauges, and `used` which climate
    the maps are for. The index stays in the climate of the records.
    """

    model: AnyModel
    grid: Grid
    durations: list[str]
    fitted: list[str]
    periods: Array
    title: str
    bases: list[str]
    used: ClimateUsed

    @classmethod
    def of(
        cls,
        model: AnyModel,
        grid: Grid,
        sample: Sites,
        durations: Durations,
        periods: Array,
        title: str,
        climate: Climate = RECORDS,
    ) -> Maps:
        """The maps of these durations; by default, of the best observed one, 1h and 24h.

        A `sample` of the gauges shows which durations are in reach, and where they come from.
        """
        reference = model.measured[0].duration
        mapped = model.depths(sample, durations, periods, f"{reference},1h,24h", climate)
        in_reach = model.depths(sample, None, periods, f"{EQUATION_DURATIONS},{reference}")
        fitted = [d for d in in_reach.durations if d in listed(EQUATION_DURATIONS)]
        if len(fitted) < FEWEST_DURATIONS or len(periods) < fewest_periods("power"):
            fitted = []
        if mapped.season_factor is not None:  # it may be zero, which no equation fits
            fitted = []
        bases = [" ".join(sorted(set(column))) for column in mapped.basis.T]
        assert mapped.climate is not None
        return cls(model, grid, mapped.durations, fitted, periods, title, bases, mapped.climate)

    @property
    def climate(self) -> Climate:
        """The climate that was asked for."""
        return self.used.climate

    @property
    def layers(self) -> dict[str, Layer]:
        """The layers that these maps have, by name."""
        return LAYERS | (EQUATION_LAYERS if self.fitted else {})

    @property
    def is_large(self) -> bool:
        """Whether the maps take long enough to be worth other processes."""
        cells = self.grid.shape[0] * self.grid.shape[1]
        return cells >= _MANY_CELLS or is_large(len(self.model.measured[0].xyz))

    def shape(self, name: str) -> tuple[int, ...]:
        """The layer's dimensions before the grid's two."""
        return (len(self.durations), len(self.periods)) if self.layers[name].by_duration else ()

    def at(
        self, lat: Array, lon: Array, elevation: ArrayLike = np.nan, with_support: bool = True
    ) -> dict[str, Any]:
        """Every layer at some places, along the first axis; and the `depths` behind them."""
        sites = self.model.terrain.sites(lat, lon, elevation)
        wanted, mapped = listed([*self.durations, *self.fitted]), slice(len(self.durations))
        depths = self.model.depths(
            sites, wanted, self.periods, climate=self.climate, with_support=with_support
        )
        rates = self.model.climate.at(sites.xyz).rates_for(self.climate)
        index = self.model.index(sites)
        outside, beyond = reach(self.model.measured[0], sites)
        found = {
            "depth": depths.depth[:, mapped],
            "lower": depths.lower[:, mapped],
            "upper": depths.upper[:, mapped],
            "index": np.exp(index.mean),
            "index_se": np.exp(index.mean) * np.sqrt(index.variance),
            "region": self.model.zones.locate(sites) + 1.0,
            "extrapolated": outside.astype(float),
            "rate": np.zeros(len(outside)) + rates.daily.percent,
        }
        if self.fitted:
            columns = [wanted.index(d) for d in self.fitted]
            intensity = np.nan_to_num(depths.intensity[:, columns], nan=1)
            found |= fit_power_batch(depths.minutes[columns], self.periods, intensity)
        for values in found.values():
            values[beyond] = np.nan
        return found | {"depths": depths}

    def _tile(self, tile: Tile) -> dict[str, Array]:
        mask, lat, lon = self.grid.cells(tile)
        if not mask.any():
            return {}
        found, blocks = self.at(lat, lon, with_support=False), {}
        for name in self.layers:
            blocks[name] = np.full((*self.shape(name), *mask.shape), np.nan, np.float32)
            blocks[name][..., mask] = np.moveaxis(found[name], 0, -1)
        return blocks

    def tiles(self) -> Iterator[tuple[Tile, dict[str, Array]]]:
        """Each tile's layers. A tile outside the study area has none."""
        tiles = self.grid.tiles()
        return zip(tiles, each(self._tile, tiles, "Mapping", self.is_large), strict=True)

    def frame(self) -> xr.Dataset:
        """The coordinates and attributes of the maps, by the CF conventions, without the layers."""
        import xarray as xr

        crs, (y, x) = parse_crs(self.grid.crs), self.axes
        about = {axis["axis"]: axis for axis in crs.cs_to_cf()}
        minutes = [parse_duration(d).minutes for d in self.durations]
        coordinates = {
            y: (y, self.grid.y, about["Y"]),
            x: (x, self.grid.x, about["X"]),
            "return_period": (
                "return_period",
                self.periods,
                {"units": "year", "long_name": "return period"},
            ),
            "duration": (
                "duration",
                self.durations,
                {"long_name": "duration: 24h slides, 1day is a daily reading"},
            ),
            "basis": ("duration", self.bases, {"long_name": "where the duration comes from"}),
            "duration_min": ("duration", minutes, {"units": "min", "long_name": "duration"}),
            "warming_c": (
                "duration",
                self.used.warming.mean(axis=0).round(2),
                {"units": "K", "long_name": "global warming above 1850-1900"},
            ),
        }
        attributes = {
            "Conventions": "CF-1.8",
            "title": self.title or "Design rainfall",
            "source": f"regional-idf {__version__}",
            "history": "Mapped from an atlas by regional-idf",
            "climate": self.climate.label,
            "comment": str(self.used.sentence()),
        } | self.climate.season
        return xr.Dataset({"crs": ((), np.int32(0), crs.to_cf())}, coordinates, attributes)

    @property
    def axes(self) -> tuple[str, str]:
        """The names of the grid's rows and columns."""
        return ("y", "x") if self.grid.projected else ("lat", "lon")

    def describe(self, name: str) -> tuple[tuple[str, ...], dict[str, str]]:
        """The layer's dimensions and attributes."""
        layer = self.layers[name]
        attributes = {"units": layer.units, "long_name": layer.title, "grid_mapping": "crs"}
        if layer.by_duration or name in EQUATION_LAYERS:
            attributes |= {"climate": self.climate.label} | self.climate.season
        if name.startswith("index"):
            attributes["climate"] = RECORDS.label
            attributes["duration"] = self.model.measured[0].duration
        elif name == "region":
            attributes["names"] = ", ".join(self.model.zones.names)
        elif name in EQUATION_LAYERS:
            years = f"{self.periods[0]:g} to {self.periods[-1]:g} years"
            attributes["comment"] = f"valid from {self.fitted[0]} to {self.fitted[-1]}, and {years}"
        leading = ("duration", "return_period") if layer.by_duration else ()
        return (*leading, *self.axes), attributes

    def dataset(self) -> xr.Dataset:
        """Every layer over the whole grid, in memory."""
        shapes = {name: (*self.shape(name), *self.grid.shape) for name in self.layers}
        cells = sum(np.prod(shape, dtype=float) for shape in shapes.values())
        gib = cells * np.dtype(np.float32).itemsize / 2**30
        if gib > _MOST_GIB:
            cause = message(
                "these maps would take {size:.1f} GiB of memory, and the limit is {limit}",
                size=gib,
                limit=_MOST_GIB,
            )
            raise InputError(
                cause, "Ask for fewer or coarser ones, or write them to files with `regional map`"
            )
        values = {name: np.full(shape, np.nan, np.float32) for name, shape in shapes.items()}
        for tile, blocks in self.tiles():
            for name, block in blocks.items():
                values[name][..., tile.rows, tile.columns] = block
        dataset = self.frame()
        for name, layer in values.items():
            dimensions, attributes = self.describe(name)
            dataset[name] = dimensions, layer, attributes
        return dataset


def study_maps(
    model: AnyModel,
    network: Network,
    study: Study,
    durations: Durations,
    return_periods: ArrayLike | None,
    resolution_km: float | None,
    crs: str | None,
    climate: Climate,
) -> Maps:
    """The maps of a study's area. An argument that is None comes from the study's settings."""
    area, output = study.area, study.output
    if resolution_km is not None and not resolution_km > 0:
        cause = message("cells cannot be {km:g} km wide", km=resolution_km)
        raise InputError(cause, "Give a positive size")
    grid = Grid.over(network.boundary, resolution_km or area.resolution_km, crs or area.crs)
    periods = checked_periods(output.return_periods if return_periods is None else return_periods)
    sample = model.terrain.sites(*network.sample())
    wanted = durations or output.durations or None
    with one_thread():
        return Maps.of(model, grid, sample, wanted, np.sort(periods), study.name, climate)
