"""Plain words for what regional's own tables hold as codes. A memorandum's reader has no manual."""

from __future__ import annotations

import re
from collections.abc import Iterable
from pathlib import PureWindowsPath

from regional.design.units import MM_H_PER_L_S_HA
from regional.language import Translator
from regional.messages import Message, message
from regional.notices.record import Notice

DISTRIBUTIONS = {
    "gev": message("generalized extreme value (GEV)"),
    "gum": "Gumbel",
    "gumbel": "Gumbel",
    "glo": message("generalized logistic"),
    "gno": message("three-parameter log-normal"),
    "lognormal3": message("three-parameter log-normal"),
    "lognormal2": message("two-parameter log-normal"),
    "pe3": message("Pearson type III"),
    "gamma3": message("three-parameter gamma"),
    "gam": message("two-parameter gamma"),
    "gamma2": message("two-parameter gamma"),
    "gpa": message("generalized Pareto"),
    "exp": message("exponential"),
    "exponential": message("exponential"),
    "kap": "Kappa",
    "wak": "Wakeby",
}
GREEK = {"xi": "ξ", "alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ", "mu": "μ", "sigma": "σ"}
_FITTED_BY = {
    "lmoments": message("L-moments"),
    "moments": message("moments"),
    "likelihood": message("maximum likelihood"),
    "shrunk": message("L-moments, with the shape drawn toward the usual one"),
    "fixed-shape": message("L-moments, with a fixed shape"),
}
_RATIOS = {
    "brazil": message("the ratios between durations measured at Brazil's recording gauges"),
    "cetesb": message("the ratios between durations of CETESB (1986)"),
    "isozones": message("the isozones of Taborga Torrico (1974)"),
    "revised-isozones": message("the isozones as revised in Basso (2019)"),
    "bell": message("the ratios between durations of Bell (1969)"),
    "bell-local": message("the formula of Bell (1969) with the coefficients in Basso (2019)"),
    "chen": message("the ratios between durations of Chen (1983)"),
    "pfafstetter": message("the ratios between durations of Pfafstetter (1957)"),
    "koutsoyiannis": message("the scaling of Koutsoyiannis et al. (1998), fitted to the records"),
    "weiss": message("the factors of Weiss (1964) between daily readings and sliding durations"),
}
_GIVEN_RATIOS = message("the ratios between durations that were given for this study")
_CANDIDATE = re.compile(r"\b(\w+):(lmoments|moments|likelihood|shrunk|fixed-shape)\b")
# An option, a setting such as area.drift, or a name such as min_years.
_INTERNAL = re.compile(r"--\w|\w_\w|[a-z]{3}\.[a-z]{3}|[`\[]")
# A path that starts at the root, a drive, the home or a parent folder; quoted or not.
_ROOTED = r"(?:[A-Za-z]:[\\/]|~[\\/]|\.\.[\\/]|\\\\|/)"
_FOLDERS = re.compile(
    rf'(?<="){_ROOTED}(?:[^"]*[\\/])?(?=[^"\\/]+")|(?<!\S){_ROOTED}(?:\S*[\\/])?(?=[^\s\\/])'
)


def without_folders(command: str) -> str:
    r"""A command without the folders of the user's disk, which are no reader's business.

    >>> print(without_folders(r'regional site "C:\Users\Ana Lima\a.csv" --out /home/ana/out'))
    regional site "a.csv" --out out
    """
    return _FOLDERS.sub("", command)


def ratios_named(name: str) -> str:
    """What a method of disaggregation is called."""
    return _RATIOS.get(name, _GIVEN_RATIOS)


def basis_in_words(basis: str, _: Translator) -> str:
    """A sentence on what a depth rests on, from a table's `basis`, such as scaled+cetesb."""
    of_year, _plus, last = basis.rpartition("+")
    if last.endswith("-season"):
        borrowed = _("Its season is borrowed from the best recorded duration.")
        return f"{basis_in_words(of_year, _)} {borrowed}"
    kind, _plus, via = basis.partition("+")
    if basis == "observed":
        return _("From the gauges' records of this duration.")
    if basis == "scaled":
        return _("Interpolated between recorded durations.")
    if via == "scaled":
        return _("Partly from records of this duration, and partly interpolated from others.")
    if via:
        return _("Partly from records, and partly through {source}.", source=ratios_named(via))
    return _("Derived from another duration through {source}.", source=ratios_named(kind))


def fit_in_words(candidate: str, _: Translator) -> str:
    """A fit such as gam:lmoments, as its distribution and method."""
    family, _colon, fitted_by = candidate.partition(":")
    name = DISTRIBUTIONS.get(family, family)
    if fitted_by not in _FITTED_BY:
        return _("{name}", name=name)
    return _("{name}, by {how}", name=name, how=_FITTED_BY[fitted_by])


def in_plain_words(notice: str, _: Translator) -> str:
    """A notice for someone who never ran regional. A remedy that names an option is left out."""
    if isinstance(notice, Notice) and _INTERNAL.search(notice.remedy):
        notice = notice.text
    if isinstance(notice, Message) and not isinstance(notice, Notice):
        return _.duration(_(_spelled_out(notice, _)))
    if isinstance(notice, Notice):
        return f"{in_plain_words(notice.text, _)} {in_plain_words(notice.remedy, _)}".strip()
    return _.duration(notice)


def _spelled_out(text: Message, _: Translator) -> Message:
    """The message with the codes among its values replaced by words."""
    values = dict(text.values)
    for name, value in values.items():
        if isinstance(value, Message):
            values[name] = _spelled_out(value, _)
        elif isinstance(value, str) and name in ("file", "folder"):
            values[name] = PureWindowsPath(value).name  # it knows both kinds of slash
        elif isinstance(value, str) and _CANDIDATE.fullmatch(value):
            values[name] = f"“{fit_in_words(value, _)}”"
        elif isinstance(value, str) and name in ("baseline", "method", "check", "test"):
            values[name] = f"“{_.label(value)}”"
    return Message(text.template, values)


def intensity_units(mm_per_hour: float, _: Translator) -> str:
    """An intensity in both of the units that the rational method is written in."""
    return (
        f"{_.number(mm_per_hour, 1)} mm/h = {_.number(mm_per_hour / MM_H_PER_L_S_HA, 1)} l/(s·ha)"
    )


def with_interval(depths: Iterable[float], _: Translator) -> str:
    """A table's cell for a depth and its two bounds, which go on a second line."""
    depth, lower, upper = depths
    return f"{_.number(depth, 1)}\n{_.number(lower, 0)}–{_.number(upper, 0)}"
