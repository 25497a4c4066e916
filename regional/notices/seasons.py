"""Notices about monthly maxima and seasons."""

from regional.notices.record import NoticeKind

RAINLESS_SEASON = NoticeKind(
    "rainless_season",
    "info",
    "These months are so often rainless that the depth of this return period is zero.",
    "Design with a longer return period, since rain can still fall.",
)
SEASON_HELD = NoticeKind(
    "season_held",
    "warning",
    "The records of this duration give a season factor over 10 % from the one used, which is held "
    "near the daily one so that the curve keeps the shape of rain.",
    "Design with the upper bound of the interval, or add a month to the season.",
)
DISTANT_MONTHS = NoticeKind(
    "distant_months",
    "warning",
    "The nearest gauge with monthly maxima is over {km} km away, so the season is uncertain.",
    "Compare with a local record.",
)
MONTHS_LEFT_OUT = NoticeKind(
    "months_left_out",
    "info",
    "{count} monthly maxima are left out, with their gauge or year or as implausible.",
    "See screening.csv.",
)
IMPLAUSIBLE_MONTH = NoticeKind(
    "implausible_month",
    "warning",
    "The maximum of {month} is {times:.1f} times the gauge's usual annual maximum.",
    "Check it in the record.",
)
MONTHS_NEVER_READ = NoticeKind(
    "months_never_read",
    "info",
    "{count} gauges have no complete record of some month at {duration}, and are not used for "
    "its seasons.",
    "Add their other months, if they were read.",
)
TOO_FEW_MONTHS = NoticeKind(
    "too_few_months",
    "warning",
    "The monthly maxima of {duration} hold under {years} years of some month, and give no seasons.",
    "Add records of the whole year.",
)
SEASON_JOINED = NoticeKind(
    "season_joined",
    "info",
    "The depths for {months} are the year's, times a season factor. The gauge's monthly maxima "
    "weigh {weight:.0f} % in it, and the atlas's the rest. The record that is shown is the year's.",
    "Use the depths for those months only.",
)
SEASON_OF_GAUGE = NoticeKind(
    "season_of_gauge",
    "info",
    "The depths for {months} are the year's, times a season factor. The factor stands alone on the "
    "gauge's monthly maxima, with no atlas. The record that is shown is the year's.",
    "Use the depths for those months only.",
)
SEASON_ALONE = NoticeKind(
    "season_alone",
    "warning",
    "The gauge stands alone: its maxima of {months} are fitted with no atlas, and screening only "
    "flags them. Durations that it lacks come from the whole year's ratios.",
    "Use the depths for those months only, and check the flagged values.",
)
ATLAS_OF_A_SEASON = NoticeKind(
    "atlas_of_a_season",
    "warning",
    "The atlas is for {months} only, so the gauge's whole year is not joined to it.",
    "Use an atlas of the whole year.",
)
