"""The design depth and discharge step by step: each formula, the numbers put in, and the result."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from regional.atlas.atlas import Atlas
from regional.geography.location import Location, sample_points
from regional.idf.areal import areal_factor, formula_named
from regional.idf.curves import Curves
from regional.idf.disaggregation.tables import Cetesb
from regional.idf.explanation import Explanation
from regional.idf.local import LocalModel
from regional.idf.published import CETESB
from regional.language import Translator
from regional.report.document.blocks import Block, Heading, Paragraph, Table
from regional.report.explanation import quantile_formula
from regional.report.memo.calculation import Calculation
from regional.report.memo.wording import DISTRIBUTIONS, GREEK, ratios_named
from regional.series.durations import DAY, Duration, parse_duration

_AGREES = 5e-4  # a formula is shown for a factor only if it gives that factor this closely
_RUNS_OF_CELLS = 5  # side by side


class Step(NamedTuple):
    """One line. A step without `numbers` is an input. `symbol` stands for it in later lines."""

    name: str
    symbol: str
    value: float
    formula: str = ""
    numbers: str = ""
    unit: str = ""


def figure(value: float) -> str:
    """Five significant figures, so that a calculator's product is within 0.05 %."""
    return np.format_float_positional(value, 5, fractional=False, trim="-").replace("-", "−")


def _put_in(formula: str, values: Mapping[str, float | str]) -> str:
    """The formula with a number in place of each of these symbols."""

    def number(found: re.Match[str]) -> str:
        value = values.get(found[0], found[0])
        return (
            value
            if isinstance(value, str)
            else f"({figure(value)})"
            if value < 0
            else figure(value)
        )

    return re.sub(r"[^\W\d]\w*", number, formula)


def _worked(
    name: str,
    symbol: str,
    value: float,
    formula: str,
    values: Mapping[str, float | str],
    unit: str = "",
) -> Step:
    return Step(name, symbol, value, formula, _put_in(formula, values), unit)


def _quantile_steps(found: Explanation, partial: bool, in_mm: bool, _: Translator) -> list[Step]:
    """From the return period to the distribution's quantile, x."""
    curve = found.distribution
    chance = f"{found.probability:.9g}"
    period = "exp(−1 / T)" if partial else "1 − 1 / T"
    steps = [
        _worked(
            _("Chance that a year stays below"),
            "F",
            found.probability,
            period,
            {"T": found.return_period},
        )
    ]
    value, name = found.growth * curve["divisor"], _("Quantile of the growth curve")
    if in_mm:
        name = _("Quantile of {span}", span=_.duration(found.index_duration))
    if not (formula := quantile_formula(curve)):  # a curve through points has none
        return [*steps, Step(name, "x", value, unit="mm" * in_mm)]
    given = {GREEK.get(key, key): number for key, number in curve["parameters"].items()}
    title = _("Parameter of the distribution")
    steps = [*(Step(title, symbol, number) for symbol, number in given.items()), *steps]
    formula = _put_in(formula, GREEK)
    return [*steps, _worked(name, "x", value, formula, given | {"F": chance}, "mm" * in_mm)]


def _cetesb_steps(minutes: float, _: Translator) -> list[Step]:
    """The published ratios that lead from 24 h to a duration."""

    def named(short: float, long: float) -> str:
        span = _.duration(f"{Duration(short)} / {Duration(long)}")
        return _("Ratio {span}, CETESB (1986)", span=span)

    def chain(at: float) -> list[tuple[str, float]]:
        if at == DAY:
            return []
        ratio, longer = CETESB[int(at)]
        return [*chain(longer), (named(at, longer), ratio)]

    if minutes in CETESB:
        return [Step(name, f"r{n}", ratio) for n, (name, ratio) in enumerate(chain(minutes), 1)]
    ends = max(m for m in CETESB if m < minutes), min(m for m in (*CETESB, DAY) if m > minutes)
    steps, values = [], {"t": minutes, "ta": ends[0], "tb": ends[1]}
    for symbol, end in zip(("ra", "rb"), ends, strict=True):
        ratios = [ratio for _name, ratio in chain(end)]
        values[symbol] = math.prod(ratios)
        numbers = " × ".join(map(figure, ratios)) if len(ratios) > 1 else ""
        steps.append(Step(named(end, DAY), symbol, values[symbol], numbers=numbers))
    name = _("Ratio interpolated between the durations ta and tb")
    formula = "ra × (rb / ra)^(ln(t / ta) / ln(tb / ta))"
    return [*steps, _worked(name, "r1", float(Cetesb().ratio(minutes, [10])[0]), formula, values)]


def _ratio_steps(found: Explanation, _: Translator) -> list[Step]:
    if (ratio := found.factors.get("duration_ratio")) is None:
        return []
    minutes, start = (parse_duration(d).minutes for d in (found.duration, found.index_duration))
    tabulated = found.basis == Cetesb.name and start == DAY and min(CETESB) <= minutes < DAY
    if tabulated and abs(Cetesb().ratio(minutes, [10])[0] / ratio - 1) < _AGREES:
        return _cetesb_steps(minutes, _)
    span = _.duration(f"{found.duration} / {Duration(start)}")
    name = _("Ratio {span}, from the curve between the recorded durations", span=span)
    if (via := found.basis.rpartition("+")[2]) not in ("observed", "scaled"):
        name = _("Ratio {span}, by {source}", span=span, source=ratios_named(via))
    return [Step(name, "r1", ratio)]


def _point_steps(point: Curves, duration: str, years: float, _: Translator) -> list[Step]:
    """Down to the depth at a point in the climate of the records, which is the last step."""
    depths = point.in_climate().depths([duration], [years])
    name = _("Depth at the point, in the climate of the records")
    if not isinstance(model := depths.model, LocalModel):
        return [Step(name, "P0", depths.depth.item(), unit="mm")]
    found = point.in_climate().explain(duration, years)
    divisor = found.distribution["divisor"]
    in_mm = any(fit.divisor for fit in model.named)  # a gauge's own distribution
    steps = _quantile_steps(found, model.partial_periods, in_mm, _)
    factors = {"x": steps[-1].value}
    if in_mm:
        if abs(found.index_mm / divisor - 1) > _AGREES:
            steps.append(
                Step(
                    _("Factor from clock steps to a sliding window"), "s", found.index_mm / divisor
                )
            )
            factors["s"] = steps[-1].value
    else:
        span = _.duration(found.index_duration)
        title = _("Index: mean annual maximum of {duration}", duration=span)
        if found.statistic == "median":
            title = _("Index: median annual maximum of {duration}", duration=span)
        steps.insert(0, Step(title, "m", found.index_mm, unit="mm"))
        factors = {"m": found.index_mm, **factors}
        if divisor != 1:
            steps.append(
                _worked(_("Scaling to the index"), "s", 1 / divisor, "1 / x0", {"x0": divisor})
            )
            factors["s"] = 1 / divisor
    more = _ratio_steps(found, _)
    if abs(found.factors["window"] - 1) > _AGREES / 10:
        more.insert(
            0,
            Step(
                _("Factor between daily readings and a sliding window"),
                "w",
                found.factors["window"],
            ),
        )
    if (season := found.factors.get("season")) is not None:
        more.append(Step(_("Season factor"), "e", season))
    if kept := found.factors.get("consistency"):
        more.append(Step(_("Factor that keeps depth rising"), "v", kept))
    factors |= {step.symbol: step.value for step in more if step.symbol not in ("ra", "rb")}
    return [*steps, *more, _worked(name, "P0", found.depth_mm, " × ".join(factors), factors, "mm")]


def _climate_step(calculation: Calculation, _: Translator) -> Step:
    asked = [str(calculation.duration)], [calculation.years]
    now, then = (
        c.depths(*asked).climate for c in (calculation.curves, calculation.curves.in_climate())
    )
    assert now is not None and then is not None
    values = {"r": now.rate.item(), "W": now.warming.item(), "W0": then.warming.item()}
    factor = (
        calculation.curves.depths(*asked).depth.item()
        / calculation.curves.in_climate().depths(*asked).depth.item()
    )
    factor *= _area_factor(calculation.curves.in_climate(), *asked) / _area_factor(
        calculation.curves, *asked
    )
    if abs((1 + values["r"] / 100) ** (values["W"] - values["W0"]) / factor - 1) > _AGREES:
        return Step(_("Climate factor, held so that intensity falls with duration"), "c", factor)
    return _worked(_("Climate factor"), "c", factor, "(1 + r / 100)^(W − W0)", values)


def _area_factor(curves: Curves, durations: list[str], periods: list[float]) -> float:
    reduction = getattr(curves.depths(durations, periods), "reduction", None)
    return reduction.factor.item() if reduction else 1.0


def _area_step(calculation: Calculation, _: Translator) -> Step:
    design, years = calculation.design, calculation.years
    factor = _area_factor(calculation.curves, [design["duration"]], [years])
    minutes, name = parse_duration(design["duration"]).minutes, design["areal_reduction"]
    if abs(areal_factor(calculation.km2, minutes, years, name).item() / factor - 1) > _AGREES:
        return Step(_("Areal factor, raised so that intensity falls with duration"), "f", factor)
    formula, *parts = (line.partition(" = ")[2] for line in formula_named(name).text.splitlines())
    formula = re.sub(r"\bg\b", f"({parts[0]})", formula) if parts else formula
    # Between numbers, a product needs its sign and a function its brackets.
    formula = re.sub(r"\b(ln|log) (\w)", r"\1(\2)", formula).replace("·", "×")
    formula = re.sub(r"(?<=[\w)]) (?=[\w(])", " × ", formula).replace("log(", "log10(")
    values = {"A": calculation.km2, "t": minutes, "T": years}
    return _worked(_("Areal factor"), "f", factor, formula, values)


def _time_steps(calculation: Calculation, _: Translator) -> list[Step]:
    if (own := calculation.brief.drainage) is None or own.found_min is None:
        return []
    steps = [Step(_("Time of concentration, as given"), "tc", own.found_min, unit="min")]
    if own.by_kirpich:
        values = {"L": own.length_km or 0, "H": own.drop_m or 0}
        name = _("Kirpich's time, for a stream of L km that drops H m")
        steps = [_worked(name, "tc", own.found_min, "57 × (L^3 / H)^0.385", values, "min")]
    if own.least_min:
        values = {"tc": own.found_min, "tmin": own.least_min}
        steps.append(
            _worked(
                _("Duration, with the minimum time"),
                "t",
                own.minutes,
                "max(tc; tmin)",
                values,
                "min",
            )
        )
    return steps


def _adopted_steps(calculation: Calculation, _: Translator) -> list[Step]:
    """From our depth to the one that the design uses, its intensity and its discharge."""
    design, steps, symbol = calculation.design, [], "P"
    minutes, depth = parse_duration(design["duration"]).minutes, calculation.depth
    if calculation.adopts_theirs:
        values = {"t": minutes, "f": design.get("areal_factor", 1.0)}
        values["io"] = depth * 60 / minutes / values["f"]
        name, symbol = _("Intensity by the other equation (see the comparison)"), "Pa"
        formula = "io × t / 60" + " × f" * ("areal_factor" in design)
        steps += [Step(name, "io", values["io"], unit="mm/h")]
        steps += [_worked(_("Adopted depth"), symbol, depth, formula, values, "mm")]
    values = {symbol: depth, "t": minutes, "i": depth * 60 / minutes, "A": calculation.km2}
    steps.append(
        _worked(_("Mean intensity"), "i", values["i"], f"60 × {symbol} / t", values, "mm/h")
    )
    if calculation.discharge and calculation.brief.drainage:
        values["C"] = calculation.brief.drainage.coefficient or 0
        name = _("Peak flow by the rational method")
        steps.append(_worked(name, "Q", calculation.discharge, "C × i × A / 3.6", values, "m³/s"))
    return steps


def _cells(
    atlas: Atlas, place: Location, calculation: Calculation, _: Translator
) -> tuple[float, Table]:
    """A catchment's mean depth in the climate of the records, and the cells behind it."""
    lat, lon, weights = sample_points(place.shape)
    asked = [str(calculation.duration)], [calculation.years]
    depths = atlas.depths(
        lat, lon, None, *asked, months=calculation.curves.climate.months
    ).depth.ravel()
    cells = [[_.number(100 * w, 3), _.number(d, 2)] for w, d in zip(weights, depths, strict=True)]
    height = math.ceil(len(cells) / _RUNS_OF_CELLS)
    cells += [["", ""]] * (height * _RUNS_OF_CELLS - len(cells))
    rows = [[text for cell in cells[start::height] for text in cell] for start in range(height)]
    caption = _("The catchment's cells: each one's share a of the area, and its depth Pj.")
    return float(weights @ depths), Table(caption, ["a (%)", "Pj (mm)"] * _RUNS_OF_CELLS, rows, ())


def _table(steps: list[Step], _: Translator) -> Table:
    def result(step: Step) -> str:
        number = f"{step.value:.9g}" if step.symbol == "F" else figure(step.value)
        return f"{step.symbol} = {_.decimals(number)} {step.unit}".strip().replace(" ", "\u00a0")

    rows = [[s.name, _.decimals(s.formula), _.decimals(s.numbers), result(s)] for s in steps]
    heads = [_("Step"), _("Formula"), _("Numbers put in"), _("Result")]
    note = _("T is the return period in years, t the duration in minutes and A the area in km².")
    formulas = " ".join(step.formula for step in steps)
    if "Φ" in formulas:
        note += " " + _("Φ⁻¹ is the inverse of the standard normal distribution.")
    if "G⁻¹" in formulas:
        note += " " + _(
            "G⁻¹(F; a) is the inverse of the gamma distribution of shape a and scale 1."
        )
    if "W0" in formulas:
        note += " " + _("W and W0 are the global warming of the design and of the records, in °C.")
    caption = _("The calculation. A line without a formula is an input.")
    return Table(caption, heads, rows, (0, 1, 2, 3), ((len(rows) - 1, 3),), note)


def _origin(point: Curves, calculation: Calculation, _: Translator) -> str:
    """Where the inputs come from."""
    duration = str(calculation.duration)
    if not isinstance(point.depths([duration], [calculation.years]).model, LocalModel):
        return _(
            "These curves were made by an earlier release, which keeps no single distribution for "
            "a depth. The calculation therefore starts from its depth at the point."
        )
    found = point.explain(duration, calculation.years)
    name = found.distribution["name"]
    text = _("Its distribution is: {name}.", name=DISTRIBUTIONS.get(name, name.upper()))
    if found.lcv is not None:
        text = _(
            "At {span}, the distribution is {name}, with an L-CV of {lcv:.4f} and an L-skewness of "
            "{skewness:.4f}. Its parameters are as in Hosking and Wallis (1997).",
            span=_.duration(found.index_duration),
            name=DISTRIBUTIONS.get(name, name),
            lcv=found.lcv,
            skewness=found.skewness,
        )
    if found.allowance["lcv"] != 1:
        text += " " + _(
            "For the error of their estimates, the L-CV was multiplied by {lcv:.4f}, and "
            "{skewness:.4f} was added to the L-skewness.",
            **found.allowance,
        )
    return text


def steps_section(
    calculation: Calculation,
    point: Curves,
    _: Translator,
    catchment: tuple[Atlas, Location] | None = None,
) -> list[Block]:
    """The calculation of the design values. `point` has the curves before any areal reduction; for
    a `catchment` with an outline, they are those of its centre.
    """
    if calculation.brief.return_period is None:
        return []
    blocks: list[Block] = [Heading(_("The calculation, step by step"))]
    if calculation.duration is None:
        calculation = calculation.at(calculation.storm_duration or calculation.depths.durations[0])
        span = _.duration(str(calculation.duration))
        blocks.append(
            Paragraph(_("No design duration was set, so {span} is worked out.", span=span))
        )
    if months := calculation.curves.climate.months:
        point = point.in_season(months)
    blocks.append(Paragraph(_origin(point, calculation, _)))
    steps = _point_steps(point, str(calculation.duration), calculation.years, _)
    factors, after = {"P0": steps[-1].value}, []
    if catchment:
        mean, cells = _cells(*catchment, calculation, _)
        text = _(
            "P0 is worked out for the catchment's centre. Each cell's depth Pj arises in the "
            "same way."
        )
        blocks.append(Paragraph(text))
        steps.append(
            Step(
                _("Mean over the cells of the next table"), "Pm", mean, "Σ a × Pj / 100", unit="mm"
            )
        )
        factors, after = {"Pm": mean}, [cells]
    more = [] if calculation.curves.climate.of_records else [_climate_step(calculation, _)]
    more += [_area_step(calculation, _)] if calculation.km2 else []
    factors |= {step.symbol: step.value for step in more}
    name = _("Depth by this study") if calculation.adopts_theirs else _("Design depth")
    depth = _worked(name, "P", calculation.design["depth_mm"], " × ".join(factors), factors, "mm")
    steps = [*_time_steps(calculation, _), *steps, *more, depth, *_adopted_steps(calculation, _)]
    return [*blocks, _table(steps, _), *after]
