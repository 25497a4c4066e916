"""Reads depths off a ladder."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from regional.arrays import Array
from regional.errors import InputError
from regional.idf.climate import Response
from regional.idf.depths import DURATIONS, Depths, Durations
from regional.idf.warming import RECORDS, Climate
from regional.legacy.climate import ClimateLadder
from regional.legacy.ladder import NEGLIGIBLE_SHARE, Ladder, Rung
from regional.series.durations import listed, parse_duration


def _default_durations(ladder: Ladder, usual: str) -> list[str]:
    """Those of the `usual` durations that are in reach. DURATIONS gain every observed one."""
    names = listed(usual)
    if usual == DURATIONS:
        every = {*map(parse_duration, names), *ladder.observed}
        names = [str(one) for one in sorted(every, key=lambda one: (one.fixed, one.minutes))]
    return [name for name in names if ladder.reaches(parse_duration(name))]


def _with_ratio_notes(
    notes: Mapping[str, Array], ladder: Ladder, names: list[str], rungs: list[Rung]
) -> dict[str, Array]:
    """The notes, and those of the assumed ratios wherever a depth rests on them."""
    found = dict(notes)
    for column, (name, rung) in enumerate(zip(names, rungs, strict=True)):
        if rung.via != ladder.ratios.name:
            continue
        for notice, sites in ladder.ratios.notes(
            parse_duration(name).minutes, ladder.periods
        ).items():
            where = np.zeros((len(rung.assumed), len(names), 1), bool)
            where[:, column, 0] = sites & (rung.assumed > NEGLIGIBLE_SHARE)
            found[notice] = found.get(notice, False) | where
    return found


def from_ladder(
    ladder: Ladder,
    durations: Durations,
    notes: Mapping[str, Array],
    usual: str,
    response: Response,
    climate: Climate = RECORDS,
) -> Depths:
    """Read depths off a ladder; without `durations`, those of the `usual` ones in its reach.

    The ladder is in the climate of the records, and `response` takes it to `climate`.
    """
    names = _default_durations(ladder, usual) if durations is None else listed(durations)
    if not names:
        raise InputError("no duration is in reach", "Name the durations that were observed")
    in_climate = ClimateLadder(ladder, response, climate)
    rungs = [in_climate.at(parse_duration(name)) for name in names]
    log_depth = np.stack([rung.mean for rung in rungs], axis=1)
    used = in_climate.used(names, log_depth)
    return Depths(
        durations=names,
        periods=ladder.periods,
        depth=np.exp(log_depth),
        deviation=np.stack([rung.deviation for rung in rungs], axis=1),
        basis=np.stack([rung.basis for rung in rungs], axis=1),
        notes=_with_ratio_notes(notes, ladder, names, rungs) | in_climate.notes(names, used),
        climate=used,
    )
