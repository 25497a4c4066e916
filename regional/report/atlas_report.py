"""report.html, in the order in which a reviewer would check a study."""

from __future__ import annotations

import json
from pathlib import Path

import pandas as pd

from regional.atlas.atlas import Atlas
from regional.language import translator
from regional.messages import message
from regional.model.exceedances import COUNTED
from regional.model.validation import REFITTED
from regional.report.atlas_figures import write_figures
from regional.report.atlas_tables import atlas_tables
from regional.report.climate import climate_section
from regional.report.overview import Overview
from regional.report.pages import render

_FROM_GAUGES = {"", "observed", "scaled"}  # the bases that assume no ratio


def write_report(
    atlas: Atlas, overview: Overview, scaling: pd.DataFrame, folder: Path, language: str
) -> None:
    """Write report.html, and its figures in the formats that the study names."""
    _ = translator(language)
    render(
        "report.html",
        folder / "report.html",
        _,
        atlas=atlas,
        title=_.study_text(atlas.name),
        tables=atlas_tables(atlas, scaling, _),
        figures=write_figures(atlas, overview, folder, language),
        climate=climate_section(atlas, _),
        refitted=REFITTED,
        counted=COUNTED,
        settings=_settings(atlas),
        gauges=len(atlas.findings.network.stations),
        years=int(atlas.stations["n"].sum()),
        assumed=[_.label(name) for name in _assumed_ratios(overview)],
        remarks=_remarks_on_regions(atlas),
    )


def _settings(atlas: Atlas) -> str:
    """The settings that have a value, as lines of TOML. The summary already gives the source."""
    sections = atlas.study.model_dump(mode="json", exclude_none=True, exclude={"data": {"source"}})
    lines = [f"seed = {atlas.study.seed}"]
    for section, settings in sections.items():
        if isinstance(settings, dict):
            lines += [
                f"{section}.{name} = {json.dumps(value, ensure_ascii=False)}"
                for name, value in settings.items()
                if value not in ([], {}, "")
            ]
    return "\n".join(lines)


def _assumed_ratios(overview: Overview) -> list[str]:
    """The published ratios on which some duration rests. A basis may be as in scaled+cetesb."""
    bases = pd.unique(overview.values["basis"].ravel())
    return sorted({basis.split("+")[-1] for basis in bases} - _FROM_GAUGES)


def _remarks_on_regions(atlas: Atlas) -> list[str]:
    return [
        message("Region {region}: {notice}", region=region.name, notice=notice)
        for region in atlas.findings.regions_at(atlas.durations[0])
        for notice in region.notices
    ]
