"""Notices about a discharge, and about another equation that is set beside the curves."""

from regional.notices.record import NoticeKind

TOO_LARGE_FOR_RATIONAL = NoticeKind(
    "too_large_for_rational_method",
    "warning",
    "The area is over {most:g} km², which is too large for the rational method.",
    "Check the discharge with a unit hydrograph.",
)
NO_DISCHARGE = NoticeKind(
    "no_discharge",
    "warning",
    "There is no discharge without both an area and a runoff coefficient.",
    "Give both.",
)
SHORT_STREAM = NoticeKind(
    "stream_short_for_area",
    "warning",
    "The stream is very short for a catchment of this area.",
    "Check that the length is the stream's and not the structure's, and check its unit.",
)
LENGTH_WITHOUT_UNIT = NoticeKind(
    "length_without_unit",
    "warning",
    "The column '{column}' names no unit, so it gives no time of concentration.",
    "Add (km) or (m) to its title.",
)
COMPARED_WITHOUT_RANGE = NoticeKind(
    "compared_without_range",
    "info",
    "The other equation states no range of durations. It is used up to 24 h.",
)
OUTSIDE_COMPARED_RANGE = NoticeKind(
    "outside_compared_range",
    "warning",
    "The other equation or table does not cover this duration and return period.",
)
COMPARED_FAR_OFF = NoticeKind(
    "compared_far_off",
    "warning",
    "The two estimates differ by a factor of over {times:g}.",
    "Check the other equation's coefficients, units and place.",
)
