"""Switches each mechanism of the model off in turn, for docs/accuracy.md.

python -m benchmarks.ablation NETWORKS RECORDS [WORD]

NETWORKS holds the five networks of that page, a folder each. With WORD, only the mechanisms whose
names have it are switched off.
"""

import sys
from contextlib import ExitStack
from pathlib import Path
from unittest.mock import patch

import numpy as np
import pandas as pd

import regional
from benchmarks import common, ungauged, years
from regional.atlas.contents import PartsInMemory
from regional.model import fitting, surface_fitting
from regional.model.method import Method
from regional.network.loading import load
from regional.parallel import one_thread
from regional.spatial import likelihood

DAILY = ("rio-grande-do-sul", "ceara", "parana", "colorado")
_FAR = 1e9


def _fixed(number, value):
    """Holds some of the covariance's parameters at a value."""
    centre, deviations = likelihood._prior_centre, likelihood._PRIOR.copy()
    deviations[number] = 1e-6

    def held(*arguments):
        found = centre(*arguments)
        found[number] = value
        return found

    return {"spatial.likelihood._prior_centre": held, "spatial.likelihood._PRIOR": deviations}


def _usual_mean(records, terms, usual, level, xyz):
    return usual.mean, usual.network_covariance


def _by_duration(network, climate, by_record, move=fitting.on_common_climate):
    return move(network, climate, False)


def _no_slope(which):
    """Holds the slope on one of the two levels at zero."""

    def prior(level, sill, slopes, make=surface_fitting.Prior):
        return make(level, sill, slopes * (np.arange(2) != which))

    return {"model.surface_fitting.Prior": prior}


# By name: the scores that it could change, and what takes its place.
MECHANISMS = {
    "Nothing": ("daily dense sparse short", {}),
    "Height in the covariance": ("daily dense sparse", _fixed(5, np.log(_FAR))),
    "Anisotropy": ("daily sparse", _fixed([7, 8], 0)),
    "Patches": ("daily sparse", {"spatial.patches.WHOLE_UP_TO": _FAR}),
    "Student errors of the index": ("daily dense sparse", {"spatial.kriging._EM_ROUNDS": 0}),
    "Errors shared by neighbours": (
        "daily sparse",
        {"spatial.kriging.Kriging._shared": lambda self: np.zeros((len(self.errors),) * 2)},
    ),
    "Each record moved to one climate": (
        "daily sparse",
        {"model.fitting.on_common_climate": _by_duration},
    ),
    "Length bias of the ratios": (
        "daily sparse",
        {f"model.sampling.{one}_shortfall": lambda *_: 0 for one in ("log_lcv", "skewness")},
    ),
    "Expected-probability allowance": ("daily sparse", {"model.model.Model.predictive": None}),
    "Limits to the shape of rain": (
        "sparse",
        {"idf.moments.limited_slopes": lambda *slopes: slopes[:3]},
    ),
    "The network's mean curve": (
        "sparse short",
        {"model.surface_fitting._network_curve": _usual_mean},
    ),
    "Its own level as a drift": ("sparse", _no_slope(1)),
    "The other level as a drift": ("sparse", _no_slope(0)),
    "Ratios that vary with duration and place": (
        "sparse",
        {"model.surface_fitting._LEAST_INFORMATION": _FAR},
    ),
    "Errors shared by durations": (
        "sparse short",
        {"model.sampling._STORM_DECAY": _FAR},
    ),
    "Daily maxima of the same years": (
        "sparse",
        {"model.statistics.NetworkRecords._same_years": lambda *_: []},
    ),
}


def _once_for_each(function):
    """A function of tables that is run once for each of their contents."""
    known = {}

    def cached(*arguments):
        key = [
            pd.util.hash_pandas_object(one).sum() if isinstance(one, pd.DataFrame) else one
            for one in arguments
        ]
        if tuple(key) not in known:
            known[tuple(key)] = function(*arguments)
        return known[tuple(key)]

    return cached


@_once_for_each
def _loaded(stations, maxima):
    study = regional.load_study(common.study(stations, maxima))
    return load(study).network, Method.of(study)


def _fit(stations, maxima):
    """An atlas that only answers queries: its regions are not tested."""
    network, method = _loaded(stations, maxima)
    with one_thread():
        model = fitting.fit_model(network, method, in_fold=True).model
    return regional.Atlas(None, PartsInMemory(model, None))


def scores(networks, records, wanted):
    row, tables = {}, {}
    if "daily" in wanted:
        tables["Daily"] = pd.concat(ungauged.score(networks / name, ["1day"]) for name in DAILY)
    if "dense" in wanted:
        tables["Canada, 24h"] = ungauged.score(networks / "canada", ["24h"])
    if "sparse" in wanted:
        tables["Few recorders"] = ungauged.score(networks / "canada", ["10min", "1h", "6h"], 0.2)
    for name, table in tables.items():
        ratio, coverage = table[["Ratio", "Coverage"]].astype(float).mean()
        row[name] = f"{ratio:.3f} ({coverage:.3f})"
    if "short" in wanted:
        row["Brazil's loss (mm)"] = (
            f"{years.short(records).xs('Brazil', level='part')['loss'].mean():.3f}"
        )
    return row


def main(networks, records, word=""):
    common.fit, ungauged.own_depths = _fit, _once_for_each(ungauged.own_depths)
    rows = []
    for name, (wanted, changes) in MECHANISMS.items():
        if word in name:
            with ExitStack() as stack, regional.computing(workers=1):
                for target, value in changes.items():
                    stack.enter_context(patch(f"regional.{target}", value))
                rows.append({"Switched off": name} | scores(Path(networks), Path(records), wanted))
            print(rows[-1], file=sys.stderr)
    print(common.markdown(pd.DataFrame(rows).fillna("")))


if __name__ == "__main__":
    main(*sys.argv[1:])
