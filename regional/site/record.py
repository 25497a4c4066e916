"""One gauge's screened maxima, peaks and tests, out of the files of a study."""

from __future__ import annotations

from dataclasses import dataclass

import pandas as pd

from regional.errors import InputError, some, suggest
from regional.messages import message
from regional.network.exclusions import wrong_values
from regional.network.gathering import Gathered
from regional.network.quality_control import screen_values, screening_notices, with_dates
from regional.network.usable_series import usable_lmoments
from regional.notices import site as site_notices
from regional.series.codes import code_key
from regional.series.durations import DAY, distance_from_a_day, parse_duration
from regional.series.faulty_blocks import CHECK as BLOCK
from regional.series.hypothesis_tests import LEVEL, cunnane, screening_tests
from regional.series.incomplete_years import MOST_STORMS_MISSING
from regional.series.maxima import COLUMNS, complete_years
from regional.series.peaks import Peaks, partial_series
from regional.series.quality_log import EXCLUDED, FLAGGED
from regional.series.time_series import Series
from regional.series.years import Rules
from regional.settings.data import FEWEST_YEARS_FOR_RATIOS
from regional.settings.sections import ScreeningSettings
from regional.settings.site import SiteSettings

_FEWEST_PEAKS = 10
_LONGEST_CPRM_THRESHOLD = 2 * DAY  # CPRM's thresholds stop here
_CODES_SUGGESTED = 30
_YEARS_NAMED = 15


@dataclass(frozen=True)
class GaugeRecord:
    """The maxima of one gauge that pass quality control. `durations` go nearest a day first."""

    station: str
    durations: list[str]
    years: int
    maxima: pd.DataFrame
    log: pd.DataFrame
    notices: list[str]


def choose_station(maxima: pd.DataFrame, wanted: str | None) -> tuple[str, list[str]]:
    """The code of the gauge that is wanted, or else of the longest record; and notices."""
    years = complete_years(maxima).groupby("station")["year"].nunique()
    years = years.reindex(maxima["station"].unique(), fill_value=0)
    if years.empty:
        raise InputError("there are no annual maxima", "Give a raw record or a table of maxima")
    if wanted is None:
        longest = str(years.idxmax())
        if len(others := years.index.drop(longest)):
            return longest, [site_notices.LONGEST_RECORD_USED(station=longest, others=some(others))]
        return longest, []
    for code in years.index:
        if code_key(code) == code_key(wanted):
            return code, []
    cause = message("there is no station '{station}'", station=wanted)
    raise InputError(cause, suggest(wanted, years.index[:_CODES_SUGGESTED]))


def _remedy_for_few_years(spanned: int, usable: int, min_years: int) -> str:
    """Only what would help, given the years that the files span and those that are usable."""
    if usable >= FEWEST_YEARS_FOR_RATIOS:
        return message("Give the files of more years, or set --min-years {years}", years=usable)
    if spanned >= min_years:
        return message("Raise --max-missing, or give the files of more years")
    return message(
        "Give the files of more years: one gauge cannot be fitted with under {fewest}. Without a "
        "record, `regional idf brazil` answers anywhere in Brazil",
        fewest=FEWEST_YEARS_FOR_RATIOS,
    )


def screened_record(
    found: Gathered, station: str, rules: ScreeningSettings, min_years: int, classical: bool
) -> GaugeRecord:
    """Screen a gauge's maxima, and keep the durations that have `min_years`."""
    maxima, log = screen_values(found.maxima, None, rules, blocks=not classical)
    maxima, log = maxima[maxima["station"] == station], log[log["station"] == station]
    usable, log = usable_lmoments(maxima, found.lmoments[:0], log, min_years)
    if usable.empty:
        why = log["reason"].iloc[-1] if len(maxima) else message("no year is complete")
        cause = message("{station} cannot be used: {reason}", station=station, reason=why)
        own = found.maxima[found.maxima["station"] == station]
        if "missing" in own:
            own = own[~(own["missing"] > MOST_STORMS_MISSING)]
        spanned = own["year"].nunique()
        longest = max(maxima["duration"].value_counts(), default=0)
        if longest >= min_years:
            raise InputError(cause, "Check its values")
        raise InputError(cause, _remedy_for_few_years(spanned, longest, min_years))
    log = with_dates(log, found.maxima)
    notices = screening_notices(log, usable)
    for reason in log["reason"][(log["check"] == BLOCK) & (log["action"] == EXCLUDED)]:
        years = {name: reason.values[name] for name in ("first", "last")}
        notices.append(site_notices.FAULTY_YEARS_LEFT_OUT(station=station, **years))
    odd = log["year"][(log["action"] == FLAGGED) & (log["check"] == "unsupported")]
    if len(odd := odd[odd.isin(maxima["year"])]):
        notices.append(site_notices.ODD_YEARS(years=some(odd.unique(), _YEARS_NAMED)))
    durations = sorted(usable["duration"], key=distance_from_a_day)
    maxima = maxima[maxima["duration"].isin(durations)][COLUMNS]
    return GaugeRecord(
        station, durations, int(usable["n"].max()), maxima, log, list(dict.fromkeys(notices))
    )


def peaks_of(
    every: list[Series], record: GaugeRecord, site: SiteSettings, rules: Rules
) -> dict[str, Peaks]:
    """The peaks over a threshold at each duration, less the years whose maximum was excluded."""
    series = next((one for one in every if one.station == record.station), None)
    if series is None:
        raise InputError(
            "peaks need the raw record, not its annual maxima", "Give the record itself"
        )
    if site.threshold and len(record.durations) > 1:
        raise InputError(
            "one threshold cannot suit several durations", "Give events per year, or one duration"
        )
    durations = record.durations
    if not (site.threshold or site.per_year):
        durations = [d for d in durations if parse_duration(d).minutes <= _LONGEST_CPRM_THRESHOLD]
    wrong, found = wrong_values(record.log), {}
    for duration in durations:
        years = wrong["year"][wrong["duration"] == duration].tolist()
        peaks = partial_series(
            series, duration, site.threshold, site.per_year, rules, without=years
        )
        if len(peaks.table) < _FEWEST_PEAKS:
            cause = message(
                "only {count} peaks of {duration} pass {threshold:g} mm",
                count=len(peaks.table),
                duration=duration,
                threshold=peaks.threshold,
            )
            raise InputError(cause, "Lower the threshold, or give events per year (--per-year)")
        found[duration] = peaks
    return found


def series_tests(record: GaugeRecord, peaks: dict[str, Peaks]) -> tuple[pd.DataFrame, list[str]]:
    """The tests of the maxima and of the peaks' yearly counts, and a notice if any rejects."""
    tests = screening_tests(record.maxima)
    for duration, one in peaks.items():
        outcome = cunnane(one.counts)
        rejected = outcome.p_value < LEVEL
        tests.loc[len(tests)] = [record.station, duration, "cunnane", *outcome, rejected]
    if not tests["rejected"].any():
        return tests, []
    counts = {"rejected": tests["rejected"].sum(), "count": tests["p_value"].count()}
    return tests, [site_notices.SERIES_TESTS_REJECT(**counts)]
