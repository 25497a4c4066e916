"""Sets another equation beside a table of depths, and says which of the two a design adopts."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.design.structures import with_notices
from regional.errors import InputError
from regional.idf.curves import Curves
from regional.idf.depths import Depths, Durations
from regional.idf.other import OtherCurves
from regional.messages import message
from regional.notices import design as design_notices
from regional.series.durations import parse_duration

OURS, THEIRS, GREATER = "ours", "theirs", "greater"
FAR_OFF = 2  # published equations of one city differ by less than this factor


def sliding_minutes(durations: pd.Series) -> Array:
    """Each duration in minutes; NaN for a blank or for daily readings, which no equation gives."""
    known = {text: parse_duration(text) for text in durations.dropna().unique() if text}
    minutes = {text: one.minutes for text, one in known.items() if not one.fixed}
    return durations.map(minutes).to_numpy(float)


def climate_pct(table: pd.DataFrame, warming: float) -> pd.Series:
    """How far a table's depths are above those of a climate with this `warming` in °C."""
    return 100 * ((1 + table["rate_pct_per_c"] / 100) ** (table["warming_c"] - warming) - 1)


@dataclass(frozen=True)
class Comparison:
    """The `other` curves, and the choice to `adopt` OURS, THEIRS or the GREATER."""

    other: OtherCurves
    adopt: str = OURS

    def beside(self, table: pd.DataFrame) -> pd.DataFrame:
        """A table of depths, followed by the other's and by the adopted ones.

        The other's depths get the same areal factor, and no climate factor. `difference_pct` is how
        far ours are above them, and `climate_pct` how much of that their years account for.
        """
        minutes, ours = sliding_minutes(table["duration"]), table["depth_mm"].to_numpy(float)
        theirs = (
            self.other.intensity(minutes, table["return_period"].to_numpy(float)) * minutes / 60
        )
        if "areal_factor" in table:
            theirs = theirs * table["areal_factor"].fillna(1).to_numpy(float)
        theirs[np.isnan(ours)] = np.nan
        takes_theirs = (
            (theirs > ours) if self.adopt == GREATER else np.full(len(ours), self.adopt == THEIRS)
        )
        adopted = np.where(takes_theirs, theirs, ours)
        inside = (table["lower_mm"] <= theirs) & (theirs <= table["upper_mm"])
        outside, far = (
            design_notices.OUTSIDE_COMPARED_RANGE(),
            design_notices.COMPARED_FAR_OFF(times=FAR_OFF),
        )
        notices = (
            [outside] if np.isnan(b) and a > 0 else [far] if max(a / b, b / a) > FAR_OFF else []
            for a, b in zip(ours, theirs, strict=True)
        )
        warming = self.other.warming
        return table.assign(
            note=with_notices(table["note"], notices),
            compared_mm=theirs,
            difference_pct=100 * (ours / theirs - 1),
            within_interval=np.where(np.isnan(theirs), "", np.where(inside, "yes", "no")),
            climate_pct=np.nan if warming is None else climate_pct(table, warming),
            adopted=np.where(np.isnan(adopted), "", np.where(takes_theirs, THEIRS, OURS)),
            adopted_mm=adopted,
        )

    def not_covered(self, duration: str, years: float) -> InputError:
        """The error for a design that adopts the other curves beyond their range."""
        cause = message(
            "the adopted equation does not cover {duration} at {years:g} years",
            duration=duration,
            years=years,
        )
        return InputError(
            cause, "Keep the duration and the storm's step in its range, or adopt ours"
        )

    def their_curves(self, ours: Curves) -> Curves:
        """The other's depths over the same area, for a design storm."""

        def depths(durations: Durations, periods: Array, usual: str, *climate: object) -> Depths:
            if durations is None:
                offered = pd.Series(ours.depths(None, periods, usual).durations)
                durations = offered[self.other.intensity(sliding_minutes(offered), 10) > 0].tolist()
            found = ours.depths(durations, periods, usual)
            table = self.beside(found.table())
            if durations and len(blank := table[table["compared_mm"].isna()]):
                raise self.not_covered(*blank[["duration", "return_period"]].iloc[0])
            depth = table["compared_mm"].to_numpy().reshape(found.depth.shape)
            return replace(found, depth=depth, notes={}, climate=None, model=None)

        return Curves(depths)
