"""What a document says of a gauge's record: its annual maxima, and the tests of them."""

from __future__ import annotations

import math
from typing import Any

import pandas as pd
from babel.dates import get_month_names

from regional.errors import some
from regional.figures.curves import plot_series
from regional.language import Translator
from regional.messages import message
from regional.report.document.blocks import Block, Bullets, Heading, Paragraph, Table
from regional.report.memo.gauge_account import GaugeAccount
from regional.report.memo.pictures import figure_of, page_axes
from regional.report.memo.wording import in_plain_words
from regional.series.durations import parse_duration
from regional.series.hypothesis_tests import LEVEL

_RUNS_OF_YEARS = 5  # side by side, for a gauge with one duration
_DURATIONS_IN_A_TABLE = 10

# Each test's name, what it looks for, and its verdict if it passes and if it fails.
_RANDOM = message("No sign of dependence"), message("The years are not independent")
_STEADY = message("No trend found"), message("There is a trend")
_TESTS = {
    "wald_wolfowitz": (message("Independence"), *_RANDOM),
    "turning_points": (message("Randomness"), *_RANDOM),
    "mann_whitney": (
        message("Homogeneity"),
        message("The two halves agree"),
        message("The two halves differ"),
    ),
    "spearman": (message("Trend"), *_STEADY),
    "mann_kendall": (message("Trend"), *_STEADY),
    "cunnane": (
        message("Peaks a year"),
        message("They occur at random"),
        message("They do not occur at random"),
    ),
}


def year_ranges(years: pd.Series) -> str:
    """Years, with each unbroken run as a range.

    >>> year_ranges(pd.Series([1954, 1955, 1956, 1970]))
    '1954–1956, 1970'
    """
    ordered = pd.Series(sorted({int(year) for year in years}))
    runs = ordered.groupby((ordered.diff() != 1).cumsum()).agg(["min", "max"])
    return ", ".join(str(a) if a == b else f"{a}–{b}" for a, b in runs.to_numpy())


def _maxima_tables(maxima: pd.DataFrame, _: Translator) -> list[Block]:
    wide = maxima.pivot_table("depth_mm", "year", "duration")
    wide = wide[sorted(wide.columns, key=parse_duration)]
    rows = [
        [f"{year:.0f}", *(_.number(depth, 1) for depth in row)] for year, row in wide.iterrows()
    ]
    if len(wide.columns) == 1:
        caption = _(
            "Annual maxima of {span} that were used, in mm.", span=_.duration(wide.columns[0])
        )
        height = math.ceil(len(rows) / _RUNS_OF_YEARS)
        rows += [["", ""]] * (height * _RUNS_OF_YEARS - len(rows))
        runs = [[cell for row in rows[start::height] for cell in row] for start in range(height)]
        years = tuple(range(0, 2 * _RUNS_OF_YEARS, 2))
        return [Table(caption, [_("Year"), "mm"] * _RUNS_OF_YEARS, runs, years)]
    tables: list[Block] = []
    size = math.ceil(len(wide.columns) / math.ceil(len(wide.columns) / _DURATIONS_IN_A_TABLE))
    for start in range(0, len(wide.columns), size):
        heads = [_("Year"), *map(_.duration, wide.columns[start : start + size])]
        part = [[row[0], *row[1 + start : 1 + start + size]] for row in rows]
        tables.append(Table(_("Annual maxima that were used, in mm, by duration."), heads, part))
    return tables


def _screening(log: pd.DataFrame, used: pd.DataFrame, _: Translator) -> list[Block]:
    """What quality control left out or doubted, with the years of each finding."""
    # A doubt about a year that was then left out no longer matters.
    log = log[(log["action"] == "excluded") | log["year"].isna() | log["year"].isin(used["year"])]
    if log.empty:
        return [Paragraph(_("Quality control found nothing to leave out or to doubt."))]
    verbs = {
        "excluded": _("Left out"),
        "flagged": _("Doubted, but used"),
        "kept": _("Kept"),
    }
    items = []
    for (action, _check), found in log.groupby(["action", "check"]):
        years, reason = found["year"].dropna(), in_plain_words(found["reason"].iloc[0], _)
        what = (
            year_ranges(years)
            if len(years)
            else _.duration(", ".join(found["duration"].dropna().unique()))
        )
        if len(years) and 0 < found["duration"].nunique() < used["duration"].nunique():
            durations = sorted(found["duration"].dropna().unique(), key=parse_duration)
            what += "; " + _.duration(", ".join(durations))
        if found["reason"].nunique() > 1 and len(years):
            reason = _(
                "in {year}, for example, {reason}", year=f"{years.iloc[0]:.0f}", reason=reason
            )
        items.append(f"{verbs.get(action, _.label(action))}: {what} ({reason}).")
    return [Paragraph(_("Quality control found the following:")), Bullets(items)]


def data_blocks(account: GaugeAccount, duration: str, _: Translator) -> list[Block]:
    """Where the record came from, its annual maxima, and what was left out.

    The chart is of this `duration`.
    """
    years = account.maxima["year"]
    sentences = [
        _(
            "The record of gauge {name} gives {count} annual maxima, from {first} to {last}.",
            name=account.name,
            count=years.nunique(),
            first=f"{years.min():.0f}",
            last=f"{years.max():.0f}",
        )
    ]
    if account.files:
        sentences.append(_("It was read from {files}.", files=some(account.files)))
    if account.year_start == "auto":
        sentences.append(_("Each year begins in the driest month."))
    elif account.year_start:
        month = get_month_names(locale=_.language)[int(account.year_start)]
        sentences.append(_("Each year begins in {month}.", month=month))
    if account.source:
        sentences.append(_("Source: {source}", source=_.study_text(account.source)))
    chart = plot_series(account.maxima.query("duration == @duration"), page_axes(2.2), _.language)
    return [
        Paragraph(" ".join(sentences)),
        *_screening(account.screening, account.maxima, _),
        figure_of(chart, f"{chart.get_title()}."),
        *_maxima_tables(account.maxima, _),
    ]


def p_value(p: float, _: Translator) -> str:
    """A probability that never reads as zero."""
    return f"< {_.number(0.001)}" if p < 0.001 else _.number(p, 3)


def _test_row(test: Any, _: Translator) -> list[str]:
    name = _.label(test.test)
    name = name[0].upper() + name[1:]
    if test.test not in _TESTS:
        verdict = _("Passed: no outlier")
        if test.value:
            verdict = _("To check: {count:.0f} outside the limits", count=test.value)
        return [name, _("Outliers"), f"{_.number(test.statistic, 0)} mm", "–", verdict]
    purpose, passed, failed = _TESTS[test.test]
    if pd.isna(test.p_value):
        verdict = _("Cannot be tested")
    elif test.rejected:
        verdict = _("Failed. {finding}", finding=failed)
    else:
        verdict = _("Passed. {finding}", finding=passed)
    if test.rejected and test.test == "mann_kendall":
        verdict += " " + _("of {slope:+.2f} mm a year", slope=test.value)
    return [name, _(purpose), _.number(test.statistic, 2), p_value(test.p_value, _), verdict]


def _fit_rows(account: GaugeAccount, duration: str, _: Translator) -> list[list[str]]:
    fits = account.fits
    chosen = fits[(fits["candidate"] == account.chosen) & (fits["duration"] == duration)]
    rows = []
    for fit in chosen.to_dict("records"):
        for key, name in (
            ("ad", "Anderson-Darling"),
            ("ks", "Kolmogorov-Smirnov"),
            ("chi2", _("Chi-square")),
        ):
            p = fit[f"{key}_p"]
            if pd.isna(p):
                verdict = _("Cannot be tested")
            elif p < LEVEL:
                verdict = _("Failed. The curve does not fit")
            else:
                verdict = _("Passed. The curve fits")
            rows.append([name, _("Fit"), _.number(fit[key], 2), p_value(p, _), verdict])
    return rows


def _other_durations(account: GaugeAccount, leading: str, _: Translator) -> list[Block]:
    """Which tests fail at each of the other durations."""
    fits = account.fits[account.fits["candidate"] == account.chosen].set_index("duration")
    rows = []
    for duration in sorted(set(account.tests["duration"]) - {leading}, key=parse_duration):
        own = account.tests[account.tests["duration"] == duration]
        failed = [_.label(name) for name in own["test"][own["rejected"].astype(bool)]]
        if duration in fits.index and fits["ad_p"][duration] < LEVEL:
            failed.append("Anderson-Darling")
        verdict = _("Failed: {tests}", tests=", ".join(failed)) if failed else _("All passed")
        rows.append([_.duration(duration), verdict])
    caption = _("Tests of independence, homogeneity, trend and fit at the other durations.")
    return [Table(caption, [_("Duration"), _("Verdict")], rows, (0, 1))] if rows else []


def tests_section(account: GaugeAccount, duration: str, _: Translator) -> list[Block]:
    """Each test of the series of this duration with its verdict, and a digest of the others."""
    tests = account.tests[account.tests["duration"] == duration]
    rows = [_test_row(test, _) for test in tests.itertuples()] + _fit_rows(account, duration, _)
    heads = [_("Test"), _("Subject"), _("Statistic"), _("p-value"), _("Verdict")]
    note = _(
        "The p-value is the chance of such a result in a sound series, and a test fails when it is "
        "under 0.05. For outliers, the statistic is the upper limit. The tests of fit are of the "
        "curve from the gauge alone. No value was dropped because of these tests."
    )
    caption = _("Tests of the series of {span}.", span=_.duration(duration))
    blocks: list[Block] = [Heading(_("Tests of the series"))]
    if tests.empty:
        blocks.append(Paragraph(_("The series is too short for tests of independence and trend.")))
    return [
        *blocks,
        Table(caption, heads, rows, (0, 1, 4), note=note),
        *_other_durations(account, duration, _),
    ]
