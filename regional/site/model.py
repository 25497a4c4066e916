"""One gauge's fitted curves, and the file that keeps them."""

from __future__ import annotations

import base64
import json
import zlib
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from regional.arrays import Array
from regional.atlas import codec
from regional.atlas.file import FORMAT_VERSION, check_version
from regional.errors import InputError, notice
from regional.frequency.distributions import Distribution, gumbel_variate, non_exceedance
from regional.idf.curves import DURATIONS, Curves, Depths, Durations
from regional.idf.ladder import Ladder, Observed
from regional.idf.ratios import Ratios
from regional.series.durations import parse_duration
from regional.spatial.sites import Sites

SITE_FILE = "site.json"
VARIATES = np.linspace(-1.6, 14, 40)


@dataclass(frozen=True)
class SiteModel:
    """By duration: depth is `factors` times a quantile, with log `deviations` at the VARIATES."""

    station: str
    lat: float
    lon: float
    years: int
    durations: list[str]
    distributions: list[Distribution]
    factors: list[float]
    deviations: Array
    ratios: Ratios
    partial_periods: bool

    def probabilities(self, periods: Array) -> Array:
        return np.exp(-1 / periods) if self.partial_periods else non_exceedance(periods)

    def depths(self, durations: Durations, periods: Array, usual: str = DURATIONS) -> Depths:
        f, observed = self.probabilities(periods), []
        for duration, fitted, factor, deviation in zip(
            self.durations, self.distributions, self.factors, self.deviations, strict=True
        ):
            mean = np.log(np.maximum(factor * fitted.quantile(f), 0.01))
            variance = np.interp(gumbel_variate(f), VARIATES, deviation) ** 2
            observed.append(
                Observed(parse_duration(duration), mean[None], variance[None], np.ones(1))
            )
        ladder = Ladder(observed, self.ratios.at(Sites.at([self.lat], [self.lon])), periods)
        note = notice("The return period is over three times the record's length.")
        return Depths.from_ladder(
            ladder, durations, {note: (periods > 3 * self.years)[None, None]}, usual
        )

    @property
    def curves(self) -> Curves:
        return Curves(self.depths)

    def to_json(self) -> str:
        model = base64.b64encode(codec.encode(self)).decode()
        return json.dumps(
            {"format_version": FORMAT_VERSION, "station": self.station, "model": model}
        )

    @classmethod
    def open(cls, path: Path) -> SiteModel:
        try:
            stored = json.loads(path.read_bytes())
            check_version(stored["format_version"], path)
            return codec.decode(base64.b64decode(stored["model"]))
        except InputError:
            raise
        except (ValueError, KeyError, TypeError, zlib.error):
            raise InputError(
                "the file is truncated or damaged", "Run `regional site` again", file=path
            ) from None
