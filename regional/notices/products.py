"""Notices from the commands and from the jobs that write a folder of results."""

from regional.notices.record import NoticeKind

UNKNOWN_FILE = NoticeKind(
    "unknown_file_skipped",
    "warning",
    "Skipped {file}, which is no table or record that regional reads.",
    "If it holds rainfall, give it alone to see what is wrong with it.",
)
SPARE_FILES = NoticeKind(
    "spare_files",
    "warning",
    "Only the first of {count} files is used for {setting}: {file}.",
    "To use another, name it in the study file.",
)
GAUGES_WITHOUT_POSITION = NoticeKind(
    "gauges_without_position",
    "warning",
    "Gauges that have no position: {count} ({stations}).",
    "Add an inventory under data.stations.",
)
INCOMPLETE_MAXIMA = NoticeKind(
    "incomplete_maxima_not_printed",
    "warning",
    "{count} of {total} maxima are left out, since their years are incomplete: {years}.",
    "Raise --max-missing to accept longer gaps.",
)
YEARS_ONLY_TOUCHED = NoticeKind(
    "years_only_touched",
    "info",
    "Years with under two days of readings give no maximum: {years}.",
)
MAXIMA_WITH_REMARKS = NoticeKind(
    "maxima_with_remarks",
    "warning",
    "Maxima that have a remark, such as a gap: {count}.",
    "Add --details to see them.",
)
WEISS_FACTORS_APPLIED = NoticeKind(
    "printed_maxima_raised",
    "info",
    "Sliding durations are raised by Weiss's factors.",
    "Add --details to see them.",
)
CLOCK_STEP_MAXIMA = NoticeKind(
    "printed_maxima_of_clock_steps",
    "warning",
    "The maxima at {durations} are of clock steps, lower than sliding ones.",
    "Add --correction weiss to raise them.",
)
PEAKS_SKIPPED = NoticeKind(
    "peaks_skipped", "warning", "{station} has no peaks at {duration}: {reason}"
)
STORM_DURATIONS_OUT_OF_REACH = NoticeKind(
    "storm_durations_out_of_reach",
    "warning",
    "The storm's depths at {durations} are out of reach of these curves, and are left out.",
    "To rate them, use a study that observed or derives those durations.",
)
GAUGE_OUTSIDE_ATLAS = NoticeKind(
    "gauge_outside_atlas",
    "warning",
    "The atlas does not cover {station}, or the gauge's position is unknown.",
    "Check --lat and --lon, or choose another atlas.",
)
GRID_WITHOUT_MAXIMA = NoticeKind(
    "grid_without_maxima",
    "warning",
    "Every year of the grid misses over {percent:g} % of its steps, so it has no maxima.",
    "Raise --max-missing, or give more files.",
)
GAUGES_OFF_GRID = NoticeKind(
    "gauges_off_grid",
    "warning",
    "{count} of {total} gauges lie off the grid.",
    "Check their positions, or give a grid that covers them.",
)
