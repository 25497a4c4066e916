"""The study of one gauge, as users hold it: its tables, curves and equation."""

from __future__ import annotations

from dataclasses import dataclass

import pandas as pd

from regional.atlas.atlas import Atlas
from regional.idf.curves import Curves
from regional.idf.equation import Equation
from regional.idf.scaling import Koutsoyiannis
from regional.series.peaks import Peaks
from regional.settings.site import SiteSettings
from regional.site.comparison import side_by_side
from regional.site.model import SiteModel


@dataclass(frozen=True)
class SiteStudy:
    """The study of one gauge, from `study_sites` or `run_site`.

    Parameters
    ----------
    name, settings
        The gauge's code and name, and its [[site]] settings.
    model
        Its fitted distributions; `curves`, `idf` and `equation` come from them.
    maxima, peaks
        The annual maxima that were used, in mm; and by duration the peaks, if they were fitted.
    screening, tests
        The log of quality control, and the tests of each series.
    fits
        Every candidate distribution at every duration, with its tests and fit indices.
    chosen, reason
        The candidate that is used, and why.
    scaling
        Koutsoyiannis's model, if it was asked for.
    notices
        The warnings and remarks.
    atlas
        The atlas that covers the gauge, if there is one.
    """

    name: str
    settings: SiteSettings
    model: SiteModel
    maxima: pd.DataFrame
    peaks: dict[str, Peaks]
    screening: pd.DataFrame
    tests: pd.DataFrame
    fits: pd.DataFrame
    chosen: str
    reason: str
    scaling: Koutsoyiannis | None
    notices: list[str]
    atlas: Atlas | None = None

    @property
    def curves(self) -> Curves:
        """The recommended curves in the study's climate, for any table, equation or storm."""
        site = self.settings
        return self.model.curves.in_climate(site.year, site.scenario, site.warming)

    @property
    def climate(self) -> str:
        """A sentence that says which climate the table and the equation are for."""
        found = self.curves.depths(self.settings.durations or None, self.settings.return_periods)
        assert found.climate is not None
        return found.climate.sentence()

    @property
    def recommended(self) -> str:
        """Which of the `estimates` the curves are: "joined", or "gauge" for the gauge alone."""
        return "joined" if self.model.joined else "gauge"

    @property
    def estimates(self) -> pd.DataFrame:
        """The table of `idf` for each `estimate` that there is: "joined", "gauge" and "atlas"."""
        return side_by_side(self.model, self.atlas, self.idf, self.curves.climate)

    @property
    def idf(self) -> pd.DataFrame:
        """Depths in mm and intensities in mm/h, at the study's durations and return periods."""
        return self.curves.table(self.settings.durations or None, self.settings.return_periods)

    @property
    def notes(self) -> list[str]:
        """The warnings about the table's values."""
        found = self.curves.depths(self.settings.durations or None, self.settings.return_periods)
        already_said = set(self.notices)
        return [
            note for note, where in found.notes.items() if where.any() and note not in already_said
        ]

    @property
    def equation(self) -> Equation:
        """The IDF equation, in the study's form."""
        site = self.settings
        return self.curves.equation(
            site.durations or None, site.return_periods, site.form, site.objective, site.segments
        )

    @property
    def ratios(self) -> pd.DataFrame:
        """Each duration's depth over that of 24 h, or of the longest, by return period."""
        table = self.idf.pivot_table("depth_mm", "duration", "return_period", sort=False)
        return table / table.loc["24h" if "24h" in table.index else table.index[-1]]

    def __repr__(self) -> str:
        return f"<SiteStudy {self.name!r}: {self.model.years} years, {self.chosen}>"

    def _repr_html_(self) -> str:
        table = self.idf.pivot_table("depth_mm", "duration", "return_period", sort=False)
        return table.round(1).to_html()
