"""The calculation behind one depth, in words and numbers."""

from __future__ import annotations

from typing import Any

from regional.idf.climate import season_sentence
from regional.idf.explanation import Explanation
from regional.language import Translator
from regional.messages import message
from regional.series.months import parse_months

_DIGITS = 5  # significant ones, so that a calculator's product is within 0.01 %
_FACTORS = {
    "window": message("Fixed or sliding window"),
    "warming": message("Warming factor"),
    "season": message("Season factor"),
    "area": message("Areal factor"),
    "duration_ratio": message("Ratio between durations"),
    "consistency": message("Factor that keeps depth rising"),
}
# Quantile functions in Hosking's parameters. G⁻¹(F; a) is that of the gamma of shape a.
_QUANTILES = {
    "gev": "xi + alpha × (1 − (−ln(F))^k) / k",
    "glo": "xi + alpha × (1 − ((1 − F) / F)^k) / k",
    "gpa": "xi + alpha × (1 − (1 − F)^k) / k",
    "gno": "xi + alpha × (1 − exp(−k × Φ⁻¹(F))) / k",
    "gum": "xi − alpha × ln(−ln(F))",
    "exp": "xi − alpha × ln(1 − F)",
    "gam": "beta × G⁻¹(F; alpha)",
    "pe3": "mu + sigma × (gamma × G⁻¹(F; 4 / gamma^2) / 2 − 2 / gamma)",
    "kap": "xi + alpha × (1 − ((1 − F^h) / h)^k) / k",
    "wak": "xi + alpha × (1 − (1 − F)^beta) / beta − gamma × (1 − (1 − F)^(−delta)) / delta",
}

Row = tuple[str, str]


def quantile_formula(curve: dict[str, Any]) -> str:
    """The quantile function of an `Explanation`'s distribution; "" if it has none to show."""
    formula, given = _QUANTILES.get(curve["name"], ""), curve["parameters"]
    if curve["name"] == "pe3" and given["gamma"] < 0:
        formula = formula.replace("(F;", "(1 − F;")
    if curve["name"] == "wak" and given["gamma"] == 0:
        formula = formula.partition(" − gamma")[0]
    divides_by_zero = any(
        value == 0 and f"/ {name}" in formula for name, value in given.items() if formula
    )
    return "" if divides_by_zero else formula


def _number(value: object, _: Translator) -> str:
    if isinstance(value, list):
        return "(" + "; ".join(_number(one, _) for one in value) + ")"
    return value if isinstance(value, str) else _.decimals(f"{value:.{_DIGITS}g}")


def _growth_rows(steps: Explanation, _: Translator) -> list[Row]:
    """From the L-moment ratios to the growth factor."""
    rows, curve = [], steps.distribution
    if steps.lcv is not None:
        rows += [(_("L-CV"), _number(steps.lcv, _)), (_("L-skewness"), _number(steps.skewness, _))]
    parameters = (f"{name} = {_number(value, _)}" for name, value in curve["parameters"].items())
    rows.append((_("Distribution"), f"{curve['name']}: {'; '.join(parameters)}"))
    rows.append((_("Chance F that a year stays below"), _.decimals(f"{steps.probability:.9g}")))
    formula = quantile_formula(curve) or "x(F)"
    if curve["divisor"] != 1:
        formula = f"[{formula}] / {_number(curve['divisor'], _)}"
    return [*rows, (_("Growth factor"), f"{formula} = {_number(steps.growth, _)}")]


def calculation_rows(steps: Explanation, _: Translator) -> list[Row]:
    """Each step's name and result, down to the depth."""
    title = _("Index: mean annual maximum of {duration}", duration=steps.index_duration)
    if steps.statistic == "median":
        title = _("Index: median annual maximum of {duration}", duration=steps.index_duration)
    rows = [(title, f"{_number(steps.index_mm, _)} mm"), *_growth_rows(steps, _)]
    rows += [(_(_FACTORS[name]), _number(value, _)) for name, value in steps.factors.items()]
    terms = [steps.index_mm, steps.growth, *steps.factors.values()]
    product = " × ".join(_number(term, _) for term in terms)
    return [*rows, (_("Depth"), f"{product} = {_.number(steps.depth_mm, 2)} mm")]


def _remarks(steps: Explanation, _: Translator) -> list[str]:
    warming = steps.warming
    remarks = [
        _(
            "90 % interval: {lower:.1f} to {upper:.1f} mm.",
            lower=steps.lower_mm,
            upper=steps.upper_mm,
        ),
        _("Basis: {basis}.", basis=_.label(steps.basis)),
        _(
            "Global warming: {first:.2f} °C in the records and {last:.2f} °C in this depth, at "
            "{rate:.1f} % for each degree.",
            first=warming["from_c"],
            last=warming["to_c"],
            rate=warming["rate_pct_per_c"],
        ),
    ]
    if steps.allowance["lcv"] != 1:
        text = _(
            "For the error of their estimates, the L-CV was multiplied by {lcv:.4f}, and "
            "{skewness:.4f} was added to the L-skewness.",
            **steps.allowance,
        )
        remarks.append(text)
    return remarks


def _gauge_lines(steps: Explanation, _: Translator) -> list[str]:
    lines, level = [], steps.gauges[0].duration if steps.gauges else ""
    for duration in dict.fromkeys(one.duration for one in steps.gauges):
        title = _("Gauges that weigh most in the index of {duration}:", duration=duration)
        if duration != level:
            title = _("Gauges that weigh most in the ratios near {duration}:", duration=duration)
        lines += ["", title]
        lines += [
            "  "
            + _(
                "{weight:3.0f} %  {gauge}, {km:.0f} km away, {years} years",
                weight=100 * one.weight,
                gauge=f"{one.station} {one.name}".strip() or _("The gauge"),
                km=one.km,
                years=one.years,
            )
            for one in steps.gauges
            if one.duration == duration
        ]
    return lines


def explanation_lines(steps: Explanation, _: Translator) -> list[str]:
    """The whole explanation, as plain lines."""
    rows = calculation_rows(steps, _)
    width = max(len(name) for name, _value in rows)
    title = _(
        "The {period:g}-year depth of {duration}",
        period=steps.return_period,
        duration=steps.duration,
    )
    if steps.months:
        title += ". " + _(season_sentence(parse_months(steps.months)))
    table = [f"  {name:<{width}}  {value}" for name, value in rows]
    return [title, "", *table, "", *_remarks(steps, _), *_gauge_lines(steps, _)]
