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
    "{rejected} of {count} screening tests reject at 5 %; nothing was dropped for that.",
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
    "The Anderson-Darling test rejects {name} at {durations}.",
    "Look at the probability plot for faulty years, or try another distribution.",
)

# Why a distribution was chosen
CHOSEN_IN_SETTINGS = NoticeKind(
    "chosen_in_settings",
    "info",
    "{name} was chosen in the settings.",
)
BEST_BY_INDICES = NoticeKind(
    "best_by_indices",
    "info",
    "{name} is best by {wins} of the 7 fit indices.",
)
HIGHEST_P_VALUE = NoticeKind(
    "highest_p_value",
    "info",
    "{name} has the highest Anderson-Darling p-value, {p:.2f}, of the L-moment fits whose bounds "
    "stand clear of the record.",
)
