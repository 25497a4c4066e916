"""An atlas evaluated on a grid, tile by tile."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from regional.arrays import Array
from regional.errors import InputError
from regional.idf.curves import EQUATION_DURATIONS, Durations, checked_periods
from regional.idf.fitting import fit_power_batch
from regional.model.model import BEYOND, Model
from regional.parallel import each
from regional.series.durations import listed, parse_duration
from regional.spatial.grid import Grid, Tile, parse_crs
from regional.version import __version__

if TYPE_CHECKING:
    import xarray as xr

    from regional.atlas.atlas import Atlas

_MOST_BYTES = 2 * 2**30


class Layer(NamedTuple):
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

    `bases` says where each duration comes from, as seen at the gauges.
    """

    model: Model
    grid: Grid
    durations: list[str]
    fitted: list[str]
    periods: Array
    title: str
    bases: list[str]

    @classmethod
    def of(
        cls,
        atlas: Atlas,
        durations: Durations = None,
        return_periods: ArrayLike | None = None,
        resolution_km: float | None = None,
        crs: str | None = None,
    ) -> Maps:
        study, network = atlas.study, atlas.findings.network
        if resolution_km is not None and not resolution_km > 0:
            raise InputError(f"cells cannot be {resolution_km:g} km wide", "Give a positive size")
        grid = Grid.over(
            network.boundary, resolution_km or study.area.resolution_km, crs or study.area.crs
        )
        periods = np.sort(
            checked_periods(
                study.output.return_periods if return_periods is None else return_periods
            )
        )
        lat, lon = network.sample()
        wanted = durations or study.output.durations or None
        mapped = atlas.depths(lat, lon, None, wanted, periods, f"{atlas.durations[0]},1h,24h")
        fitted = atlas.depths(
            lat, lon, None, None, periods, f"{EQUATION_DURATIONS},{atlas.durations[0]}"
        ).durations
        fitted = [d for d in fitted if d in listed(EQUATION_DURATIONS)]
        return cls(
            atlas.model,
            grid,
            mapped.durations,
            fitted * (len(fitted) > 2 and len(periods) > 1),
            periods,
            atlas.name,
            [" ".join(sorted(set(column))) for column in mapped.basis.T],
        )

    @property
    def layers(self) -> dict[str, Layer]:
        return LAYERS | (EQUATION_LAYERS if self.fitted else {})

    def shape(self, name: str) -> tuple[int, ...]:
        """The layer's dimensions before the grid's two."""
        return (len(self.durations), len(self.periods)) * self.layers[name].by_duration

    def at(self, lat: Array, lon: Array, elevation: ArrayLike = np.nan) -> dict[str, Any]:
        """Every layer at some places, along the first axis; and the `depths` behind them."""
        sites, count = self.model.terrain.sites(lat, lon, elevation), len(self.durations)
        wanted = listed([*self.durations, *self.fitted])
        depths, index = (
            self.model.depths(sites, wanted, self.periods),
            self.model.fields[0].index.predict(sites),
        )
        found = {name: getattr(depths, name)[:, :count] for name in ("depth", "lower", "upper")}
        found |= {
            "index": np.exp(index.mean),
            "index_se": np.exp(index.mean) * np.sqrt(index.variance),
        }
        found |= {
            "region": self.model.zones.locate(sites) + 1.0,
            "extrapolated": self.model.reach(sites)[0] * 1.0,
        }
        beyond = depths.notes[BEYOND][:, 0, 0]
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
        found, blocks = self.at(lat, lon), {}
        for name in self.layers:
            blocks[name] = np.full((*self.shape(name), *mask.shape), np.nan, np.float32)
            blocks[name][..., mask] = np.moveaxis(found[name], 0, -1)
        return blocks

    def tiles(self) -> Iterator[tuple[Tile, dict[str, Array]]]:
        """Each tile's layers. A tile outside the study area has none."""
        tiles = self.grid.tiles()
        return zip(tiles, each(self._tile, tiles, "Mapping"), strict=True)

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
        }
        attributes = {
            "Conventions": "CF-1.8",
            "title": self.title,
            "source": f"regional-idf {__version__}",
        }
        return xr.Dataset({"crs": ((), np.int32(0), crs.to_cf())}, coordinates, attributes)

    @property
    def axes(self) -> tuple[str, str]:
        return ("y", "x") if self.grid.projected else ("lat", "lon")

    def describe(self, name: str) -> tuple[tuple[str, ...], dict[str, str]]:
        """The layer's dimensions and attributes."""
        layer = self.layers[name]
        attributes = {"units": layer.units, "long_name": layer.title, "grid_mapping": "crs"}
        if name.startswith("index"):
            attributes["duration"] = self.model.fields[0].duration
        elif name == "region":
            attributes["names"] = ", ".join(self.model.zones.names)
        elif name in EQUATION_LAYERS:
            years = f"{self.periods[0]:g} to {self.periods[-1]:g} years"
            attributes["comment"] = f"valid from {self.fitted[0]} to {self.fitted[-1]}, and {years}"
        return (*("duration", "return_period") * layer.by_duration, *self.axes), attributes

    def dataset(self) -> xr.Dataset:
        shapes = {name: (*self.shape(name), *self.grid.shape) for name in self.layers}
        if (
            size := 4 * sum(np.prod(shape, dtype=float) for shape in shapes.values())
        ) > _MOST_BYTES:
            raise InputError(
                f"these maps would take {size / 2**30:.1f} GiB of memory, and the limit is 2",
                "Ask for fewer or coarser ones, or write them to files with `regional map`",
            )
        values = {name: np.full(shape, np.nan, np.float32) for name, shape in shapes.items()}
        for tile, blocks in self.tiles():
            for name, block in blocks.items():
                values[name][..., tile.rows, tile.columns] = block
        return self.frame().assign(
            {
                name: (self.describe(name)[0], v, self.describe(name)[1])
                for name, v in values.items()
            }
        )
