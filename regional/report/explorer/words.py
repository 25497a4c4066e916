"""Every text of the page, under the name by which its template and scripts ask for it."""

from __future__ import annotations

from regional.atlas.atlas import Atlas
from regional.geography import CREDIT
from regional.idf.areal import FORMULAS
from regional.idf.patterns import TITLES
from regional.idf.support import SUPPORT_KM
from regional.idf.warming import Climate
from regional.language import Translator
from regional.language.labels import LABELS
from regional.messages import Message, message
from regional.notices import KINDS
from regional.notices import climate as climate_notices
from regional.report.explorer.design_data import PATTERNS, REDUCTIONS
from regional.series.durations import parse_duration
from regional.series.months import NAMES, season_title
from regional.version import __version__

# The codes of the notices that the scripts raise.
_NOTICES = (
    "beyond_gauges", "outside_reach", "above_gauges", "off_drift_raster", "rare_for_region",
    "distant_gauge", "few_station_years", "ratios_used_abroad", "outside_every_zone",
    "today_is_wetter", "published_rate", "published_hourly_rate", "unknown_years",
    "areal_duration_beyond_range", "areal_area_beyond_range", "areal_factor_raised",
    "below_every_record", "fixed_pattern", "part_of_pattern",
)  # fmt: skip
# Those whose remedy is for the command line, and what the page says in its place.
_PAGE_REMEDIES = {
    climate_notices.TODAY_IS_WETTER: message("Enter the year {year} for today's climate."),
    climate_notices.PUBLISHED_RATE: "",
    climate_notices.PUBLISHED_HOURLY_RATE: "",
    climate_notices.UNKNOWN_YEARS: "",
}
_LOCALES = {"en": "en-GB", "pt": "pt-BR"}

_FRAME = {
    "report": message("Read the report"),
    "language": message("Language"),
    "needsScripts": message("This page needs JavaScript, in a browser of 2023 or later."),
    "invitation": message("Click the map, or type a place, to get its design rainfall."),
    "print": message("Print"),
    "link": message("Link to this point"),
    "toMap": message("Back to the map"),
    "close": message("Close"),
    "method": message("Method"),
    "credits": message("Credits"),
    "locator": message("The ring marks the place, and the dots are gauges."),
    "day": message("day"),
    "days": message("days"),
    "years": message("{years:g} years"),
    "span": message("{first} to {last}"),
}

_SEARCH = {
    "search": message("Town, gauge or coordinates"),
    "show": message("Show"),
    "kind:town": message("Town"),
    "kind:gauge": message("Gauge"),
    "kind:place": message("Place of this study"),
    "kind:position": message("Coordinates"),
    "outsideShort": message("outside the study area"),
    "shared": message("{count} places are called '{text}'. Choose one."),
    "onlySimilar": message("No town is called '{text}'. Choose from the list, or type more."),
    "notFound": message("'{text}' is no town, gauge or position. Try coordinates."),
    "likelySlip": message(
        "That point is outside the study area. A sign may be wrong, or the two numbers swapped. "
        "Choose one."
    ),
    "twoPositions": message(
        "'{text}' can be read as more than one position. Put a semicolon between the two numbers."
    ),
    "twoLengths": message(
        "'{text}' can be read as more than one position. Leave out the marks between thousands, "
        "and put a semicolon between the two numbers."
    ),
    "needsZone": message("Add the UTM zone or its EPSG code, as in 692015 7020997 22S."),
    "unknownSystem": message(
        "This page takes degrees, or the UTM systems of its area, as in 692015 7020997 22S."
    ),
}

_MAP = {
    "map": message("Map. The arrow keys pan, + and − zoom, and Enter chooses the centre."),
    "zoom:in": message("Zoom in"),
    "zoom:out": message("Zoom out"),
    "layer": message("Layer"),
    "index": message("Index rainfall"),
    "uncertainty": message("Uncertainty (± %)"),
    "regions": message("Regions"),
    "gauges": message("Gauges"),
    "mapPeriod": message("Return period"),
    "legend:depth": message("Depth at a point (mm)"),
    "legend:uncertainty": message("Half-width of the 90 % interval (%)"),
    "legend:index": message("Index rainfall (mm)"),
    "legend:regions": message("Regions. The colours only tell neighbours apart."),
    "dailyGauge": message("Daily gauge"),
    "recordingGauge": message("Recording gauge"),
    "zoomHint": message("Zoom in to open one."),
}

_QUESTION = {
    "duration": message("Duration"),
    "period": message("Return period (years)"),
    "area": message("Catchment area (km²)"),
    "point": message("a point"),
    "reduction": message("Areal reduction"),
    "year": message("Climate of the year"),
    "records": message("as recorded"),
    "scenario": message("Scenario"),
    "pattern": message("Pattern"),
    "step": message("Block length"),
    "automatic": message("automatic"),
    "peak": message("Peak (% of the storm)"),
    "notDuration": message("'{text}' is not a duration. Write 10min, 1h, 24h or 1day."),
    "outOfReach": message("The records and ratios of this atlas do not reach {duration}."),
    "notPeriod": message("Give a return period from {least} to {most} years."),
    "notArea": message("Give an area above 0 and up to {most} km², or none for a point."),
    "twoNumbers": message("'{text}' can be read in two ways. Leave out the thousands mark."),
    "notYear": message("Give a year from {first} to {last}, or none."),
    "needsScenario": message("The climate of {year} depends on emissions. Choose a scenario."),
    "needsYear": message("A scenario needs a year. Add one, such as 2050."),
    "notPeak": message("Give a peak between 0 and 100 % of the storm."),
    "stormSlides": message("A storm has sliding durations. Write 24h for 1day."),
    "notWholeSteps": message("{minutes} min is not 1 to {most} whole blocks of {step} min."),
    "typeTwoTooLong": message("The type II storm lasts 24 h at most. Choose another pattern."),
}

_ANSWER = {
    "nearTown": message("{km} km from {town}"),
    "regionNamed": message("Region {name}"),
    "outside": message("This point is outside the study area, so its depths are extrapolated."),
    "asked": message("{duration}, {years:g} years"),
    "interval": message("90 % interval: {lower:.1f} to {upper:.1f} mm."),
    "support": message(
        "The nearest gauge of {duration} is {km:.0f} km away, and there are {years} station-years "
        "within {radius} km."
    ),
    "atPoint": message("Depths are for a point."),
    "overArea": message(
        "Depths are means over {km2} km², with an areal factor of {factor:.3f} here: {source}. "
        "The intervals leave out its error."
    ),
    "ofRecords": message(
        "For the climate of the records: {warming} °C of global warming since 1850-1900."
    ),
    "inClimate": message(
        "For the {climate}: {warming} °C above 1850-1900, and {factor} times the depths of the "
        "records. This is a scaling by temperature, and no projection or official standard."
    ),
    "climateOfYear": message("climate of {year}"),
    "climateOfScenario": message("climate of {year} under {scenario}"),
    "table": message("Table"),
    "depth": message("Depth (mm)"),
    "intensity": message("Intensity (mm/h)"),
    "withInterval": message("with the 90 % interval"),
    "basis": message("Basis"),
    "nearest": message("Nearest gauge"),
    "stationYears": message("Station-years"),
    "error": message("Validated error"),
    "everyDepth": message("All depths:"),
    "equation": message("Equation"),
    "equationRange": message(
        "i in mm/h, t in minutes, T in years. Valid for {shortest} to {longest} min and {first} to "
        "{last} years; mean error {mean:.1f} %, worst {worst:.1f} %."
    ),
    "equationMisses": message(
        "One formula misses the table by over {limit} % on average. Use the table, or get an "
        "equation in segments from `regional idf --equation`."
    ),
    "curves": message("IDF curves"),
    "seasons": message("When the heavy rain comes"),
    "seasonsAbout": message(
        "The {years:g}-year depth of {duration} in each month alone. The line is the whole year's, "
        "{annual:.1f} mm. The nearest gauge with monthly maxima is {km:.0f} km away. For a longer "
        "season or another duration, use `regional idf --months`."
    ),
    **{f"month:{number}": name for number, name in enumerate(NAMES, 1)},
    "storm": message("Design storm"),
    "stormSummary": message("{total:.2f} mm in blocks of {step}: {pattern}."),
    "pattern:huff": message("the quartile that suits the duration (Huff 1990)"),
    "time": message("Time ({unit})"),
    "cumulative": message("Cumulative (mm)"),
    "blocks": message("The blocks"),
    "swmm": message("SWMM (mm)"),
}

_GAUGE = {
    "nearestGauges": message("Nearest gauges"),
    "gauge": message("Gauge"),
    "gaugeNamed": message("Gauge {name}"),
    "distance": message("Distance"),
    "recordYears": message("Years"),
    "recordSpan": message("Record"),
    "mean": message("Mean (mm)"),
    "lcv": message("L-CV"),
    "skewness": message("L-skewness"),
    "kurtosis": message("L-kurtosis"),
    "gaugeCurve": message("The atlas's curve at the gauge, with its 90 % interval."),
    "gaugeDots": message("The dots are the gauge's annual maxima."),
    "noMaxima": message("The atlas holds this gauge's L-moments, and not its maxima."),
    "gaugeChoose": message("Design rainfall here"),
}


def _notices(_: Translator) -> dict[str, str]:
    """The notices' templates, with their fields still open."""

    def worded(*templates: str) -> str:
        return " ".join(_(Message(template, {})) for template in templates if template)

    found = {code: worded(KINDS[code].text, KINDS[code].remedy) for code in _NOTICES}
    for kind, remedy in _PAGE_REMEDIES.items():
        found[f"page:{kind.code}"] = worded(kind.text, remedy)
    return found


def _names(_: Translator) -> dict[str, str]:
    """What stored words, areal formulas and storm patterns are called."""
    names = {f"label:{word}": _.label(word) for word in LABELS}
    for name in REDUCTIONS:
        source = FORMULAS[name].source
        names[f"reduction:{name}"] = _(source) if isinstance(source, Message) else source
    return names | {f"pattern:{name}": _(TITLES[name]) for name in PATTERNS if name in TITLES}


def _about(atlas: Atlas, map_climate: Climate, _: Translator) -> dict[str, str]:
    """The texts that are about this atlas."""
    ratios = atlas.model.ratios.methods[0].name
    method = _(
        "A regional frequency analysis of the annual maxima of {count} gauges, by L-moments. Each "
        "depth is an index rainfall, mapped from the gauges, times a growth curve (method: "
        "{method}). Observed durations: {durations}. Others are interpolated between them, or come "
        "from assumed ratios ({name}). The page evaluates the fitted model at the place itself.",
        count=len(atlas.findings.network.stations),
        method=atlas.growth_method,
        durations=_.duration(", ".join(sorted(atlas.durations, key=parse_duration))),
        name=_.label(ratios),
    )
    table_help = _("24 h is a sliding window; 1 day is a fixed daily reading.") + " "
    table_help += _(
        "Station-years are those within {km} km. Where a duration is derived from another, the "
        "gauges are those of the duration in brackets.",
        km=SUPPORT_KM,
    )
    base_map = "; ".join(filter(None, [CREDIT, atlas.study.output.tiles_credit, "Leaflet"]))
    title = _.study_text(atlas.name)
    if months := atlas.study.data.season:
        title += f" ({_(season_title(months))})"
    return {
        "title": title,
        "source": _.study_text(atlas.source),
        "methodText": f"{method} {_(atlas.error_summary)}",
        "tableHelp": table_help,
        "ratiosName": _("{ratios}", ratios=ratios),
        "mapClimate": _(map_climate.title),
        "baseMap": _("Base map: {credit}.", credit=base_map),
        "madeWith": f"{_('Made with regional-idf')} {__version__}.",
        "decimalMark": _.decimals("0.0")[1],
        "locale": _LOCALES.get(_.language, _.language),
    }


def words(atlas: Atlas, map_climate: Climate, _: Translator) -> dict[str, str]:
    """The texts in one language. A text's fields, such as {km}, are left for the page to fill."""
    fixed = _FRAME | _SEARCH | _MAP | _QUESTION | _ANSWER | _GAUGE
    texts = {name: _(text) for name, text in fixed.items()}
    return texts | _notices(_) | _names(_) | _about(atlas, map_climate, _)
