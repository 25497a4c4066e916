"""How the fixed words of tables are shown to people. CSV and JSON keep the words themselves."""

from __future__ import annotations

from regional.messages import message

# A word that is not here, such as the name of a distribution, is shown as it is stored.
LABELS: dict[str, str] = {
    # basis: what a depth rests on
    "observed": message("observed"),
    "scaled": message("scaled"),
    "daily-season": message("daily season"),
    "borrowed-season": message("borrowed season"),
    "table": message("table"),
    "brazil": message("Brazil"),
    "isozones": message("isozones"),
    "revised-isozones": message("revised isozones"),
    "bell-local": message("local Bell"),
    "equation": message("equation"),
    "cetesb": "CETESB",
    "bell": "Bell",
    "chen": "Chen",
    "koutsoyiannis": "Koutsoyiannis",
    "pfafstetter": "Pfafstetter",
    # climate
    "records": message("records"),
    # a comparison with another equation
    "ours": message("ours"),
    "theirs": message("theirs"),
    "yes": message("yes"),
    "no": message("no"),
    # action: what quality control did, or a step of the regions' refinement
    "flagged": message("flagged"),
    "excluded": message("excluded"),
    "kept": message("kept"),
    "replaced": message("set aside"),
    "split": message("split"),
    "move": message("move"),
    "merge": message("merge"),
    # check: what quality control looked for
    "position": message("position"),
    "isolated": message("isolated"),
    "coincident": message("coincident"),
    "impossible": message("impossible"),
    "gross": message("gross error"),
    "dry year": message("dry year"),
    "level": message("level"),
    "unsupported": message("unsupported"),
    "repeated": message("repeated"),
    "duplicate": message("duplicate"),
    "falls with duration": message("falls with duration"),
    "monthly": message("monthly"),
    "incomplete": message("incomplete"),
    "reading": message("reading"),
    "accumulated": message("total of many days"),
    "shifted dates": message("shifted dates"),
    "faulty block": message("faulty block"),
    "short": message("short record"),
    "constant": message("constant"),
    "user": message("user"),
    # verdict of the heterogeneity test
    "homogeneous": message("homogeneous"),
    "possibly heterogeneous": message("possibly heterogeneous"),
    "heterogeneous": message("heterogeneous"),
    "not testable": message("not testable"),
    # method of growth
    "regions": message("regions"),
    "influence": message("region of influence"),
    "smooth": message("smooth"),
    "forgex": "FORGEX",
    "gamlss": "GAMLSS",
    # family of GAMLSS
    "logistic": message("logistic"),
    "inverse-gaussian": message("inverse Gaussian"),
    # scheme and method of validation
    "leave-one-out": message("leave-one-out"),
    "spatial-block": message("spatial blocks"),
    "regional": "regional",
    "nearest": message("nearest gauge"),
    "idw": message("inverse distance"),
    "ordinary-kriging": message("ordinary kriging"),
    "network-mean": message("network mean"),
    # test of a series
    "box_plot": message("box plot"),
    "turning_points": message("turning points"),
    "grubbs_beck": "Grubbs-Beck",
    "wald_wolfowitz": "Wald-Wolfowitz",
    "mann_whitney": "Mann-Whitney",
    "spearman": "Spearman",
    "mann_kendall": "Mann-Kendall",
    "cunnane": "Cunnane",
    # candidate for one gauge, as in gumbel:moments
    "lmoments": message("L-moments"),
    "moments": message("moments"),
    "likelihood": message("likelihood"),
    "exponential": message("exponential"),
    "gamma2": message("gamma2"),
    "gamma3": message("gamma3"),
}

# Columns of tables, and fields of messages, that hold those words or else durations.
WORD_FIELDS = (
    "action", "baseline", "basis", "candidate", "check", "climate", "distribution", "method",
    "ratios", "scheme", "test", "verdict", "adopted", "within_interval",
)  # fmt: skip
DURATION_FIELDS = ("duration", "durations", "gauge_duration")

# The columns that commands print, and whose names are translated.
COLUMNS = (
    "basis", "bias_pct", "coverage", "cumulative_mm", "depth_mm", "duration", "end_min", "factor",
    "expected", "real_period", "seen", "years",
    "gauge_duration", "gauges", "intensity_mm_h", "lower", "lower_mm", "mae_pct", "method",
    "missing", "nearest_gauge_km", "note", "point", "quantile_score_mm", "region", "remark",
    "return_period", "risk", "rmse_pct", "scheme", "start", "start_min", "station",
    "station_years", "step_min", "upper", "upper_mm", "year",
    "climate", "climate_factor", "life_from", "life_to", "life_years", "rate_pct_per_c",
    "risk_lower", "risk_upper", "warming_c",
    "area_km2", "areal_factor", "areal_reduction", "cumulative_in", "depth_in", "intensity_in_h",
    "intensity_l_s_ha", "lower_in", "upper_in",
    "duration_min", "compared_mm", "difference_pct", "within_interval", "climate_pct", "adopted",
    "adopted_mm", "tc_min", "discharge_m3_s", "name",
    "harmful_mm", "months", "rank", "season_factor",
)  # fmt: skip
