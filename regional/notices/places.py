"""Notices about where a depth is for: catchments, sheets of points and design storms."""

from regional.notices.record import NoticeKind

AREAL_DURATION = NoticeKind(
    "areal_duration_beyond_range",
    "warning",
    "The areal reduction of {source} was derived for {durations}, and is extrapolated beyond that.",
    "At those durations, compare it with another formula.",
)
AREAL_AREA = NoticeKind(
    "areal_area_beyond_range",
    "warning",
    "The areal reduction of {source} was derived for {least:g} to {most:g} km², and is "
    "extrapolated to this area.",
    "Compare it with another formula.",
)
AREAL_RAISED = NoticeKind(
    "areal_factor_raised",
    "info",
    "The areal factor is raised above that of {source} at some durations, so that depth rises and "
    "intensity falls with duration.",
)
POLYGON_AS_POINT = NoticeKind(
    "polygon_as_point",
    "warning",
    "The depths are for one point inside a polygon of over {km2} km², with no areal reduction.",
    "For the mean over a catchment, give the file with --area.",
)
ROW_REFUSED = NoticeKind("row_refused", "warning", "Row {row} gets no number: {reason}")
ROWS_WITHOUT_NUMBER = NoticeKind(
    "rows_without_number",
    "warning",
    "Rows that get no number: {rows} ({count} of {total}).",
    "The note column says why.",
)
POSITION_SLIP = NoticeKind("position_slip", "warning", "{advice}")
COLUMNS_TAKEN = NoticeKind(
    "columns_taken", "info", "Each row's own values are taken from {columns}."
)
SHEET_MINUTES_ASSUMED = NoticeKind(
    "sheet_minutes_assumed",
    "warning",
    "The column '{column}' names no unit, so its numbers are taken as minutes.",
    "Add (min) or (h) to its title.",
)
AREA_WITHOUT_UNIT = NoticeKind(
    "area_without_unit",
    "warning",
    "The column '{column}' names no unit, so it is not used and the depths are for a point.",
    "Add (km²), (ha) or (m²) to its title.",
)
FIXED_PATTERN = NoticeKind(
    "fixed_pattern",
    "info",
    "Only the storm's total comes from the local curves. Its shape was measured in the United "
    "States, so its most intense part need not have the same return period.",
)
PART_OF_PATTERN = NoticeKind(
    "part_of_pattern",
    "warning",
    "The type II storm lasts 24 h. Its wettest {duration} are used, scaled to their own depth.",
    "For the standard storm, ask for 24 h.",
)
SWMM_IN_MM = NoticeKind(
    "swmm_in_mm",
    "info",
    "The depths are in mm, which a SWMM project with flows in CFS, GPM or MGD reads as inches.",
    "For such a project, add --units in.",
)
SWMM_PRINTED = NoticeKind(
    "swmm_printed",
    "info",
    "In Windows PowerShell, > writes UTF-16, on which SWMM stops with error 363.",
    "Save the series with --out, as in --out storm.dat.",
)
