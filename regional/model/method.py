"""The settings that decide a fit, taken once from a study."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from regional.settings.sections import GrowthSettings, IdfSettings, RegionsSettings
from regional.settings.study import Study

# The growth methods that give each region one curve.
REGIONAL = ("regions", "forgex", "gamlss")


class IndexMethod(NamedTuple):
    """How the index is mapped. `name` is kriging, ordinary, idw, or grid for gridded rainfall."""

    name: str
    statistic: str
    variogram: str

    @property
    def weighs_by_error(self) -> bool:
        """Whether each gauge gets a weight that suits the length of its record."""
        return self.name == "kriging"


@dataclass(frozen=True)
class Method:
    """How to fit a network. It names no file."""

    regions: RegionsSettings
    growth: GrowthSettings
    index: IndexMethod
    idf: IdfSettings
    seed: int
    rate: str | float
    climate_by_record: bool

    @classmethod
    def of(cls, study: Study) -> Method:
        """The method that a study's settings describe."""
        from_grid = bool(study.gridded.files) and study.gridded.use == "index"
        name = "grid" if from_grid else study.index.method
        index = IndexMethod(name, study.index.statistic, study.index.variogram)
        # The classical methods take each gauge's own mean, as their sources do.
        common = index.weighs_by_error if study.climate.common is None else study.climate.common
        rate = study.climate.rate
        return cls(study.regions, study.growth, index, study.idf, study.seed, rate, common)

    def with_regions(self, **settings: Any) -> Method:
        """A copy with some of the settings of [regions] replaced."""
        return replace(self, regions=self.regions.model_copy(update=settings))
