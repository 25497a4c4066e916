"""Notices about reading files."""

from regional.notices.record import NoticeKind

COLUMNS_IGNORED = NoticeKind(
    "columns_ignored",
    "info",
    "{file}: these columns are not read: {columns}.",
    "`regional inspect` says why.",
)
COLUMN_ABSENT = NoticeKind(
    "column_absent",
    "warning",
    "{file} has no column '{column}'.",
    "Check rain_columns (--rain-column).",
)
RAIN_BY_VALUES = NoticeKind(
    "rain_by_values",
    "info",
    "{file}: {columns} behave like rain, and are read as such.",
    "rain_columns (--rain-column) chooses others.",
)
RAIN_CHOSEN = NoticeKind(
    "rain_chosen",
    "warning",
    "{file}: rainfall is read from {used}, not {others}.",
    "rain_columns (--rain-column) chooses others.",
)
VARIABLES_IGNORED = NoticeKind(
    "variables_ignored", "info", "{file}: the lines of {used} are read, and not those of {others}."
)
LAYOUT_FOUND = NoticeKind(
    "layout_found",
    "info",
    "{file} is read in the layout {layout}.",
    "layout (--layout) sets another.",
)
PANELS_STACKED = NoticeKind(
    "panels_stacked", "info", "{file}: {count} panels side by side are read as one table."
)
SHEET_IGNORED = NoticeKind(
    "sheet_ignored",
    "warning",
    "{file}: the sheet '{sheet}' is not read.",
    "sheets (--sheet) chooses the sheets.",
)
GAUGE_PER_TABLE = NoticeKind(
    "gauge_per_table", "info", "{file}: its sheets or blocks are read as the gauges {gauges}."
)
SPELLINGS_JOINED = NoticeKind(
    "spellings_joined",
    "warning",
    "{others} and {station} are read as one gauge.",
    "If they are not, give them different names.",
)
NAMES_ALIKE = NoticeKind(
    "names_alike",
    "warning",
    "{station} has only {count} lines, and is read as another gauge than {other}.",
    "If it is mistyped, correct it: {other} lacks those readings.",
)
LINES_SKIPPED = NoticeKind(
    "lines_skipped",
    "warning",
    "{file}: lines left out ({why}): {lines}.",
    "Check that they hold no data.",
)
LINES_REPEATED = NoticeKind("lines_repeated", "info", "{file}: {count} repeated lines count once.")
NO_SUCH_DAY = NoticeKind(
    "no_such_day",
    "warning",
    "{file}: line {line} has rain on a day that does not exist, which is left out.",
    "Correct the line.",
)
ENCODING_GUESSED = NoticeKind(
    "encoding_guessed",
    "warning",
    "{file} is not Unicode and is read as {encoding}, so names may be garbled.",
    "Set encoding (--encoding), or save it as UTF-8.",
)
UNIT_ASSUMED = NoticeKind(
    "unit_assumed",
    "info",
    "{file} states no unit, so {unit} is assumed.",
    "units (--units) sets another.",
)
UNIT_FOUND = NoticeKind("unit_found", "info", "{file} is read in {unit}, from {origin}.")
UNIT_KEPT = NoticeKind(
    "unit_kept",
    "warning",
    "{file} is in {unit}, so units = {given} is not applied to it.",
    "force_units (--force-units) applies it.",
)
UNIT_DOUBTED = NoticeKind("unit_doubted", "warning", "At {station}, {evidence}.", "Check its unit.")
DURATION_FOUND = NoticeKind(
    "duration_found",
    "info",
    "{file}: the duration {duration} is taken from its heading.",
    "duration (--duration) sets another.",
)
MINUTES_ASSUMED = NoticeKind(
    "minutes_assumed",
    "warning",
    "{file}: the titles {columns} are read as minutes.",
    "If they are not, write each with its unit.",
)
MONTHLY_MAXIMA = NoticeKind(
    "monthly_maxima",
    "info",
    "{file} is read as monthly maxima; {count} years that lack two or more months are left out.",
)
STAMPS_ASSUMED = NoticeKind(
    "stamps_assumed",
    "info",
    "{file}: each time is taken as the start of its step.",
    "If it is the end, set stamps (--stamps end).",
)
STAMPS_AT_END = NoticeKind(
    "stamps_at_end",
    "info",
    "{file}: each time is taken as the end of its step, from {origin}.",
    "stamps (--stamps) overrules that.",
)
STEP_CHANGES = NoticeKind(
    "step_changes",
    "warning",
    "The time step of {station} changes at {time}, from {before} to {after}. Each stretch counts "
    "only for the durations that are multiples of its step.",
    "Check that each reading holds all the rain of its step.",
)
SUMMER_TIME = NoticeKind(
    "summer_time",
    "warning",
    "{station} repeats an hour as at the end of summer time ({times}). Both hours are kept, and "
    "the readings before them are moved an hour back.",
    "If the lines are copies, remove one of each.",
)
CENTURY_ASSUMED = NoticeKind(
    "century_assumed",
    "warning",
    "{file}: the years have no century, and are read as {first} to {last}.",
    "If that is wrong, write four-digit years.",
)
COUNTER_RESETS = NoticeKind(
    "counter_resets", "info", "Resets of the counter of {station}: {count} ({times})."
)
COUNTER_JITTER = NoticeKind(
    "counter_jitter",
    "warning",
    "Jitter in the counter of {station}, in dips of 1 mm or less: {count} ({times}).",
    "Only what passes its last high counts as rain.",
)
COUNTER_DROPOUTS = NoticeKind(
    "counter_dropouts",
    "warning",
    "Dropouts of the counter of {station}, which falls and jumps back: {count} ({times}).",
    "Those readings count as missing; check them.",
)
COUNTER_SPIKES = NoticeKind(
    "counter_spikes",
    "warning",
    "Spikes of the counter of {station}, which jumps and falls back: {count} ({times}).",
    "Those readings count as missing; check them.",
)
COUNTER_SHIFTS = NoticeKind(
    "counter_shifts",
    "warning",
    "Resets of the counter of {station} to a level above zero: {count} ({times}).",
    "Those steps count as missing; check them.",
)
MOVING_SUM_UNDONE = NoticeKind(
    "moving_sum_undone",
    "info",
    "The rain of {station} is recovered from its moving sum of {window}. After a gap, some steps "
    "are unknown until the sum is zero again.",
)
TOTALS_DOUBTED = NoticeKind(
    "totals_doubted",
    "warning",
    "{file} is read as each step's own rain, but {evidence}.",
    "Check totals (--totals).",
)
TIPS_COUNTED = NoticeKind(
    "tips_counted",
    "warning",
    "{station} is taken as dry between its {count} tips, since a list of tips shows no gaps. Its "
    "longest silence is of {days:.0f} days, from {time}.",
    "Leave out the years in which the logger stood still.",
)
DATES_SWAPPED = NoticeKind(
    "dates_swapped",
    "warning",
    "{file}: {count} dates had day and month swapped, and are put back in order.",
    "Check them against the source.",
)
CODES_FOUND = NoticeKind(
    "codes_found",
    "warning",
    "{file}: {count} readings of {station} are codes or negative ({codes}), and count as missing.",
    "List codes under missing (--missing).",
)
IMPOSSIBLE_DEPTHS = NoticeKind(
    "impossible_depths",
    "warning",
    "{count} readings of {station}, up to {depth:g} mm, pass the world record and count as "
    "missing.",
    "Check the file.",
)
FLAGS_APPLIED = NoticeKind(
    "flags_applied",
    "info",
    "{station} has {totals} readings flagged as totals of several days, and {doubtful} as "
    "doubtful.",
)
FLAGS_UNKNOWN = NoticeKind(
    "flags_unknown",
    "warning",
    "{file}: the flags {flags} in '{column}' are not understood, and their readings are kept.",
    "Say what they mean with flags (--flag).",
)
PRESUMED_ZEROS = NoticeKind(
    "presumed_zeros",
    "warning",
    "{count} days of {station} were not read but presumed dry, and count as missing.",
    "presumed_zeros (--presumed-zeros) takes them as dry.",
)
TAKEN_AS_DRY = NoticeKind(
    "taken_as_dry",
    "warning",
    "{count} steps of {station} have no number, and are taken as dry. The longest run is of "
    "{days:.0f} days, from {time}.",
    "Write NA where the gauge was not read.",
)
DRY_NOT_APPLIED = NoticeKind(
    "dry_not_applied",
    "warning",
    "{station} writes its zeros, so its {kind} count as missing in spite of dry (--dry).",
    "Write 0 where they were dry.",
)
NEVER_DRY = NoticeKind("never_dry", "warning", "Dry steps may count as missing in {error}")
TIP_NOT_APPLIED = NoticeKind(
    "tip_not_applied",
    "warning",
    "{file} is read in {unit}, so tip = {tip:g} is not applied to it.",
    "If its values count tips, title their column 'Rain (tips)'.",
)
DATE_BY_VALUES = NoticeKind(
    "date_by_values", "info", "{file}: by their values, {columns} are the year, month and day."
)
CLOCK_BY_VALUES = NoticeKind(
    "clock_by_values", "info", "{file}: by its values, '{column}' is the time of day."
)
NO_READING = NoticeKind(
    "no_reading", "warning", "{file} has no reading for {station}.", "Check the file."
)
FILE_SKIPPED = NoticeKind("file_skipped", "warning", "Skipped {error}")
HIDROWEB_SKIPPED = NoticeKind(
    "hidroweb_skipped", "info", "Skipped {count} HidroWeb files that hold no rainfall."
)
IMPOSSIBLE_HEIGHTS = NoticeKind(
    "impossible_heights",
    "warning",
    "{file}: {count} impossible heights are ignored, from line {line}.",
    "Give heights in metres.",
)
RASTER_WITHOUT_CRS = NoticeKind(
    "raster_without_crs",
    "warning",
    "{file} has no CRS, and is read as longitude and latitude.",
    "Assign one in a GIS if that is wrong.",
)
RASTER_AVERAGED = NoticeKind(
    "raster_averaged", "info", "{file} was averaged over blocks of {cells} cells a side."
)
RASTER_VOIDS = NoticeKind(
    "raster_voids",
    "warning",
    "{file}: {count} cells such as {value:g} count as missing.",
    "Declare its nodata value in a GIS.",
)
GRID_ONE_STEP = NoticeKind(
    "grid_one_step", "info", "The grid has one time step, which is taken as a day."
)
GRID_STEPS_MISSING = NoticeKind(
    "grid_steps_missing",
    "warning",
    "{count} time steps of the grid are missing.",
    "Check that every file is there.",
)
GRID_CALENDAR = NoticeKind(
    "grid_calendar",
    "info",
    "The grid's calendar is {calendar}: its days run from 1 January, and the rest of each year "
    "counts as missing.",
)
GRID_STAMPS = NoticeKind(
    "grid_stamps", "info", "In the grid, {convention}.", "stamps (--stamps) overrules that."
)
GRID_DAY_BEFORE = NoticeKind(
    "grid_day_before",
    "warning",
    "The grid is read as ERA5-Land, whose total at 00 UTC is that of the day before.",
    "If you summed the days yourself, set stamps (--stamps start).",
)
GRID_DAILY_RATES = NoticeKind(
    "grid_daily_rates",
    "warning",
    "The grid has one of ERA5's rates for each day, which is taken as the mean of the whole day.",
    "If it is that of one hour, the depths are wrong: download every hour.",
)
GRID_RUNNING_TOTALS = NoticeKind(
    "grid_running_totals",
    "info",
    "The grid holds running totals, so their differences are used.",
    "totals (--totals) overrules that.",
)
GRID_IMPOSSIBLE = NoticeKind(
    "grid_impossible",
    "warning",
    "Values of the grid such as {depth:g} mm pass the world record, and count as missing.",
    "Check its units and fill value.",
)
CONTRADICTS = NoticeKind(
    "contradicts",
    "info",
    "its usual depth is {depth:.1f} mm, and that of {other} is {usual:.1f} mm",
)
DURATION_CONTRADICTS = NoticeKind(
    "duration_contradicts",
    "warning",
    "At {station}, the maxima of {duration} contradict the other durations: {reason}.",
    "Check that column; screening.csv says whether it was left out.",
)
