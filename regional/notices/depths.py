"""Notices about a depth at a place."""

from regional.notices.record import NoticeKind

BEYOND_GAUGES = NoticeKind(
    "beyond_gauges",
    "warning",
    "The point is over {km} km from every gauge, so it gets no number.",
    "Check its signs: south and west are negative.",
)
OUTSIDE_REACH = NoticeKind(
    "outside_reach",
    "warning",
    "The nearest gauge is over {km} km away, outside the gauges' reach, so the depth is "
    "extrapolated.",
    "Check the position, and compare with a local record.",
)
ABOVE_GAUGES = NoticeKind(
    "above_gauges",
    "warning",
    "The point is over {margin} m above the highest gauge, which stands at {highest:.0f} m.",
    "Check its elevation, and compare with a record from that height.",
)
OFF_DRIFT_RASTER = NoticeKind(
    "off_drift_raster",
    "warning",
    "A drift raster does not cover the point, so its value is taken from the gauges around.",
    "Extend the raster under area.drift.",
)
RARE_FOR_REGION = NoticeKind(
    "rare_for_region",
    "warning",
    "The growth curve here rests on about {years} station-years, and a return period needs "
    "{times} times its own length.",
    "For the rarer depths, design with the upper bound of the interval, or add records.",
)
DISTANT_GAUGE = NoticeKind(
    "distant_gauge",
    "warning",
    "The nearest gauge that recorded this duration is over {km} km away.",
    "Compare with a local recording gauge or a published equation.",
)
FEW_STATION_YEARS = NoticeKind(
    "few_station_years",
    "warning",
    "Gauges of this duration hold {years} station-years within {km} km, and under {least} is thin.",
    "Design with the upper bound of the interval, or add records.",
)
BELOW_EVERY_RECORD = NoticeKind(
    "below_every_record",
    "warning",
    "No gauge or table of ratios here goes below {shortest}, so the curve is extrapolated.",
    "Design with the upper bound of the interval, or add records of this duration.",
)
RARE_FOR_GAUGE = NoticeKind(
    "rare_for_gauge",
    "warning",
    "The record has {years} years, too few for return periods over {limit} years.",
    "Design with the upper bound of the interval, or use an atlas.",
)
