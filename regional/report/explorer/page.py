"""Puts the page together."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from regional.atlas.atlas import Atlas
from regional.language import translator
from regional.language.catalogues import LANGUAGES
from regional.legacy.model import OldModel
from regional.model.validation import LEAVE_ONE_OUT, OURS
from regional.report.explorer.constants import constants
from regional.report.explorer.design_data import climate_data, design_data
from regional.report.explorer.legacy_data import legacy_data
from regional.report.explorer.map_data import map_data
from regional.report.explorer.model_data import model_data
from regional.report.explorer.packing import pack
from regional.report.explorer.places_data import places_data
from regional.report.explorer.scripts import import_map, leaflet_file, modules
from regional.report.explorer.season_data import season_data
from regional.report.explorer.words import words
from regional.report.overview import Overview
from regional.report.pages import render


def _validated_errors(atlas: Atlas) -> dict[str, float]:
    """The leave-one-out error of each observed duration, in per cent."""
    scores = atlas.validation
    if scores is None:
        return {}
    ours = scores[(scores["scheme"] == LEAVE_ONE_OUT) & (scores["method"] == OURS)]
    return ours.groupby("duration")["mae_pct"].mean().to_dict()


def answer_data(atlas: Atlas, periods: list[float]) -> dict[str, Any]:
    """All the numbers that the page's answers come from. `periods` are the study's."""
    model = atlas.model
    return {
        "constants": constants(modules(isinstance(model, OldModel)).values()),
        "model": legacy_data(model, periods)
        if isinstance(model, OldModel)
        else model_data(model, periods),
        "climate": climate_data(model.climate),
        "seasons": season_data(model),
        "design": design_data(periods),
    }


def write_explorer(atlas: Atlas, overview: Overview, path: Path, language: str) -> None:
    """Write the page, with its data and scripts inside it. It opens in `language`."""
    periods = sorted(overview.maps.periods.tolist())
    texts = {one: words(atlas, overview.maps.climate, translator(one)) for one in LANGUAGES}
    packed = pack(
        {
            "language": language,
            "brazilianCsv": atlas.study.output.spreadsheet == "brazilian",
            "words": texts,
            "errors": _validated_errors(atlas),
            **answer_data(atlas, periods),
            "map": map_data(atlas, overview),
            **places_data(atlas),
        }
    )
    render(
        "explorer.html",
        path,
        translator(language),
        words=texts[language],
        packed=packed,
        import_map=import_map(isinstance(atlas.model, OldModel)),
        leaflet_script=leaflet_file("leaflet.js"),
        leaflet_style=leaflet_file("leaflet.css"),
    )
