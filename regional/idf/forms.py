"""The forms of IDF equation. Intensity is in mm/h, t in minutes and T in years."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from regional.arrays import Array
from regional.errors import InputError, suggest
from regional.frequency.family import bend
from regional.idf.disaggregation.pfafstetter import USUAL_BETA, Pfafstetter
from regional.messages import message

# The offsets that are tried put t + b between these multiples of the shortest and longest duration.
OFFSET_RANGE = (0.05, 20)
OFFSETS = 160
_PFAFSTETTER_C = np.geomspace(0.1, 200, 30)  # the values of c that are tried for a first guess
_USUAL_SHAPE = -0.1  # a first guess of the GEV's k
# An offset may take away at most this share of the shortest duration or return period.
_MOST = 0.99
_MOST_UNDER_LOG = 0.999


@dataclass(frozen=True)
class Form:
    """One form of equation.

    Attributes
    ----------
    parameters, text
        The parameters' names, and the written formula with a field for each.
    intensity
        The formula, as a function of t, T and the parameters.
    start, lowest
        The parameters' first guesses for columns t, T and i, and their lower bounds for t and T.
    """

    parameters: tuple[str, ...]
    text: str
    intensity: Callable[..., Array]
    start: Callable[[Array, Array, Array], list[float]]
    lowest: Callable[[Array, Array], list[float]]


def offsets(t: Array) -> Array:
    """Candidates for the offset b in t + b, which must stay positive."""
    return np.geomspace(OFFSET_RANGE[0] * t.min(), OFFSET_RANGE[1] * t.max(), OFFSETS) - t.min()


def _best_linear(designs: list[Array], y: Array) -> tuple[int, Array]:
    """Which design matrix fits y best by least squares, and its coefficients."""
    fits = [np.linalg.lstsq(design, y, rcond=None)[0] for design in designs]
    errors = [np.sum((design @ fit - y) ** 2) for design, fit in zip(designs, fits, strict=True)]
    return int(np.argmin(errors)), fits[int(np.argmin(errors))]


def _power_start(t: Array, T: Array, i: Array) -> list[float]:
    """Given b, log intensity is linear in the rest. So try each b, and keep the best."""
    tried = offsets(t)[::3]
    at, (k, a, c) = _best_linear(
        [np.c_[np.ones(len(t)), np.log(T), -np.log(t + b)] for b in tried], np.log(i)
    )
    return [np.exp(k), a, tried[at], c]


def _talbot_start(t: Array, T: Array, i: Array) -> list[float]:
    _, a, b, _ = _power_start(t, T, i)
    return [np.exp(np.mean(np.log(i * (t + b) / T**a))), a, b]


def _log_start(t: Array, T: Array, i: Array) -> list[float]:
    """Given δ, depth is linear in the rest. So try each δ, and keep the best."""
    tried, depth, ln = offsets(t)[::2], i * t / 60, np.log(T)
    spans = [np.log((t + delta) / 60) for delta in tried]
    designs = [np.c_[ln * span, span, ln, np.ones(len(t))] / depth[:, None] for span in spans]
    at, fit = _best_linear(designs, np.ones(len(t)))
    return [*fit, tried[at]]


def _log(t: Array, T: Array, a: float, b: float, c: float, d: float, delta: float) -> Array:
    return ((a * np.log(T) + b) * np.log((t + delta) / 60) + c * np.log(T) + d) * 60 / t


def _pfafstetter(t: Array, T: Array, a: float, b: float, c: float, beta: float) -> Array:
    return Pfafstetter(a, b, c, (beta,) * 4).depth(t, T) * 60 / t


def _pfafstetter_start(t: Array, T: Array, i: Array) -> list[float]:
    """Given c and β, intensity is linear in a and b. So try each c, and keep the best."""
    tried = _PFAFSTETTER_C
    designs = [
        np.c_[_pfafstetter(t, T, 1, 0, c, USUAL_BETA), _pfafstetter(t, T, 0, 1, c, USUAL_BETA)]
        for c in tried
    ]
    at, fit = _best_linear([design / i[:, None] for design in designs], np.ones(len(t)))
    return [*fit, tried[at], USUAL_BETA]


def _koutsoyiannis(
    t: Array, T: Array, scale: float, psi: float, k: float, theta: float, eta: float
) -> Array:
    return scale * (psi + bend(-np.log(-np.log(1 - 1 / T)), k)) / (t / 60 + theta) ** eta


def _koutsoyiannis_start(t: Array, T: Array, i: Array) -> list[float]:
    if T.min() <= 1:
        raise InputError("Koutsoyiannis's form needs return periods above 1", "Use another form")
    _, _, b, c = _power_start(t, T, i)
    y = _koutsoyiannis(t, T, 1, 0, _USUAL_SHAPE, b / 60, 0)
    design = np.c_[np.ones(len(t)), y]
    level, scale = np.linalg.lstsq(design, i * ((t + b) / 60) ** c, rcond=None)[0]
    return [scale, level / scale, _USUAL_SHAPE, b / 60, c]


_FREE = -np.inf
FORMS = {
    "power": Form(
        ("K", "a", "b", "c"),
        "i = {K:.6g} T^{a:.5f} / (t {b:+.5g})^{c:.5f}",
        lambda t, T, K, a, b, c: K * T**a / (t + b) ** c,
        _power_start,
        lambda t, T: [0, _FREE, -_MOST * t.min(), _FREE],
    ),
    "shifted": Form(
        ("K", "a", "b", "c", "s"),
        "i = {K:.6g} (T {s:+.5g})^{a:.5f} / (t {b:+.5g})^{c:.5f}",
        lambda t, T, K, a, b, c, s: K * (T + s) ** a / (t + b) ** c,
        lambda t, T, i: [*_power_start(t, T, i), 0],
        lambda t, T: [0, _FREE, -_MOST * t.min(), _FREE, -_MOST * T.min()],
    ),
    "log": Form(
        ("a", "b", "c", "d", "delta"),
        "i = [({a:.6g} ln T {b:+.6g}) ln((t {delta:+.5g})/60) {c:+.6g} ln T {d:+.6g}] / (t/60)",
        _log,
        _log_start,
        lambda t, T: [_FREE] * 4 + [-_MOST_UNDER_LOG * t.min()],
    ),
    "talbot": Form(
        ("K", "a", "b"),
        "i = {K:.6g} T^{a:.5f} / (t {b:+.5g})",
        lambda t, T, K, a, b: K * T**a / (t + b),
        _talbot_start,
        lambda t, T: [0, _FREE, -_MOST * t.min()],
    ),
    "pfafstetter": Form(
        ("a", "b", "c", "beta"),
        "i = T^(α(t) {beta:+.5f}/T^0.25) [{a:.5g} t/60 {b:+.5g} log10(1 + {c:.5g} t/60)] / (t/60)",
        _pfafstetter,
        _pfafstetter_start,
        lambda t, T: [_FREE, _FREE, 1e-3, _FREE],
    ),
    "koutsoyiannis": Form(
        ("scale", "psi", "k", "theta", "eta"),
        "i = {scale:.6g} [{psi:.5g} + (1 − (−ln(1 − 1/T))^({k:.5g})) / ({k:.5g})] / "
        "(t/60 {theta:+.5g})^{eta:.5f}",
        _koutsoyiannis,
        _koutsoyiannis_start,
        lambda t, T: [0, _FREE, -1, -_MOST * t.min() / 60, _FREE],
    ),
}


def form_named(name: str) -> Form:
    """The form with this name."""
    if name not in FORMS:
        raise InputError(
            message("there is no equation form '{name}'", name=name), suggest(name, FORMS)
        )
    return FORMS[name]
