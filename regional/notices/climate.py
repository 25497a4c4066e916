"""Notices about the climate that a depth is for, and about its rate of change."""

from regional.notices.record import NoticeKind

TODAY_IS_WETTER = NoticeKind(
    "today_is_wetter",
    "warning",
    "This is for the climate of the records; in today's, depths are up to {percent} % higher.",
    "Add --year {year} for today's climate.",
)
PUBLISHED_RATE = NoticeKind(
    "published_rate",
    "info",
    "No rate of change was learned from these records, so the published rate of Australian "
    "Rainfall and Runoff is used: {daily:g} % per °C for a day and {hourly:g} % for an hour.",
    "Give --rate to use another.",
)
PUBLISHED_HOURLY_RATE = NoticeKind(
    "published_hourly_rate",
    "info",
    "The records say little about the change in durations below a day, which rests mostly on the "
    "published rate of Australian Rainfall and Runoff: {hourly:g} % per °C for an hour.",
    "Give --rate to use another.",
)
UNKNOWN_YEARS = NoticeKind(
    "unknown_years",
    "warning",
    "The years of the records are not known, so they are taken to end in {year}. Older records "
    "would need a larger factor.",
    "Fit again from annual maxima, or from L-moments with first_year and last_year.",
)
CHANGING = NoticeKind(
    "changing_climate",
    "info",
    "The {duration} maxima change with global warming, by {percent:+.1f} % per °C "
    "(90 % interval: {lower:+.1f} to {upper:+.1f}).",
    "For a work that must last, ask for a year and a scenario.",
)
STEADY_LIFE = NoticeKind(
    "steady_life",
    "info",
    "The risk is for {years:g} years in the climate of the records, with no further warming.",
    "Add --scenario to let the climate change over the life.",
)
SUMS_NOT_NEEDED = NoticeKind(
    "trend_sums_not_needed",
    "warning",
    "The trend sums are not used, since the study has no L-moments for them to go with.",
    "Remove sums from [climate].",
)
SUMS_FROM_ELSEWHERE = NoticeKind(
    "trend_sums_from_elsewhere",
    "warning",
    "The trend sums are not used, since they are for places {km:.0f} km or more from the gauges.",
    "Remove sums from [climate].",
)
