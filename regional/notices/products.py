"""Notices from the commands and from the jobs that write a folder of results."""

from regional.notices.record import NoticeKind

UNKNOWN_FILE = NoticeKind(
    "unknown-file-skipped",
    "warning",
    "Skipped {file}, which is no table or record that regional reads.",
    "If it holds rainfall, give it alone to see what is wrong with it.",
)
SPARE_FILES = NoticeKind(
    "spare-files",
    "warning",
    "Only the first of {count} files is used for {setting}: {file}.",
    "To use another, name it in the study file.",
)
GAUGES_WITHOUT_POSITION = NoticeKind(
    "gauges-without-position",
    "warning",
    "{count} gauges have no position ({stations}).",
    "Add an inventory under data.stations.",
)
INCOMPLETE_MAXIMA = NoticeKind(
    "incomplete-maxima-not-printed",
    "warning",
    "{count} of {total} maxima are left out, since their years are incomplete.",
    "Raise --max-missing to accept longer gaps.",
)
MAXIMA_WITH_REMARKS = NoticeKind(
    "maxima-with-remarks",
    "warning",
    "{count} maxima have a remark, such as a gap.",
    "Add --details to see them.",
)
WEISS_FACTORS_APPLIED = NoticeKind(
    "printed-maxima-raised",
    "info",
    "Sliding durations are raised by Weiss's factors.",
    "Add --details to see them.",
)
CLOCK_STEP_MAXIMA = NoticeKind(
    "printed-maxima-of-clock-steps",
    "warning",
    "The maxima at {durations} are of clock steps, lower than sliding ones.",
    "Add --correction weiss to raise them.",
)
PEAKS_SKIPPED = NoticeKind(
    "peaks-skipped", "warning", "{station} has no peaks at {duration}: {reason}"
)
STORM_DURATIONS_OUT_OF_REACH = NoticeKind(
    "storm-durations-out-of-reach",
    "warning",
    "The storm's depths at {durations} are out of reach of these curves, and are left out.",
    "To rate them, use a study that observed or derives those durations.",
)
GAUGE_OUTSIDE_ATLAS = NoticeKind(
    "gauge-outside-atlas",
    "warning",
    "The atlas does not cover {station}, or the gauge's position is unknown.",
    "Check --lat and --lon, or choose another atlas.",
)
GRID_WITHOUT_MAXIMA = NoticeKind(
    "grid-without-maxima",
    "warning",
    "Every year of the grid misses over {percent:g} % of its steps, so it has no maxima.",
    "Raise --max-missing, or give more files.",
)
GAUGES_OFF_GRID = NoticeKind(
    "gauges-off-grid",
    "warning",
    "{count} of {total} gauges lie off the grid.",
    "Check their positions, or give a grid that covers them.",
)
