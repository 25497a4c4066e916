"""What a fit found, beside the model that answers queries."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.network.network import Network
from regional.regions.bounds import GrowthError
from regional.regions.heterogeneity import RegionalTests, verdict
from regional.spatial.growth import Curve
from regional.spatial.sites import Sites
from regional.spatial.zones import Zones


@dataclass(frozen=True)
class Partition:
    """`labels` gives each station's zone, `changes` the refinement, and `linkage` Ward's tree."""

    zones: Zones
    labels: dict[str, int]
    changes: pd.DataFrame
    linkage: Array | None
    notices: list[str]

    def labels_of(self, gauges: pd.DataFrame) -> Array:
        """The zone of each gauge in a table by station; if not clustered, that of its place."""
        known = gauges.index.map(self.labels).to_numpy(float)
        near = self.zones.locate(Sites.at(gauges["lat"], gauges["lon"]))
        return np.where(np.isnan(known), near, known).astype(int)


@dataclass(frozen=True)
class Region:
    """One region at one duration. `hold_out` is GAMLSS's mean error and 90 % coverage."""

    name: str
    duration: str
    station_years: int
    tests: RegionalTests
    curve: Curve
    error: GrowthError
    hold_out: tuple[float, float]
    notices: list[str]

    def row(self) -> dict[str, object]:
        """The region as a row of regions.csv."""
        tests = self.tests
        return {
            "region": self.name,
            "duration": self.duration,
            "gauges": len(tests.D),
            "station_years": self.station_years,
            "discordant": len(tests.discordant),
            **dict(zip(("t", "t3", "t4"), tests.ratios, strict=False)),
            **dict(zip(("H1", "H2", "H3"), tests.H, strict=True)),
            "verdict": verdict(tests.H[0]),
            **{f"Z_{name}": z for name, z in tests.Z.items()},
            "curve": str(self.curve),
        }


@dataclass(frozen=True)
class Findings:
    """All that an atlas holds beside its model. Before format 3, `scores` chose the growth."""

    network: Network
    partition: Partition
    regions: list[Region]
    scores: dict[str, float]
    tables: dict[str, pd.DataFrame]

    def regions_at(self, duration: str) -> list[Region]:
        """The regions as they were tested at one duration."""
        return [region for region in self.regions if region.duration == duration]
