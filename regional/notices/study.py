"""Notices about a network, its fit and its validation."""

from regional.notices.record import NoticeKind

# Gathering the tables
VALUES_TWICE = NoticeKind(
    "values_twice",
    "warning",
    "Values given twice: {count}, at {stations}. The first is used.",
    "Remove the copies, or list the better file first.",
)
NO_WANTED_DURATION = NoticeKind(
    "no_wanted_duration",
    "warning",
    "These gauges' records give none of the durations: {stations}.",
    "Add a duration that their time step allows to data.durations.",
)
RAISED_TO_SLIDING = NoticeKind(
    "raised_to_sliding",
    "info",
    "Maxima of clock steps were raised to sliding ones by Weiss's factors, of up to {factor:.2f}.",
    'Set correction = "none" to keep them as they are.',
)
GAUGES_OFF_RASTER = NoticeKind(
    "gauges_off_raster",
    "warning",
    "Gauges outside {file}: {count}.",
    "Extend the raster, or check their positions.",
)
HEIGHTS_DISAGREE = NoticeKind(
    "heights_disagree",
    "warning",
    "The elevation grid is typically {metres:.0f} m off the gauges' heights.",
    "Check that both are in metres.",
)
IMPOSSIBLE_LMOMENTS_LEFT_OUT = NoticeKind(
    "impossible_lmoments_left_out",
    "warning",
    "Left out, for too few years or impossible L-moments: {stations}.",
    "Check their n, t, t3 and t4.",
)
GRID_BIAS = NoticeKind(
    "grid_bias",
    "info",
    "The grid is within {limit:g} % of {passed} of {count} gauges.",
    "gridded.csv has the skill at each.",
)
GRID_CELLS_AS_SERIES = NoticeKind(
    "grid_cells_as_series",
    "info",
    "{count} grid cells serve as extra series, multiplied by {factor:.2f} to match the gauges.",
    'Set use = "drift" to rest on gauges alone.',
)

# Quality control
GAUGES_LEFT_OUT = NoticeKind(
    "gauges_left_out",
    "warning",
    "{count} of {total} gauges were left out.",
    "screening.csv says why; list any that is sound under screening.keep.",
)
GAUGES_WITHOUT_A_YEAR = NoticeKind(
    "gauges_without_a_year",
    "warning",
    "Gauges left out since none of their years is complete enough: {stations}.",
    "Raise data.max_missing, or list a year under screening.keep, as station:year.",
)
MAXIMA_LEFT_OUT = NoticeKind(
    "maxima_left_out",
    "warning",
    "Annual maxima left out: {count}.",
    "screening.csv says why; list any that is real under screening.keep.",
)
SHORT_RECORDS_USED = NoticeKind(
    "short_records_used",
    "info",
    "Series (a gauge at one duration) of under {years} years: {count}. They count for what they "
    "know, with the region's spread and shape.",
    "Set min_years to leave them out.",
)

# Reasons in the log of quality control
EXCLUDED_BY_USER = NoticeKind(
    "excluded_by_user",
    "info",
    "the study's settings leave it out",
)
INCOMPLETE_YEAR = NoticeKind(
    "incomplete_year",
    "info",
    "{percent:.0f} % of the year is missing",
)
TOO_FEW_YEARS = NoticeKind(
    "too_few_years",
    "info",
    "the record has {years} years, and {needed} are needed",
)
CONSTANT_SERIES = NoticeKind(
    "constant_series",
    "info",
    "every year has the same depth",
)
IMPOSSIBLE_LMOMENTS = NoticeKind(
    "impossible_lmoments",
    "info",
    "the L-moments are missing or impossible",
)
DRY_MEDIAN = NoticeKind(
    "dry_median",
    "info",
    "most years have no rain, so the median is no index",
)

# The fit
GAUGES_OUTSIDE_REGIONS = NoticeKind(
    "gauges_outside_regions",
    "warning",
    "Gauges in none of the given regions: {count} ({stations}). Each joins the nearest.",
    "Give them a region if that is wrong.",
)
REGIONS_NOT_TESTED = NoticeKind(
    "regions_not_tested",
    "warning",
    "Fewer than {gauges} records are long enough for regional tests, so homogeneity is not tested.",
    "Add the area's long daily records.",
)
SHORT_RECORDS_UNWEIGHTED = NoticeKind(
    "short_records_unweighted",
    "warning",
    "The chosen index method cannot weigh short records, so it leaves out {count} of them.",
    'Set the index method to "kriging" to use them.',
)
WINDOW_FACTOR_LIMITED = NoticeKind(
    "window_factor_limited",
    "warning",
    "The gauges' 24h maxima are {measured:.2f} times their 1day ones, which rain cannot explain. "
    "The sliding durations were scaled to a factor of {used:.2f}.",
    "Check that 24h holds sliding maxima and 1day daily readings, and that both lack few days.",
)
CORRELATION_ASSUMED = NoticeKind(
    "correlation_assumed",
    "info",
    "The correlation between gauges at {duration} is assumed, since there are too few common "
    "years to compare.",
    "Give annual maxima of overlapping years to have it estimated.",
)
POSSIBLY_HETEROGENEOUS_REGIONS = NoticeKind(
    "possibly_heterogeneous_regions",
    "info",
    "Possibly heterogeneous regions at {duration} (1 ≤ H < 2): {regions}.",
    "Pooling still beats a gauge alone; look at their discordant gauges in stations.csv.",
)
HETEROGENEOUS_REGIONS = NoticeKind(
    "heterogeneous_regions",
    "warning",
    "Heterogeneous regions at {duration} (H ≥ 2): {regions}. One growth curve makes rare depths "
    "too low in some parts of them, and too high in others.",
    'Check their discordant gauges, ask for more regions, or set the growth method to "smooth".',
)
HETEROGENEOUS_REGIONS_UNUSED = NoticeKind(
    "heterogeneous_regions_unused",
    "info",
    "Heterogeneous regions at {duration} (H ≥ 2): {regions}. The depths do not rest on the "
    "regions, since growth varies from place to place.",
    "Check their discordant gauges before you quote the regions' own curves.",
)
IN_REGION = NoticeKind(
    "in_region",
    "warning",
    "Region {region}: {notice}",
)
BRAZILIAN_RATIOS_ABROAD = NoticeKind(
    "brazilian_ratios_abroad",
    "warning",
    "Some durations rest on the {ratios} ratios, which were made for Brazil.",
    "Add recording gauges, or give local ratios under [idf].",
)
ATLAS_NOT_CACHED = NoticeKind(
    "atlas_not_cached",
    "warning",
    "The atlas could not be cached in {folder} ({cause}).",
    "Set REGIONAL_CACHE to a folder that you can write to.",
)
# A format 1 atlas holds its warnings as sentences, with no code or remedy.
STORED_SENTENCE = NoticeKind(
    "stored_sentence",
    "warning",
    "{sentence}",
)

# Validation
FLAT_MAP = NoticeKind(
    "flat_map",
    "info",
    "The map is flat: at {durations} it is no better than one value for the whole area.",
    "Read little into its pattern there.",
)
LOSES_TO_BASELINE = NoticeKind(
    "loses_to_baseline",
    "warning",
    "At {durations} the estimate loses to the baseline {method}, by up to {points:.1f} points of "
    "error.",
    "See validation.csv, and check the gauges with the largest residuals.",
)
LOSES_IN_BLOCKS = NoticeKind(
    "loses_in_blocks",
    "warning",
    "In spatial blocks the estimate loses to the baseline {method}: an error of {ours:.1f} % "
    "against {theirs:.1f} %.",
    "Take care where no gauge is near.",
)
NARROW_INTERVALS = NoticeKind(
    "narrow_intervals",
    "warning",
    "The 90 % intervals held only {percent:.0f} % of the gauges left out.",
    "Take them as too narrow, and look for faulty gauges in residuals.csv.",
)
VALIDATED_ERROR = NoticeKind(
    "validated_error",
    "info",
    "At {gauges} gauges left out in turn, {duration} depths differ from the gauges' own by "
    "{error:.1f} % on average (inverse distance: {baseline:.1f} %), and the 90 % intervals hold "
    "{covered:.0f} % of them.",
)
YEARS_WITH_GAPS = NoticeKind(
    "years_with_gaps",
    "info",
    "Maxima of incomplete years: {count} left out, and {kept} used.",
    "screening.csv lists them; data.completeness sets the rule.",
)
LARGE_VALUES_LEFT_OUT = NoticeKind(
    "large_values_left_out",
    "warning",
    "{count} of the maxima left out for gaps are among their gauge's largest tenth: {values}.",
    "Each is marked in screening.csv. Keeping only such years would bias the depths upward; list "
    "one under screening.keep if its gaps do not matter.",
)
LARGE_BUT_INCOMPLETE = NoticeKind(
    "large_but_incomplete",
    "info",
    "{percent:.0f} % of the year is missing, though its maximum is above {rank:.0f} % of the "
    "complete years'",
)
TOTALS_SET_ASIDE = NoticeKind(
    "totals_set_aside",
    "warning",
    "Daily readings set aside as totals of many days: {count} ({values}).",
    "screening.csv says why; list a real storm under screening.keep, as station:year.",
)
EXCEEDED_TOO_OFTEN = NoticeKind(
    "exceeded_too_often",
    "warning",
    "In the years left out, the {period:g}-year depth of {duration} was exceeded {seen} times, "
    "where {expected:.1f} were expected.",
    "Look for a trend or for faulty maxima, and design with the upper bound of the interval.",
)
COUNTS_ABOVE_RANGE = NoticeKind(
    "counts_above_range",
    "info",
    "Counts of exceedances above their range: {above} of {counts}. Chance alone puts about one in "
    "twenty there.",
)
REFITTED_BY_NEW_MODEL = NoticeKind(
    "refitted_by_new_model",
    "warning",
    "This atlas comes from an earlier release. Leave-one-out scores its own depths, but the "
    "spatial blocks and the exceedances score today's model.",
    "Run the study again, and validate that atlas.",
)

# What a new fit changed
CHANGED_INPUTS = NoticeKind(
    "changed_inputs",
    "info",
    "Since the last fit, these inputs changed: {files}.",
)
CHANGED_SETTINGS = NoticeKind(
    "changed_settings",
    "info",
    "Since the last fit, these settings changed: {settings}.",
)
CHANGED_DATA = NoticeKind(
    "changed_data",
    "info",
    "Gauges: {gauges_added} added and {gauges_removed} removed. Maxima in use: {added} added, "
    "{removed} removed and {altered} altered.",
)
CHANGED_DEPTHS = NoticeKind(
    "changed_depths",
    "info",
    "The {period:g}-year depth of {duration} changed by {mean:+.1f} % on average, and most at "
    "{station}: {most:+.1f} %.",
)
NOTHING_CHANGED = NoticeKind(
    "nothing_changed",
    "info",
    "The inputs, settings and depths are the same as in the last fit.",
)
