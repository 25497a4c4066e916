"""The tables of an atlas's report."""

from __future__ import annotations

import numpy as np
import pandas as pd

from regional.atlas.atlas import Atlas
from regional.language import Translator
from regional.model.validation import OURS
from regional.network.worth_checking import worth_checking
from regional.regions.heterogeneity import CANDIDATES
from regional.report.tables import Columns, Shown, quality_control_tables, shown
from regional.series.durations import parse_duration
from regional.series.hypothesis_tests import rejections


def atlas_tables(atlas: Atlas, scaling: pd.DataFrame, _: Translator) -> dict[str, Shown]:
    """By the names that report.html uses. The atlas must have been validated."""
    tables = {
        "lengths": _record_lengths(atlas, _),
        "regions": _regional_tests(atlas, _),
        "discordant": _discordant_gauges(atlas, _),
        "changes": _refinement(atlas, _),
        "scores": _growth_methods(atlas, _),
        "growth": _growth_factors(atlas, _),
        "worth_checking": _worth_checking(atlas, _),
        **quality_control_tables(atlas.screening, _),
        **_validation(atlas, _),
    }
    stored = atlas.findings.tables
    if len(stored["tests"]):
        tables["tests"] = _series_tests(stored["tests"], _)
    if len(stored.get("gridded", ())):
        tables["gridded"] = _grid_skill(stored["gridded"], _)
    if len(atlas.exceedances):
        tables["exceedances"] = _exceedances(atlas.exceedances, _)
    if len(scaling):
        tables["scaling"] = _scaling(scaling, _)
    return tables


def _worth_checking(atlas: Atlas, _: Translator) -> Shown:
    values = worth_checking(atlas.screening, atlas.findings.network)
    values["date"] = values["date"].where(values["date"] != "", values["year"].astype(str))
    columns: Columns = {
        "station": (_("Station"), str),
        "name": (_("Name"), str),
        "date": (_("Date"), str),
        "duration": (_("Duration"), _.duration),
        "depth_mm": (_("Depth (mm)"), 1),
        "times": (_("Times the median"), 1),
        "action": (_("Action"), _.label),
        "reason": (_("Reason"), _),
    }
    return shown(values, columns, _)


def _exceedances(counts: pd.DataFrame, _: Translator) -> Shown:
    columns: Columns = {
        "duration": (_("Duration"), _.duration),
        "return_period": ("T", None),
        "years": (_("Station-years"), 0),
        "seen": (_("Exceedances"), 0),
        "expected": (_("Expected"), 1),
        "lower": (_("By chance, from"), 0),
        "upper": (_("By chance, to"), 0),
        "real_period": (_("Exceeded every (years)"), 1),
    }
    return shown(counts, columns, _)


def _record_lengths(atlas: Atlas, _: Translator) -> Shown:
    years = atlas.findings.network.lmoments.groupby("duration")["n"]
    table = years.agg(["size", "sum", "min", "median", "max"]).reset_index()
    table = table.sort_values("duration", key=lambda names: names.map(parse_duration))
    spacing = {one.duration: np.median(one.spacing) for one in atlas.model.measured}
    table["spacing"] = table["duration"].map(spacing)
    columns: Columns = {
        "duration": (_("Duration"), _.duration),
        "size": (_("Gauges"), 0),
        "sum": (_("Station-years"), 0),
        "spacing": (_("Usual spacing (km)"), 0),
        "min": (_("Shortest"), 0),
        "median": (_("Median"), 0),
        "max": (_("Longest"), 0),
    }
    return shown(table, columns, _)


def _series_tests(tests: pd.DataFrame, _: Translator) -> Shown:
    columns: Columns = {
        "test": (_("Test"), _.label),
        "series": (_("Series"), 0),
        "rejected": (_("Rejected at 5 %"), 0),
        "by_chance": (_("Expected by chance"), 1),
    }
    return shown(rejections(tests), columns, _)


def _grid_skill(skill: pd.DataFrame, _: Translator) -> Shown:
    columns: Columns = {
        "station": (_("Station"), str),
        "pairs": (_("Count"), 0),
        "nse": ("NSE", 2),
        "r": ("r", 2),
        "bias_pct": (_("Bias (%)"), 1),
        "mae_mm": (_("MAE (mm)"), 1),
    }
    return shown(skill, columns, _)


def _regional_tests(atlas: Atlas, _: Translator) -> Shown:
    columns: Columns = {
        "region": (_("Region"), str),
        "duration": (_("Duration"), _.duration),
        "gauges": (_("Gauges"), 0),
        "station_years": (_("Station-years"), 0),
        **{name: (name, 2) for name in ("H1", "H2", "H3")},
        "verdict": (_("Verdict"), _.label),
        **{f"Z_{name}": (f"Z {name.upper()}", 2) for name in CANDIDATES},
    }
    return shown(atlas.regions, columns, _)


def _discordant_gauges(atlas: Atlas, _: Translator) -> Shown:
    columns: Columns = {
        "region": (_("Region"), str),
        "station": (_("Station"), str),
        "name": (_("Name"), str),
        "D": ("D", 2),
        "n": ("n", 0),
        **{name: (name, 3) for name in ("t", "t3", "t4")},
    }
    gauges = atlas.stations.query("discordant").sort_values("D", ascending=False)
    return shown(gauges, columns, _)


def _refinement(atlas: Atlas, _: Translator) -> Shown:
    changes = atlas.findings.partition.changes
    changes = changes.assign(count=[len(codes.split()) for codes in changes["stations"]])
    columns: Columns = {
        "action": (_("Action"), _.label),
        "count": (_("Gauges"), 0),
        "source": (_("From"), str),
        "target": (_("To"), str),
        "now": (_("Now region"), str),
        "h_before": (_("H before"), 2),
        "evidence": (_("Evidence (z)"), 1),
    }
    return shown(changes, columns, _)


def _growth_methods(atlas: Atlas, _: Translator) -> Shown:
    scores = pd.DataFrame(atlas.findings.scores.items(), columns=["method", "error"])
    return shown(scores, {"method": (_("Method"), _.label), "error": (_("RMSE (%)"), 2)}, _)


def _growth_factors(atlas: Atlas, _: Translator) -> Shown:
    regions = atlas.findings.regions_at(atlas.durations[0])
    periods = np.array(atlas.study.output.return_periods)
    table = pd.DataFrame([one.curve.quantile(1 - 1 / periods) for one in regions], columns=periods)
    table["region"] = [region.name for region in regions]
    table["curve"] = [str(region.curve) for region in regions]
    table[["error", "coverage"]] = [region.hold_out for region in regions]
    columns: Columns = {"region": (_("Region"), str), "curve": (_("Curve"), _.formula)}
    for years in periods:
        columns[years] = _.years(years), 3
    if table["error"].notna().any():
        columns["error"] = _("Hold-out error"), 3
        columns["coverage"] = _("Coverage"), 2
    return shown(table, columns, _)


def _scaling(equations: pd.DataFrame, _: Translator) -> Shown:
    columns: Columns = {
        "region": (_("Region"), str),
        "equation": (_("Equation"), _.formula),
        "from_h": (_("From (h)"), 2),
        "to_h": (_("To (h)"), 0),
        "curve": ("q(T)", _.formula),
    }
    return shown(equations, columns, _)


def _validation(atlas: Atlas, _: Translator) -> dict[str, Shown]:
    """The errors of each method at the leading duration; and ours, by duration and by period."""
    scores = atlas.validation
    assert scores is not None
    means = scores.groupby(["scheme", "duration", "method"], sort=False).mean().reset_index()
    means = means.sort_values("scheme", kind="stable")
    leading = means["duration"] == atlas.durations[0]

    scheme: Columns = {"scheme": (_("Scheme"), _.label)}
    method: Columns = {"method": (_("Method"), _.label)}
    duration: Columns = {"duration": (_("Duration"), _.duration)}
    period: Columns = {"return_period": ("T", None)}
    errors: Columns = {
        "gauges": (_("Gauges"), 0),
        "bias_pct": (_("Bias (%)"), 1),
        "mae_pct": (_("MAE (%)"), 1),
        "rmse_pct": (_("RMSE (%)"), 1),
        "quantile_score_mm": (_("Quantile score (mm)"), 2),
        "coverage": (_("Coverage"), 2),
    }
    other_durations = means[~leading & (means["method"] == OURS)]
    our_scores = scores[scores["method"] == OURS]
    return {
        "methods": shown(means[leading], scheme | method | errors, _),
        "durations": shown(other_durations, scheme | duration | errors, _),
        "periods": shown(our_scores, scheme | duration | period | errors, _),
    }
