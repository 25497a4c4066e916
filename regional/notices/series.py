"""Notices about a gauge's maxima, and the reasons that quality control gives."""

from regional.notices.record import NoticeKind

FILES_DISAGREE = NoticeKind(
    "files_disagree",
    "warning",
    "The files of {station} disagree on {count} readings; those of the file that ends last are "
    "used.",
    "If another file is the right one, leave the later one out.",
)
INCOMPLETE_YEARS_LEFT_OUT = NoticeKind(
    "incomplete_years_left_out",
    "warning",
    "{count} maxima of incomplete years were left out.",
    "Select the rows that are `complete` beforehand, or drop that column to use them all.",
)
ODD_LEVELS_IN_USE = NoticeKind(
    "odd_levels_in_use",
    "warning",
    "Unusually high or low series are in use: {stations}.",
    "Check their units, and list any wrong one under screening.exclude.",
)
WRONG_LEVELS_LEFT_OUT = NoticeKind(
    "wrong_levels_left_out",
    "warning",
    "Series far from their neighbours' level were left out: {stations}.",
    "Correct their units, or list them under screening.keep if they are right.",
)
FAULTY_YEARS = NoticeKind(
    "faulty_years",
    "warning",
    "Years left out at every duration, as those of a faulty recorder: {count} ({years}).",
    "screening.csv says why; list a real storm under screening.keep, as station:year.",
)
SUSPECT_GAUGES = NoticeKind(
    "suspect_gauges",
    "warning",
    "Gauges with several faulty years, whose other years are in doubt too: {stations}.",
    "Check their records, or list them under screening.exclude.",
)
TWIN_GAUGES = NoticeKind(
    "twin_gauges",
    "warning",
    "These codes seem to be one gauge, so their common years count once: {pairs}.",
    "If they are two, list them under screening.keep.",
)
GAUGES_AT_ONE_PLACE = NoticeKind(
    "gauges_at_one_place",
    "warning",
    "{count} gauges stand three or more at one position: {stations}.",
    "Check their positions, which may be a town's or a copied cell.",
)
GAUGES_FAR_AWAY = NoticeKind(
    "gauges_far_away",
    "warning",
    "Gauges that lie far from the rest, by up to {km:.0f} km: {stations}.",
    "Check their positions, and list any wrong one under screening.exclude.",
)

# Remarks on one annual maximum.
LARGER_READING_LEFT_OUT = NoticeKind(
    "larger_reading_left_out",
    "info",
    "a doubtful or accumulated reading of {depth:g} mm is left out",
)
READING_MARKED_BY_AGENCY = NoticeKind(
    "reading_marked_by_agency", "info", "the agency marks the reading as estimated or doubtful"
)
WINDOW_HAS_GAP = NoticeKind(
    "window_has_gap", "info", "the window has a gap, so the depth is a lower bound"
)

# The reasons of quality control: positions.
NO_POSITION = NoticeKind("no_position", "info", "the gauge has no position")
POSITION_AT_ORIGIN = NoticeKind(
    "position_at_origin", "info", "the position is latitude 0, longitude 0"
)
POSITION_OFF_GLOBE = NoticeKind("position_off_globe", "info", "the position is not on the globe")
POSITION_SWAPPED = NoticeKind(
    "position_swapped",
    "info",
    "latitude {lat:g} and longitude {lon:g} look swapped, or a sign is lost",
)
ISOLATED_GAUGE = NoticeKind("isolated_gauge", "info", "the nearest gauge is {km:.0f} km away")
ISOLATED_PAIR = NoticeKind(
    "isolated_pair", "info", "all the other gauges but one are at least {km:.0f} km away"
)
COINCIDENT_GAUGES = NoticeKind(
    "coincident_gauges", "info", "it stands at the same place as {other}"
)

# Single depths.
IMPOSSIBLE_DEPTH = NoticeKind(
    "impossible_depth",
    "info",
    "the depth is negative or beyond the world record of {record:.0f} mm",
)
DEPTH_FAR_FROM_MEDIAN = NoticeKind(
    "depth_far_from_median", "info", "the depth is {times:.2f} times the gauge's median"
)
UNSUPPORTED_DEPTH = NoticeKind(
    "unsupported_depth",
    "info",
    "the depth is {times:.2f} times the gauge's median, and no neighbour supports it",
)
REPEATED_DEPTH = NoticeKind("repeated_depth", "info", "{years} years in a row have this same depth")
DEPTH_FALLS_WITH_DURATION = NoticeKind(
    "depth_falls_with_duration", "info", "the depth is below that of {duration}, {depth:g} mm"
)

# Whole years.
STUCK_SENSOR = NoticeKind(
    "stuck_sensor",
    "info",
    "from {short} to {long} the year's depth grows in proportion to the duration, at {rate:.1f} "
    "mm/h, as that of a stuck sensor does",
)
BEYOND_NEIGHBOURS = NoticeKind(
    "beyond_neighbours",
    "info",
    "the year has {depth:.0f} mm in {duration}, where {years} years of the neighbours reach at "
    "most {most:.0f} mm",
)
SAME_FAULTY_YEAR = NoticeKind(
    "same_faulty_year", "info", "the same year has a wrong depth, {depth:.0f} mm in {duration}"
)
HIGH_AT_SUSPECT_GAUGE = NoticeKind(
    "high_at_suspect_gauge",
    "info",
    "the year has {times:.1f} times the median at {duration}, with no neighbour's support, at a "
    "gauge with {count} faulty years",
)
SAME_GAUGE = NoticeKind(
    "same_gauge",
    "info",
    "the year is also at {other}, which seems the same gauge: {same} of their {count} common years "
    "agree",
)

# Whole series.
SUSPECT_GAUGE = NoticeKind("suspect_gauge", "info", "{count} of its years are faulty")
COPIED_SERIES = NoticeKind(
    "copied_series", "info", "{same} of its {count} maxima are the same as at {other}"
)
LEVEL_UNLIKE_NEIGHBOURS = NoticeKind(
    "level_unlike_neighbours", "info", "its usual maximum is {times:.2f} times its neighbours'"
)
RARE_LEVEL = NoticeKind(
    "rare_level", "info", "its usual maximum, {depth:.1f} mm, is rare in any climate"
)

# Incomplete years that are used, faulty blocks, and daily readings against the neighbours'
GAPS_IN_DRY_SEASON = NoticeKind(
    "gaps_in_dry_season",
    "info",
    "{percent:.0f} % of the year is missing, but only {season:.0f} % of its storm season, so it "
    "is used",
)
MAXIMUM_LARGE_ENOUGH = NoticeKind(
    "maximum_large_enough",
    "info",
    "{percent:.0f} % of the year is missing, but its maximum is above {rank:.0f} % of the "
    "complete years', so it is used",
)
FAULTY_BLOCK = NoticeKind(
    "faulty_block",
    "info",
    "every maximum from {first} to {last} is under half of the other years' median, {median:.0f} "
    "mm",
)
ACCUMULATED_READING = NoticeKind(
    "accumulated_reading",
    "info",
    "the reading of {date} stands alone in {days} days in which the neighbours had {total:.0f} "
    "mm and no such storm, so it looks like a total of those days",
)
SHIFTED_DATES = NoticeKind(
    "shifted_dates",
    "info",
    "in {years} its rain matches the neighbours' best when moved by {days:+d} days; this changes "
    "no maximum",
)
