"""Brazil's municipal seats and the world's larger towns, from GeoNames, by name or by position."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection, Iterator
from difflib import get_close_matches
from functools import cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from regional.errors import InputError, some
from regional.geography.shape_files import DATA
from regional.messages import joined, message
from regional.sphere import cartesian, unwrap

_MOST_CHOICES = 12
_MOST_SUGGESTIONS = 4
# What parts a town from its state: Blumenau, SC; Blumenau/SC; Blumenau - SC; Blumenau (SC).
_SEPARATOR = re.compile(r"[,;/()]|\s[-–—]\s")


class Town(NamedTuple):
    """A town. `state` is the customary abbreviation where there is one, and else the name."""

    name: str
    state: str
    country: str
    lat: float
    lon: float
    population: int

    @property
    def label(self) -> str:
        """The name as `find_town` takes it: "Blumenau, SC", or "Toledo, Castille-La Mancha, ES"."""
        country = "" if self.country == "BR" else self.country
        return ", ".join(part for part in (self.name, self.state, country) if part)


def search_key(text: str) -> str:
    """A name without accents, case, spaces or punctuation.

    >>> search_key("Santa Bárbara d'Oeste")
    'santabarbaradoeste'
    """
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text.casefold())))


@cache
def countries() -> pd.DataFrame:
    """iso3, number, name and name_pt, by two-letter code."""
    return pd.read_csv(DATA / "countries.csv", keep_default_na=False, index_col="country")


@cache
def _table() -> pd.DataFrame:
    """Every town, largest first. A few municipalities have no position."""
    blanks = {"lat": [""], "lon": [""]}
    table = pd.read_csv(DATA / "towns.csv.xz", keep_default_na=False, na_values=blanks)
    return table.sort_values("population", ascending=False, kind="stable", ignore_index=True)


@cache
def _rows_by_key() -> dict[str, list[int]]:
    table, rows = _table(), dict[str, list[int]]()
    spellings = zip(table["name"].tolist(), table["other_names"].tolist(), strict=True)
    for row, (name, others) in enumerate(spellings):
        for spelling in [name, *others.split("|")] if others else [name]:
            rows.setdefault(search_key(spelling), []).append(row)
    return rows


def towns(box: tuple[float, ...] | None = None, least_population: int = 0) -> pd.DataFrame:
    """The towns within a box (west, south, east, north), largest first.

    The columns are name, state, state_name, country, lat, lon, population and other_names, which
    holds other spellings with | between them. The population is 0 where it is not known.
    """
    table = _table().dropna(subset="lat")
    table = table[table["population"] >= least_population]
    if box is not None:
        west, south, east, north = box
        table = table.assign(lon=unwrap(table["lon"], (west + east) / 2))
        table = table[table["lon"].between(west, east) & table["lat"].between(south, north)]
    return table.reset_index(drop=True)


def _as_towns(rows: pd.DataFrame) -> list[Town]:
    return [Town(**record) for record in rows[list(Town._fields)].to_dict("records")]


def nearest_town(lat: float, lon: float) -> tuple[Town, float]:
    """The nearest town, and its distance in km.

    >>> nearest_town(-26.9, -49.1)[0].label
    'Blumenau, SC'
    """
    table = _table()
    km = np.linalg.norm(cartesian(table["lat"], table["lon"]) - cartesian(lat, lon), axis=1)
    row = int(np.nanargmin(km))
    return _as_towns(table.iloc[[row]])[0], float(km[row])


def _readings(text: str) -> Iterator[tuple[str, list[str]]]:
    """Each way to part a text into a name and what follows it, the longest name first."""
    parts = [part for part in _SEPARATOR.split(text) if search_key(part)]
    for count in range(len(parts), 0, -1):
        yield " ".join(parts[:count]), parts[count:]
    # "Blumenau SC" and "Blumenau-SC"
    if parts and (found := re.fullmatch(r"(.+)[\s-](\w{2,3})", parts[0].strip())):
        yield found[1], [found[2], *parts[1:]]


@cache
def _country_codes() -> dict[str, str]:
    """The two-letter code for each way to write a country."""
    names = countries()[["iso3", "name", "name_pt"]].itertuples()
    return {search_key(spelling): row[0] for row in names for spelling in row}


def _lying_in(rows: pd.DataFrame, regions: list[str]) -> pd.DataFrame:
    """The rows that lie in each of these states or countries."""
    for region in map(search_key, regions):
        in_state = rows[["state", "state_name"]].map(search_key).eq(region).any(axis=1)
        # PE is Pernambuco before it is Peru, but "Singapore, Singapore" names a country.
        rows = rows[in_state if in_state.any() else rows["country"] == _country_codes().get(region)]
    return rows


def _named(name: str) -> pd.DataFrame:
    return _table().iloc[_rows_by_key().get(search_key(name), [])]


def _matches(text: str) -> pd.DataFrame:
    """The towns that a text names in full."""
    for name, regions in _readings(text):
        rows = _lying_in(_named(name), regions)
        brazilian_state = len(regions) == 1 and regions[0].strip().upper() in _brazilian_states()
        if brazilian_state:
            # "Santa Rosa, PE" must not answer for Peru when Pernambuco has no such town.
            rows = rows[rows["state"] == regions[0].strip().upper()]
        if len(rows):
            return rows
    return _table().iloc[:0]


@cache
def _brazilian_states() -> frozenset[str]:
    return frozenset(_table().query("country == 'BR'")["state"])


def _preferred(rows: pd.DataFrame, codes: Collection[str]) -> pd.DataFrame:
    inside = rows["country"].isin(codes)
    return rows[inside] if inside.any() else rows


def _unknown(text: str, codes: Collection[str]) -> InputError:
    """The error for a name that no town has, with the towns that may have been meant."""
    cause = message("no town is called '{name}'", name=text.strip())
    name = _SEPARATOR.split(text)[0]
    similar = _preferred(_named(name), codes)
    if similar.empty:
        key, table = search_key(name), _preferred(_table(), codes)
        keys = table["name"].map(search_key)
        close = get_close_matches(key, keys.unique().tolist(), _MOST_SUGGESTIONS, cutoff=0.85)
        begun = keys.str.startswith(key) if key else False
        similar = table[keys.isin(close) | begun].head(_MOST_SUGGESTIONS)
    if similar.empty:
        return InputError(cause, "Give a municipality or a large town in full, or coordinates")
    labels = joined([town.label for town in _as_towns(similar.head(_MOST_CHOICES))], "; ")
    return InputError(cause, message("Did you mean {towns}?", towns=labels))


def _ambiguous(text: str, choices: list[Town]) -> InputError:
    cause = message("{count} towns are called '{name}'", count=len(choices), name=text.strip())
    labels = [town.label for town in choices]
    if len(set(labels)) == 1:
        positions = some(f"{town.lat} {town.lon}" for town in choices)
        return InputError(cause, message("Give the coordinates of one: {towns}", towns=positions))
    shown = labels[:_MOST_CHOICES]
    if len(labels) > _MOST_CHOICES:
        shown.append(f"… (+{len(labels) - _MOST_CHOICES})")
    return InputError(cause, message("Write one of these: {towns}", towns="; ".join(shown)))


def find_town(text: str, countries: Collection[str] = ()) -> Town:
    """The one town that has this whole name, whatever its accents, case and punctuation.

    Parameters
    ----------
    text
        The name, which a state or a country may follow, as in "Blumenau, SC".
    countries
        Two-letter codes. Where towns of these countries have the name, those elsewhere are passed
        over. A name that is still shared is refused with the choices.

    Returns
    -------
    Town
        Its `name`, `state`, `country`, `lat`, `lon` and `population`.

    Examples
    --------
    >>> find_town("criciuma").label
    'Criciúma, SC'
    """
    choices = _as_towns(_preferred(_matches(text), countries))
    if not choices:
        raise _unknown(text, countries)
    if len(choices) > 1:
        raise _ambiguous(text, choices)
    if np.isnan(choices[0].lat):
        cause = message("the list of towns has no position for {name}", name=choices[0].label)
        raise InputError(cause, "Give its coordinates")
    return choices[0]
