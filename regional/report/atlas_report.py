"""report.html, in the order in which a reviewer would check a study."""

from __future__ import annotations

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from regional.atlas.atlas import Atlas
from regional.atlas.maps import Maps
from regional.exports.rasters import slug
from regional.figures import diagnostics as plots
from regional.figures import maps as cartography
from regional.figures.style import new_axes
from regional.idf.disaggregation import ScalingShape
from regional.idf.scaling import sliding_intensities
from regional.language import Translator, translator
from regional.model.assumed_ratios import regional_shapes
from regional.model.validation import BLOCKS, OURS, REFITTED
from regional.progress import track
from regional.regions.heterogeneity import CANDIDATES
from regional.report.overview import Overview
from regional.report.pages import Picture, Shown, picture, render, shown
from regional.series.durations import parse_duration
from regional.series.hypothesis_tests import rejections

_MOST_REGIONS_DRAWN = 12
_LEAST_MAPPED_RANGE = 0.005


def scaling_equations(atlas: Atlas) -> pd.DataFrame:
    """Koutsoyiannis's equation for each region; empty without recording gauges.

    i = index × factor × growth(T) / (d + θ)^η, where the index is the best observed duration's.
    """
    network, zones, shapes = atlas.findings.network, atlas.model.zones, atlas.model.ratios.methods
    if not isinstance(shapes[0], ScalingShape):
        if sliding_intensities(network.lmoments, "mean").empty:
            return pd.DataFrame()
        labels = atlas.stations.set_index("station")["region"].map(zones.names.index)
        shapes = regional_shapes(
            network.maxima[:0], network.lmoments, labels, len(zones.names), "least-squares"
        )
    reference, rows = parse_duration(atlas.durations[0]), []
    for region, shape in zip(atlas.findings.regions, shapes, strict=False):
        assert isinstance(shape, ScalingShape)
        theta, hours = shape.b / 60, reference.minutes / 60
        factor = (
            (hours + theta) ** shape.c
            / hours
            * ((atlas.model.ratios.daily_factor or shape.daily_factor) if reference.fixed else 1)
        )
        text = f"i = {factor:.4f} I q(T) / (d + {theta:.4f})^{shape.c:.4f}"
        rows.append(
            {
                "region": region.name,
                "theta_h": theta,
                "eta": shape.c,
                "equation": text,
                "curve": str(region.curve),
                "from_h": shape.shortest / 60,
                "to_h": shape.longest / 60,
            }
        )
    return pd.DataFrame(rows)


def _drawings(
    atlas: Atlas, overview: Overview
) -> dict[tuple[str, str], tuple[Callable[..., Any], tuple[Any, ...]]]:
    """By section and file name: the function that draws a figure, and its arguments."""
    reference, periods, names = atlas.durations[0], overview.maps.periods, atlas.model.zones.names
    found: dict[tuple[str, str], tuple[Callable[..., Any], tuple[Any, ...]]] = {
        ("records", "record_lengths"): (plots.plot_record_lengths, ()),
        ("regions", "regions"): (cartography.plot_regions, ()),
        ("variogram", "variogram"): (plots.plot_variogram, ()),
        ("validation", "residuals"): (cartography.plot_residuals, ()),
        ("validation", "validation"): (plots.plot_validation, ()),
    }
    if atlas.stations["t4"].notna().any():
        found["regions", "ratio_diagram"] = plots.plot_ratio_diagram, ()
    if atlas.validation is not None and (atlas.validation["scheme"] == BLOCKS).any():
        found["validation", "validation_blocks"] = plots.plot_validation, (BLOCKS,)
    if atlas.findings.partition.linkage is not None:
        found["regions", "dendrogram"] = plots.plot_dendrogram, ()
    if len(names) > 1:
        found["growth", "growth"] = plots.plot_growth, ()
    for name in names[:_MOST_REGIONS_DRAWN]:
        found["growth", f"growth_{slug(name)}"] = plots.plot_growth, (name,)
    layers = {f"{name}_{reference}": overview.layer(name) for name in ("index", "index_se")}
    usual = periods[np.abs(np.log(periods / 10)).argmin()]
    for duration in Maps.of(atlas).durations:
        for years in periods if duration == reference else [usual]:
            layers[f"depth_{duration}_T{years:g}"] = overview.layer("depth", duration, years)
    low, middle, high = (
        overview.layer(name, reference, periods[-1]) for name in ("lower", "depth", "upper")
    )
    layers[f"uncertainty_{reference}_T{periods[-1]:g}"] = (
        (50 * (high - low) / middle).rename("uncertainty").assign_attrs(units="%")
    )
    if {"1h", "24h"} <= set(overview.maps.durations):
        hour, day = (overview.layer("depth", duration, usual) for duration in ("1h", "24h"))
        ratio = hour.copy(data=hour.to_numpy() / day.to_numpy()).rename("ratio")
        # One assumed ratio for the whole area makes no map.
        if ratio.max() - ratio.min() > _LEAST_MAPPED_RANGE:
            layers[f"ratio_1h_24h_T{usual:g}"] = ratio.assign_attrs(units="")
    return found | {
        ("maps", slug(name)): (cartography.plot_map, (layer,)) for name, layer in layers.items()
    }


def _figures(
    atlas: Atlas, overview: Overview, folder: Path, language: str
) -> dict[str, list[Picture]]:
    found: dict[str, list[Picture]] = {}
    for (section, name), (draw, arguments) in track(
        list(_drawings(atlas, overview).items()), "Plotting"
    ):
        ax = (
            new_axes(cartography.MAP_SIZE)
            if draw.__module__ == cartography.__name__
            else new_axes()
        )
        draw(atlas, *arguments, ax=ax, language=language)
        files = [folder / "figures" / f"{name}.{kind}" for kind in atlas.study.output.figures]
        found.setdefault(section, []).append(picture(ax, files))
    return found


def screening_tables(log: pd.DataFrame, _: Translator) -> dict[str, Shown]:
    counts = log.groupby(["check", "action"]).size().rename("count").reset_index()
    what = {"check": (_("Check"), _), "action": (_("Action"), _)}
    columns = {
        "station": (_("Station"), str),
        "year": (_("Year"), str),
        "duration": (_("Duration"), _.duration),
    }
    columns |= {
        "depth_mm": (_("Depth (mm)"), 1),
        "action": (_("Action"), _),
        "reason": (_("Reason"), _),
    }
    notable = log[log["check"] != "incomplete"].sort_values("action", kind="stable")
    return {
        "checks": shown(counts, what | {"count": (_("Count"), 0)}, _),
        "findings": shown(notable, columns, _),
    }


def _data_tables(atlas: Atlas, _: Translator) -> dict[str, Shown]:
    tables, series = atlas.findings.tables, atlas.findings.network.lmoments.groupby("duration")["n"]
    records = (
        series.agg(["size", "sum", "min", "median", "max"])
        .sort_index(key=lambda names: names.map(parse_duration))
        .reset_index()
    )
    lengths = {
        "duration": (_("Duration"), _.duration),
        "size": (_("Gauges"), 0),
        "sum": (_("Station-years"), 0),
    }
    lengths["spacing"] = _("Usual spacing (km)"), 0
    spacing = {field.duration: np.median(field.spacing) for field in atlas.model.fields}
    records["spacing"] = records["duration"].map(spacing)
    lengths |= {"min": (_("Shortest"), 0), "median": (_("Median"), 0), "max": (_("Longest"), 0)}
    found = screening_tables(atlas.screening, _) | {"records": shown(records, lengths, _)}
    if len(tables["tests"]):
        columns = {
            "test": (_("Test"), _),
            "series": (_("Series"), 0),
            "rejected": (_("Rejected at 5 %"), 0),
        }
        found["tests"] = shown(
            rejections(tables["tests"]), columns | {"by_chance": (_("Expected by chance"), 1)}, _
        )
    if len(tables.get("gridded", ())):
        columns = {
            "station": (_("Station"), str),
            "pairs": (_("Count"), 0),
            "nse": ("NSE", 2),
            "r": ("r", 2),
        }
        found["gridded"] = shown(
            tables["gridded"],
            columns | {"bias_pct": (_("Bias (%)"), 1), "mae_mm": (_("MAE (mm)"), 1)},
            _,
        )
    return found


def _region_tables(atlas: Atlas, scaling: pd.DataFrame, _: Translator) -> dict[str, Shown]:
    regions, findings = atlas.regions, atlas.findings
    key: dict[str, tuple[str, Any]] = {
        "region": (_("Region"), str),
        "duration": (_("Duration"), _.duration),
    }
    tests = key | {"gauges": (_("Gauges"), 0), "station_years": (_("Station-years"), 0)}
    tests |= {name: (name, 2) for name in ("H1", "H2", "H3")} | {"verdict": (_("Verdict"), _)}
    tests |= {f"Z_{name}": (f"Z {name.upper()}", 2) for name in CANDIDATES}
    first = findings.regions_at(atlas.durations[0])
    periods = np.array(atlas.study.output.return_periods)
    factors = pd.DataFrame(
        [region.curve.quantile(1 - 1 / periods) for region in first],
        columns=[f"T{T}" for T in periods],
    )
    curves = (
        regions[: len(first)]
        .join(factors)
        .assign(error=[r.hold_out[0] for r in first], held=[r.hold_out[1] for r in first])
    )
    growth = {"region": key["region"], "curve": (_("Curve"), str)} | {
        f"T{T}": (_(f"{T:g} years"), 3) for T in periods
    }
    if curves["error"].notna().any():
        growth |= {"error": (_("Hold-out error"), 3), "held": (_("Coverage"), 2)}
    odd = {
        "region": key["region"],
        "station": (_("Station"), str),
        "name": (_("Name"), str),
        "D": ("D", 2),
    }
    odd |= {"n": ("n", 0), "t": ("t", 3), "t3": ("t3", 3), "t4": ("t4", 3)}
    changes = findings.partition.changes.assign(
        count=lambda t: t["stations"].map(lambda text: len(text.split()))
    )
    moves = {
        "action": (_("Action"), _),
        "count": (_("Gauges"), 0),
        "source": (_("From"), str),
        "target": (_("To"), str),
    }
    moves |= {
        "now": (_("Now region"), str),
        "h_before": (_("H before"), 2),
        "evidence": (_("Evidence (z)"), 1),
    }
    found = {
        "regions": shown(regions, tests, _),
        "growth": shown(curves, growth, _),
        "discordant": shown(
            atlas.stations.query("discordant").sort_values("D", ascending=False), odd, _
        ),
        "changes": shown(changes, moves, _),
        "scores": shown(
            pd.DataFrame(findings.scores.items(), columns=["method", "error"]),
            {"method": (_("Method"), _), "error": (_("RMSE (%)"), 2)},
            _,
        ),
    }
    if len(scaling):
        found["scaling"] = shown(
            scaling,
            {
                "region": key["region"],
                "equation": (_("Equation"), _.decimals),
                "from_h": (_("From (h)"), 2),
                "to_h": (_("To (h)"), 0),
                "curve": ("q(T)", str),
            },
            _,
        )
    return found


def _validation_tables(scores: pd.DataFrame, reference: str, _: Translator) -> dict[str, Shown]:
    errors: dict[str, tuple[str, Any]] = {
        "gauges": (_("Gauges"), 0),
        "bias_pct": (_("Bias (%)"), 1),
        "mae_pct": (_("MAE (%)"), 1),
        "rmse_pct": (_("RMSE (%)"), 1),
    }
    errors |= {"quantile_score_mm": (_("Quantile score (mm)"), 2), "coverage": (_("Coverage"), 2)}
    scheme, method, duration = (_("Scheme"), _), (_("Method"), _), (_("Duration"), _.duration)
    means = (
        scores.groupby(["scheme", "duration", "method"], sort=False)
        .mean()
        .reset_index()
        .sort_values("scheme", kind="stable")
    )
    return {
        "methods": shown(
            means[means["duration"] == reference], {"scheme": scheme, "method": method} | errors, _
        ),
        "durations": shown(
            means[(means["method"] == OURS) & (means["duration"] != reference)],
            {"scheme": scheme, "duration": duration} | errors,
            _,
        ),
        "periods": shown(
            scores[scores["method"] == OURS],
            {"scheme": scheme, "duration": duration, "return_period": ("T", None)} | errors,
            _,
        ),
    }


def write_report(
    atlas: Atlas, overview: Overview, scaling: pd.DataFrame, folder: Path, language: str
) -> None:
    """Write report.html, and its figures in the formats that the study names."""
    _, study = translator(language), atlas.study
    assert atlas.validation is not None
    tables = (
        _data_tables(atlas, _)
        | _region_tables(atlas, scaling, _)
        | _validation_tables(atlas.validation, atlas.durations[0], _)
    )
    settings = study.model_dump(mode="json", exclude_none=True)
    lines = [
        f"{section}.{key} = {json.dumps(value, ensure_ascii=False)}"
        for section, values in settings.items()
        if isinstance(values, dict)
        for key, value in values.items()
        if value not in ([], {}, "")
    ]
    first = atlas.findings.regions_at(atlas.durations[0])
    render(
        "report.html",
        folder / "report.html",
        _,
        atlas=atlas,
        tables=tables,
        title=atlas.name,
        refitted=REFITTED,
        figures=_figures(atlas, overview, folder, language),
        settings="\n".join([f"seed = {study.seed}", *lines]),
        gauges=len(atlas.findings.network.stations),
        years=int(atlas.stations["n"].sum()),
        assumed=sorted(
            {basis.split("+")[-1] for basis in pd.unique(overview.values["basis"].ravel())}
            - {"", "observed", "scaled"}
        ),
        remarks=[f"Region {region.name}: {text}" for region in first for text in region.notices],
    )
