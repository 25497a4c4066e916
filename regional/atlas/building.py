"""From a study to its atlas."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import Any

import numpy as np

from regional.atlas import codec
from regional.atlas.atlas import Atlas
from regional.errors import InputError, notice, some
from regional.model.findings import Findings
from regional.model.fitting import REGIONAL, Fit, fit_model
from regional.model.model import Model
from regional.network.loading import checksums, load
from regional.network.network import Network
from regional.parallel import one_thread
from regional.series.hypothesis_tests import screening_tests
from regional.settings.study import Study, load_study
from regional.version import __version__


def _about_regions(fitted: Fit) -> list[str]:
    regions = [r for r in fitted.regions if r.duration == fitted.model.fields[0].duration]
    doubtful = [r.name for r in regions if 1 <= r.tests.H[0] < 2]
    rejected = [r.name for r in regions if r.tests.H[0] >= 2]
    texts = [notice(f"Possibly heterogeneous regions (1 ≤ H < 2): {some(doubtful, 12)}.")] * bool(
        doubtful
    )
    texts += [notice(f"Heterogeneous regions (H ≥ 2): {some(rejected, 12)}.")] * bool(rejected)
    if fitted.growth_method in REGIONAL:
        texts += [notice(f"Region {r.name}: {text}") for r in regions for text in r.notices]
    return texts


def _about_ratios(model: Model, network: Network, study: Study) -> list[str]:
    """What a query would note about assumed ratios, since a map has no place for notes."""
    sites, periods = model.terrain.sites(*network.sample()), np.array(study.output.return_periods)
    try:
        model.depths(sites, study.output.durations or None, periods)
    except InputError as error:
        raise error.at(study.file or "", "output.durations") from None
    found, ratios = model.depths(sites, None, periods), model.ratios.at(sites)
    assumed = np.char.endswith(found.basis.astype(str), ratios.name)
    texts = [
        t
        for m in found.minutes[assumed.any(axis=0)]
        for method in ratios.methods
        for t in method.notices(m, periods)
    ]
    if assumed[ratios.abroad].any():
        texts.append(
            notice(f"Some durations rest on the {ratios.name} ratios, which were made for Brazil.")
        )
    return list(dict.fromkeys(texts))


def fit(study: Study | Mapping[str, Any] | str | os.PathLike[str]) -> Atlas:
    """Read and screen a study's data, and fit its atlas. `atlas.notices` has the warnings."""
    settings = load_study(study)
    try:
        loaded = load(settings)
        with one_thread():
            fitted = fit_model(loaded.network, settings)
    except InputError as error:
        raise error.at(settings.file or "") from None
    network = loaded.network
    tables = loaded.tables | {
        "screening": loaded.screening,
        "tests": screening_tests(network.maxima),
    }
    findings = Findings(network, fitted.partition, fitted.regions, fitted.scores, tables)
    # The atlas gets published, so its notices name files as the study does.
    folder = f"{settings.path('.')}{os.sep}"
    read = [text.replace(folder, "") if len(folder) > 2 else text for text in loaded.notices]
    about = {
        "version": __version__,
        "settings": settings.model_dump(mode="json"),
        "checksums": checksums(settings),
        "growth_method": fitted.growth_method,
        "notices": read
        + fitted.notices
        + _about_regions(fitted)
        + _about_ratios(fitted.model, network, settings),
    }
    # Answers come from the stored form, so they are the same before and after saving.
    return Atlas(about, {"model": codec.encode(fitted.model), "findings": codec.encode(findings)})
