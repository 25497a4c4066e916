"""From a study to its atlas."""

from __future__ import annotations

import os
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from regional.atlas.atlas import Atlas
from regional.atlas.contents import About, PartsInMemory
from regional.errors import InputError, some
from regional.messages import Message
from regional.model.climate import trend_of
from regional.model.findings import Findings
from regional.model.fitting import Fit, fit_model, with_seasons
from regional.model.method import REGIONAL, Method
from regional.model.model import Model
from regional.network.checksums import checksums, input_files
from regional.network.loading import load
from regional.network.network import Network
from regional.notices import Notice
from regional.notices import climate as climate_notices
from regional.notices import study as study_notices
from regional.parallel import one_thread
from regional.regions.heterogeneity import verdict
from regional.series.hypothesis_tests import screening_tests
from regional.settings.sections import OutputSettings
from regional.settings.study import StudyLike, load_study
from regional.version import __version__

_REGIONS_NAMED = 12


def _about_regions(fitted: Fit) -> list[str]:
    """Which regions fail their tests: at any duration if badly, and else at the best observed."""
    duration = fitted.model.measured[0].duration
    leading = [region for region in fitted.regions if region.duration == duration]
    in_use = fitted.growth_method in REGIONAL
    notices: list[str] = []
    if doubtful := [r.name for r in leading if verdict(r.tests.H[0]) == "possibly heterogeneous"]:
        names = some(doubtful, _REGIONS_NAMED)
        notices.append(
            study_notices.POSSIBLY_HETEROGENEOUS_REGIONS(duration=duration, regions=names)
        )
    if in_use:
        kind = study_notices.HETEROGENEOUS_REGIONS
    else:
        kind = study_notices.HETEROGENEOUS_REGIONS_UNUSED
    rejected: dict[str, list[str]] = {}
    for region in fitted.regions:
        if verdict(region.tests.H[0]) == "heterogeneous":
            rejected.setdefault(region.duration, []).append(region.name)
    for one, regions in rejected.items():
        notices.append(kind(duration=one, regions=some(regions, _REGIONS_NAMED)))
    if in_use:
        for region in leading:
            notices += [
                study_notices.IN_REGION(region=region.name, notice=one) for one in region.notices
            ]
    return notices


def _about_ratios(model: Model, network: Network, output: OutputSettings) -> list[str]:
    """What a query would note about assumed ratios, since a map has no place for notes."""
    sites, periods = model.terrain.sites(*network.sample()), np.array(output.return_periods)
    try:
        model.depths(sites, output.durations or None, periods)
    except InputError as error:  # better now than after the validation
        raise error.at("", "output.durations") from None
    found, ratios = model.depths(sites, None, periods), model.ratios.at(sites)
    assumed = np.char.endswith(found.basis.astype(str), ratios.name)
    notices: list[str] = []
    for minutes in found.minutes[assumed.any(axis=0)]:
        for method in ratios.methods:
            notices += method.notices(minutes, periods)
    if assumed[ratios.abroad].any():
        notices.append(study_notices.BRAZILIAN_RATIOS_ABROAD(ratios=ratios.name))
    return list(dict.fromkeys(notices))


def _about_trend(model: Model, network: Network) -> list[str]:
    trend = trend_of(network, model.climate)
    if trend is None or not trend.changing:
        return []
    rates = {"percent": trend.percent, "lower": trend.lower, "upper": trend.upper}
    return [climate_notices.CHANGING(duration=trend.duration, **rates)]


def _without_folder(value: Any, folder: Path) -> Any:
    """A notice that names files as the study does, since the atlas may be published."""
    if isinstance(value, Message):
        values = {name: _without_folder(one, folder) for name, one in value.values.items()}
        if isinstance(value, Notice):
            return Notice(value.code, values)
        return Message(value.template, values)
    if isinstance(value, str) and folder.name:
        return value.replace(f"{folder}{os.sep}", "")
    return value


def fit(study: StudyLike) -> Atlas:
    """Read and screen a study's data, and fit its atlas. Nothing is written to disk.

    Parameters
    ----------
    study
        The path of a study.toml; or a dict of the same shape, whose tables may be DataFrames;
        or the result of `load_study`.

    Returns
    -------
    Atlas
        The atlas. Read its `notices` before using its numbers.

    Examples
    --------
    >>> import regional
    >>> regional.fit(regional.example_folder("cariri") / "study.toml")
    <Atlas 'Cariri': 3 gauges, 1 region, regions growth>
    """
    settings = load_study(study)
    try:
        loaded = load(settings)
        network = loaded.network
        with one_thread():
            fitted = fit_model(network, Method.of(settings))
            model, about_seasons = with_seasons(fitted.model, loaded.monthly, network.stations)
            fitted = replace(fitted, model=replace(model, months=settings.data.season))
            about_ratios = _about_ratios(fitted.model, network, settings.output)
    except InputError as error:
        raise error.at(settings.file or "") from None
    about_files = [_without_folder(notice, settings.folder) for notice in loaded.notices]
    about_model = _about_regions(fitted) + about_ratios + _about_trend(fitted.model, network)
    about = About(
        version=__version__,
        settings=settings.model_dump(mode="json"),
        checksums=checksums(input_files(settings), settings.folder),
        growth_method=fitted.growth_method,
        notices=about_files + fitted.notices + about_model + about_seasons,
    )
    tables = loaded.tables | {
        "screening": loaded.screening.reset_index(drop=True),
        "tests": screening_tests(network.maxima),
    }
    findings = Findings(network, fitted.partition, fitted.regions, {}, tables)
    return Atlas(about, PartsInMemory(fitted.model, findings))
