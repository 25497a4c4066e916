"""Notices about the study of one gauge."""

from regional.notices.record import NoticeKind

LONGEST_RECORD_USED = NoticeKind(
    "longest_record_used",
    "warning",
    "{station} has the longest record and is used.",
    "--station chooses another: {others}.",
)
SERIES_TESTS_REJECT = NoticeKind(
    "series_tests_reject",
    "warning",
    "Screening tests that reject at 5 %: {rejected} of {count}. Nothing was dropped for that.",
    "Look at the series in the report for a trend or a break.",
)
ODD_YEARS = NoticeKind(
    "odd_years",
    "warning",
    "The maxima of {years} are far from the rest.",
    "Check them; --exclude drops them.",
)
DISTRIBUTION_REJECTED = NoticeKind(
    "distribution_rejected",
    "warning",
    "The Anderson-Darling test rejects {candidate} at {durations}.",
    "Look at the probability plot for faulty years, or try another distribution.",
)

# Why a distribution was chosen
CHOSEN_IN_SETTINGS = NoticeKind(
    "chosen_in_settings",
    "info",
    "{candidate} was chosen in the settings.",
)
BEST_BY_INDICES = NoticeKind(
    "best_by_indices",
    "info",
    "{candidate} is best by {wins} of the 7 fit indices.",
)
HIGHEST_P_VALUE = NoticeKind(
    "highest_p_value",
    "info",
    "{candidate} has the highest Anderson-Darling p-value, {p:.2f}, of the L-moment fits whose "
    "bounds stand clear of the record.",
)
SHRUNK_SHAPE = NoticeKind(
    "shrunk_shape",
    "info",
    "A GEV is fitted with its shape drawn toward rainfall's usual one, since {years} years "
    "cannot fix it. The depths allow for the error of the fit.",
)

# Joining a gauge to an atlas
JOINED_TO_ATLAS = NoticeKind(
    "joined_to_atlas",
    "info",
    "The gauge's {years} years of {duration} are joined to the atlas. They decide {weight:.0f} % "
    "of the level.",
)
GAUGE_IN_ATLAS = NoticeKind(
    "gauge_in_atlas",
    "info",
    "The atlas already holds this gauge, as {station}, so it is taken out of the atlas before "
    "the two are joined.",
)
GAUGE_CONTRADICTS_ATLAS = NoticeKind(
    "gauge_contradicts_atlas",
    "warning",
    "At {duration} the gauge and the atlas differ by more than chance allows: its mean is "
    "{mean:.2f} times the atlas's, and its spread {spread:.2f} times.",
    "Check the gauge's position, units and odd years before you use the joined depths.",
)
DURATION_BEYOND_ATLAS = NoticeKind(
    "duration_beyond_atlas",
    "warning",
    "The atlas does not reach {durations}, so the joined estimate leaves those of the gauge's "
    "maxima out.",
    "Take those durations from the gauge alone, with --atlas none.",
)
POSITION_FROM_CODE = NoticeKind(
    "position_from_code",
    "info",
    "{station} is {name} in the atlas, at {lat:.4f}, {lon:.4f}.",
    "Give --lat and --lon if that is another gauge.",
)
NO_POSITION_TO_JOIN = NoticeKind(
    "no_position_to_join",
    "warning",
    "{station} has no position, so its {years} years stand alone, and its rare depths are far "
    "less sure than they could be. Durations that it did not record come from Brazilian ratios.",
    "Give --lat and --lon to join it to its region. Outside Brazil, add --atlas or local --ratios.",
)
POSITION_DIFFERS = NoticeKind(
    "position_differs",
    "warning",
    "The position given for {station} is {km:.0f} km from the one that its file or its code "
    "gives: latitude {lat:.4f}, longitude {lon:.4f}.",
    "The depths are for the position given. If it is a slip, leave --lat and --lon out.",
)
POSITION_AT_SEA = NoticeKind(
    "position_at_sea", "warning", "The position of {station} is at sea. {advice}"
)
FAULTY_YEARS_LEFT_OUT = NoticeKind(
    "faulty_years_left_out",
    "warning",
    "The years {first} to {last} of {station} are far below the rest, and were left out.",
    "Check them with the agency; --keep {first}-{last} uses them.",
)
