"""Notices about regional tests, ratios between durations, and equations."""

from regional.notices.record import NoticeKind

# Tests of a region.
TOO_FEW_FOR_DISCORDANCY = NoticeKind(
    "too_few_for_discordancy",
    "warning",
    "Discordancy needs {needed} gauges, and there are {count}.",
    "Compare their L-moment ratios by eye, or enlarge the region.",
)
DISCORDANCY_UNDEFINED = NoticeKind(
    "discordancy_undefined",
    "warning",
    "Discordancy is undefined, because the ratios of the {count} gauges lie in one plane.",
    "Check whether some gauges are copies of others.",
)
SIMULATED_FROM_LOGISTIC = NoticeKind(
    "simulated_from_logistic",
    "info",
    "The ratios t3 = {t3:.3f} and t4 = {t4:.3f} lie above the generalized logistic line, where no"
    " kappa exists, so H and Z were simulated from the generalized logistic.",
    "Check the largest maxima, since outliers raise t4.",
)
SIMULATED_FROM_PARETO = NoticeKind(
    "simulated_from_pareto",
    "info",
    "The L-kurtosis, {t4:.3f}, is too low for a kappa, so H and Z were simulated from the "
    "generalized Pareto.",
    "Check the records for capped or repeated depths.",
)

# The choice of a growth curve.
DISTRIBUTION_HAS_NO_FIT = NoticeKind(
    "distribution_has_no_fit",
    "warning",
    "No {name} has the region's ratios (t3 = {t3:.3f}, t4 = {t4:.3f}), so another distribution is"
    " used.",
    "Choose one that passes Z, or `auto`.",
)
DISTRIBUTION_FAILS_Z = NoticeKind(
    "distribution_fails_z",
    "warning",
    "The chosen {name} fails the test: Z = {z:.2f}, and the limit is ±{limit:.2f}.",
    "Choose a distribution that passes, or `auto`.",
)
WAKEBY_IS_PARETO = NoticeKind(
    "wakeby_is_pareto",
    "warning",
    "No Wakeby has the region's ratios (t4 = {t4:.3f}, t5 = {t5:.3f}), so the curve is a "
    "generalized Pareto.",
    "Check its upper bound, or choose another distribution.",
)
NO_DISTRIBUTION_PASSES_Z = NoticeKind(
    "no_distribution_passes_z",
    "warning",
    "No three-parameter distribution passes Z (the closest is {closest}, with {z:.2f}), so {name}"
    " is used.",
    "Check the region's homogeneity, and compare the curves at long return periods.",
)

# Ratios between durations.
RATIOS_USED_ABROAD = NoticeKind(
    "ratios_used_abroad",
    "warning",
    "The {ratios} ratios come from Brazil, and this point is outside it.",
    "Give local ratios, or add recording gauges.",
)
OUTSIDE_EVERY_ZONE = NoticeKind(
    "outside_every_zone",
    "warning",
    "The point is outside every zone of the {ratios} ratios, so the nearest zone's are used.",
    "Check that this zone suits the place, or extend the zones.",
)
ISOZONE_PERIODS_EXCEEDED = NoticeKind(
    "isozone_periods_exceeded",
    "warning",
    "The isozone ratios are published for {first:g} to {last:g} years, and are held constant "
    "beyond.",
    "Treat depths at other return periods as approximate.",
)
ISOZONE_MENDED = NoticeKind(
    "isozone_mended",
    "info",
    "The published ratios of isozone {zone} were mended so that depth rises with return period "
    "and intensity falls with duration.",
    "Set as_published to get the printed ones.",
)
REVISED_ISOZONE_MENDED = NoticeKind(
    "revised_isozone_mended",
    "info",
    "A published ratio of zone {zone} was mended so that depth rises with duration.",
    "Set as_published to get the printed one.",
)

# Equations and return periods.
EQUATION_MISSES_TABLE = NoticeKind(
    "equation_misses_table",
    "warning",
    "The equation misses the table by {error:.1f} % on average, and the limit is {limit:g} %.",
    "Use the table, or try another form or fewer durations.",
)
RETURN_PERIOD_OUT_OF_RANGE = NoticeKind(
    "return_period_out_of_range",
    "warning",
    "For {depth:g} mm, the return period or its interval passes the range of {shortest:g} to "
    "{longest:g} years.",
    "Read a figure at either end as a bound, not as an estimate.",
)
