"""Regional frequency analysis of rainfall: from gauge files to maps and IDF curves at any point.

The public names are loaded on first use, so that importing the package costs nothing.
"""

from importlib import import_module
from typing import Any

from regional.version import __version__

_PUBLIC = {
    "workflow": "run run_site",
    "atlas.building": "fit",
    "atlas.atlas": "Atlas",
    "settings.study": "Study load_study",
    "atlas.examples": "example example_folder",
    "site.study": "SiteStudy study_sites",
    "errors": "InputError",
    "parallel": "computing",
    "io.cells": "Dialect",
    "io.records": "read_records",
    "io.places": "read_stations read_points",
    "io.statistics": "read_maxima read_lmoments",
    "io.gridded": "open_gridded",
    "network.gridded": "cell_maxima series_at to_days skill",
    "series.time_series": "Series",
    "series.years": "Rules",
    "series.maxima": "annual_maxima",
    "series.peaks": "partial_series",
    "network.quality_control": "screen",
    "series.hypothesis_tests": "screening_tests rejections",
    "frequency.lmoments": "sample_lmoments lmoment_table",
    "frequency.distributions": "Distribution family fit_distribution",
    "regions.discordancy": "discordancy",
    "regions.heterogeneity": "regional_tests",
    "regions.clustering": "cluster",
    "regions.growth": "growth_curve",
    "regions.bounds": "simulate_growth_error",
    "regions.empirical": "Forgex Gamlss pooled_points",
    "spatial.frames": "krige",
    "idf.disaggregation": (
        "Cetesb Isozone RevisedIsozone Bell LocalBell Chen Pfafstetter PowerShape RatioTable"
    ),
    "idf.scaling": "fit_koutsoyiannis",
    "idf.equation": "Equation Segment",
    "idf.fitting": "fit_equation",
    "idf.curves": "Curves design_risk",
    "idf.storms": "hyetograph swmm_series",
    "figures.maps": "plot_map plot_regions plot_residuals",
    "figures.diagnostics": (
        "plot_record_lengths plot_dendrogram plot_ratio_diagram plot_validation"
    ),
    "figures.growth": "plot_growth",
    "figures.variogram": "plot_variogram",
    "figures.curves": "plot_idf plot_probability plot_series plot_storm",
}
_MODULES = {name: module for module, names in _PUBLIC.items() for name in names.split()}
__all__ = ["__version__", *_MODULES]


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module 'regional' has no attribute '{name}'")
    return getattr(import_module(f"regional.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return sorted(__all__)
