"""What follows from a place's depths: tables, equations, return periods and design storms."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from regional.arrays import Array
from regional.checks import argument_place, checked_numbers, checked_positive
from regional.errors import InputError
from regional.frequency.distributions import non_exceedance
from regional.idf.depths import DURATIONS, Depths, Durations, beyond_the_gauges
from regional.idf.equation import Equation
from regional.idf.explaining import explained
from regional.idf.explanation import Explanation
from regional.idf.fitting import FEWEST_DURATIONS, fewest_periods
from regional.idf.life import Life, checked_risk
from regional.idf.rarity import LOOKUP_PERIODS, looked_up, with_life_notice
from regional.idf.seasons import no_seasons
from regional.idf.storms import hyetograph, pattern_notices
from regional.idf.warming import RECORDS, Climate
from regional.series.durations import listed, parse_duration
from regional.series.months import Months, parse_months

PERIODS = (2, 5, 10, 25, 50, 100)
EQUATION_DURATIONS = "5min,10min,15min,20min,30min,45min,1h,2h,3h,4h,6h,8h,12h,18h,24h"
# A storm's default step is the shortest of these minutes that gives at most this many blocks.
USUAL_STEPS = (5, 10, 15, 30, 60, 120, 180, 360)
USUAL_BLOCKS = 48


def checked_periods(return_periods: ArrayLike | None) -> Array:
    """The distinct return periods in the order given, or the usual ones for None."""
    periods = np.atleast_1d(
        checked_numbers(PERIODS if return_periods is None else return_periods, "return_periods")
    )
    non_exceedance(periods)
    return pd.unique(periods)


def equation_range(
    durations: Durations, return_periods: ArrayLike | None, form: str
) -> tuple[Durations, Array]:
    """The durations and return periods of an equation, made up with the usual ones if too few.

    One return period or duration has a depth but no equation. Every equation states its range.
    """
    periods = checked_periods(return_periods)
    if len(periods) < fewest_periods(form):
        periods = np.union1d(periods, PERIODS)
    if durations is None:
        return None, periods
    sliding = {one for one in map(parse_duration, listed(durations)) if not one.fixed}
    return durations if len(sliding) >= FEWEST_DURATIONS else None, periods


@dataclass(frozen=True)
class Curves:
    """The IDF curves of one place. Get them from `Atlas.at` or `SiteStudy.curves`.

    Parameters
    ----------
    source
        A function that gives the place's `Depths`, for the three arguments of `depths`. For another
        climate than that of the records, it also gets the `Climate` as a fourth.
    climate
        The climate that every result is for; `in_climate` gives the curves of another.

    Examples
    --------
    >>> import regional
    >>> curves = regional.example("southern-brazil").at(-30.03, -51.23)
    >>> curves.table(["1h", "24h"], [10])["duration"].tolist()
    ['1h', '24h']
    """

    source: Callable[..., Depths]
    climate: Climate = RECORDS

    def in_climate(
        self,
        year: int | None = None,
        scenario: str | None = None,
        warming: float | None = None,
        rate: str | float | None = None,
        months: Months = None,
    ) -> Curves:
        """Give the same place's curves in another climate, by scaling with global temperature.

        Parameters
        ----------
        year
            The year whose climate is wanted, from 1850 to 2100.
        scenario
            "ssp1-2.6", "ssp2-4.5", "ssp3-7.0" or "ssp5-8.5". A future year needs one.
        warming
            Global warming in °C above 1850-1900, in place of a year and scenario.
        rate
            How fast depths rise: "learned" from the records, "arr" for the published rates of
            Australian Rainfall and Runoff, or a number in % per °C. By default, the study's.
        months
            A season, as in `in_season`. By default, the curves keep theirs.

        Returns
        -------
        Curves
            Their intervals add the errors of the rate and of the warming. With no arguments, they
            are for the climate of the records.

        Examples
        --------
        >>> import regional
        >>> future = regional.example().at(-30.03, -51.23).in_climate(2050, "ssp2-4.5")
        >>> future.table("1day", [25])[["climate", "warming_c"]]
                 climate  warming_c
        0  2050 ssp2-4.5       1.95
        """
        months = self.climate.months if months is None else months
        return replace(self, climate=Climate.of(year, scenario, warming, rate, months))

    def in_season(self, months: str | int | Iterable[int]) -> Curves:
        """Give the same place's curves for some months of the year.

        Parameters
        ----------
        months
            As in [5, 6, 7, 8, 9], "5-9", "nov-mar" or "mai,jun".

        Returns
        -------
        Curves
            Their return periods count seasons: the 10-year depth is exceeded within these months
            in one year out of ten. They need monthly maxima behind the atlas or gauge.
        """
        return replace(self, climate=replace(self.climate, months=parse_months(months)))

    def depths(
        self,
        durations: Durations = None,
        return_periods: ArrayLike | None = None,
        usual: str = DURATIONS,
    ) -> Depths:
        """Compute design depths as arrays.

        Parameters
        ----------
        durations
            Such as ["10min", "24h", "1day"], or "10min,24h"; by default, the usual ones in reach.
        return_periods
            In years of annual maxima; by default 2, 5, 10, 25, 50 and 100.
        usual
            The durations to try when none are given, as comma-separated text.

        Returns
        -------
        Depths
            With `depth`, `lower` and `upper` in mm, shaped (1, durations, return periods).
        """
        periods = checked_periods(return_periods)
        if self.climate == RECORDS:
            found = self.source(durations, periods, usual)
        else:
            found = self.source(durations, periods, usual, self.climate)
        if self.climate.months and not found.seasonal:  # a source of an earlier format ignores them
            raise no_seasons()
        if np.isnan(found.depth).any():
            raise beyond_the_gauges()
        return found

    def table(
        self, durations: Durations = None, return_periods: ArrayLike | None = None
    ) -> pd.DataFrame:
        """Compute design depths as a table.

        Parameters
        ----------
        durations
            Such as ["10min", "24h", "1day"], or "10min,24h"; by default, the usual ones in reach.
        return_periods
            In years of annual maxima; by default 2, 5, 10, 25, 50 and 100.

        Returns
        -------
        pandas.DataFrame
            A row for each duration and return period: depth_mm, its 90 % interval (lower_mm,
            upper_mm), intensity_mm_h, the basis that it rests on, and a note of any warnings.
        """
        return self.depths(durations, return_periods).table()

    def explain(self, duration: str, return_period: float) -> Explanation:
        """Show how one depth arises, in numbers that a calculator can follow.

        Parameters
        ----------
        duration
            Such as "2h" or "1day".
        return_period
            In years of annual maxima.

        Returns
        -------
        Explanation
            The index, the growth curve, each further factor, and the gauges that weigh most.

        Examples
        --------
        >>> import regional
        >>> steps = regional.example().at(-30.03, -51.23).explain("2h", 25)
        >>> steps.distribution["name"], list(steps.factors)
        ('gev', ['window', 'warming'])
        """
        found = self.depths([str(parse_duration(duration))], return_period)
        if len(found.periods) > 1:
            raise InputError(
                "a calculation is for one return period",
                "Ask for each in turn",
                place=argument_place("return_period"),
            )
        return explained(found)

    def equation(
        self,
        durations: Durations = None,
        return_periods: ArrayLike | None = None,
        form: str = "power",
        objective: str = "log",
        segments: int | None = None,
    ) -> Equation:
        """Fit an IDF equation to the sliding durations.

        Parameters
        ----------
        durations
            Such as ["10min", "24h", "1day"], or "10min,24h"; by default, the usual ones in reach.
        return_periods
            In years of annual maxima; by default 2, 5, 10, 25, 50 and 100.
        form
            "power" for i = K T^a / (t + b)^c, or "shifted", "log", "talbot", "pfafstetter" or
            "koutsoyiannis".
        objective
            What is minimised: squared errors of the "log" intensity, the "rmse", the mean "percent"
            error, or "weighted" log errors. "wilken" is Wilken's method.
        segments
            How many ranges of duration get their own formula, 1 to 3; by default, the fewest that
            are within 10 % on average.

        Returns
        -------
        Equation
            For i in mm/h, t in minutes and T in years, with its valid range and its errors.
        """
        durations, return_periods = equation_range(durations, return_periods, form)
        (found,) = self.depths(durations, return_periods, EQUATION_DURATIONS).equations(
            form, objective, segments
        )
        assert found is not None
        return found

    def return_periods(
        self, depths: Mapping[str, float], life: float | None = None
    ) -> pd.DataFrame:
        """Find how rare some observed depths are.

        Parameters
        ----------
        depths
            Depths in mm by duration, such as {"1h": 62, "24h": 140}.
        life
            A design life in years, to add the `risk` of each depth being exceeded within it. If the
            curves are for a year, the life starts then, and the climate changes over it.

        Returns
        -------
        pandas.DataFrame
            A row for each duration: depth_mm, return_period in years, its 90 % interval (lower,
            upper), basis and note. The periods stop at 1.01 and 10,000 years. A risk has its own
            interval, in risk_lower and risk_upper.
        """
        if not isinstance(depths, Mapping | pd.Series):
            raise InputError(
                "each depth needs its duration",
                "Give a dict from durations to mm",
                place=argument_place("depths"),
            )
        depths = dict(depths.items())
        checked_positive(list(depths.values()), "depths")
        if life is not None:
            checked_positive(life, "life")
        found = self.depths(list(depths), LOOKUP_PERIODS)
        notes = found.note_texts()[0]
        rows = [
            {"duration": duration, "depth_mm": depth} | looked_up(found, row, depth, notes)
            for row, (duration, depth) in enumerate(depths.items())
        ]
        table = pd.DataFrame(rows)
        table["note"] = pd.Series([row["note"] for row in rows], dtype=object)
        if found.support:
            table = table.assign(**{name: v[0] for name, v in found.support.columns().items()})
        if found.climate:
            table = table.assign(**found.climate.by_duration())
        return table if life is None else self._with_risks(table, Life(life, self.climate))

    def _over(self, life: Life, durations: Durations) -> list[Depths]:
        """The curves on which periods are looked up, in each of the life's climates."""
        stages = [replace(self, climate=climate) for climate in life.climates()]
        return [curves.depths(durations, LOOKUP_PERIODS) for curves in stages]

    def _with_risks(self, table: pd.DataFrame, life: Life) -> pd.DataFrame:
        """Add the risk over a life to the table of `return_periods`."""
        found = self._over(life, table["duration"].tolist())
        risks = [
            [exposure.risk(depth) for exposure in life.exposures(found, row)]
            for row, depth in enumerate(table["depth_mm"])
        ]
        best, lower, upper = np.array(risks).T
        table.insert(table.columns.get_loc("basis"), "risk", best)
        table["note"] = with_life_notice(table["note"], life)
        return table.assign(risk_lower=lower, risk_upper=upper, **life.columns())

    def depths_for_risk(self, durations: Durations, risk: float | str, life: float) -> pd.DataFrame:
        """Find the depths that are exceeded with a chosen risk over a design life.

        Parameters
        ----------
        durations
            Such as ["10min", "24h", "1day"], or "10min,24h"; None for the usual ones in reach.
        risk
            The chance of at least one exceedance, as in 0.1 or "10%".
        life
            The design life in years. If the curves are for a year, the life starts then, and the
            climate changes over it.

        Returns
        -------
        pandas.DataFrame
            The table of `return_periods` for those depths, whose periods are those of the life's
            first year; and each depth's 90 % interval, in lower_mm and upper_mm.

        Examples
        --------
        >>> import regional
        >>> curves = regional.example().at(-30.03, -51.23)
        >>> curves.depths_for_risk("1day", 0.4, life=50)["return_period"].round().tolist()
        [98.0]
        """
        span, chance = Life(life, self.climate), checked_risk(risk)
        found = self._over(span, durations)
        names = found[0].durations
        depths = [
            [exposure.depth(chance) for exposure in span.exposures(found, row)]
            for row in range(len(names))
        ]
        best, lower, upper = np.array(depths).T
        table = self.return_periods(dict(zip(names, best, strict=True)), life)
        return table.assign(lower_mm=lower, upper_mm=upper)

    def storm(
        self,
        duration: str,
        return_period: float,
        step: str | None = None,
        pattern: str = "alternating",
        peak: float = 0.5,
    ) -> pd.DataFrame:
        """Build a design storm.

        Parameters
        ----------
        duration
            The storm's length, such as "2h".
        return_period
            In years of annual maxima.
        step
            Each block's length, such as "10min"; by default, a round one for up to 48 blocks.
        pattern
            "alternating" blocks (Chow, Maidment and Mays 1988), "chicago" (Keifer and Chu 1957),
            the quartiles "huff1" to "huff4" (Huff 1990), "huff" for the one that is usual at this
            length, or "nrcs-ii" for the type II storm. Those from "huff1" on have their own peak.
        peak
            When the storm peaks, as a share of its length between 0 and 1.

        Returns
        -------
        pandas.DataFrame
            A row for each block: start_min, end_min, depth_mm, intensity_mm_h and cumulative_mm.
            The notices about its depths are in `attrs["notes"]`, and what they rest on is in
            `attrs["basis"]`. `attrs["climate"]` says which climate it is for.
        """
        whole = parse_duration(duration)
        if whole.fixed or (step and parse_duration(step).fixed):
            raise InputError(
                "a storm has sliding durations, not daily readings", "Write 24h for 1day"
            )
        notes: list[str] = []
        bases: list[str] = []

        def depth(minutes: Array) -> Array:
            distinct, place = np.unique(minutes.round(4), return_inverse=True)
            found = self.depths([f"{m:.4f}min" for m in distinct], [return_period])
            notes.extend(text for text, where in found.notes.items() if where.any())
            bases.extend(found.basis[0])
            return found.depth[0, place, 0]

        size = parse_duration(step).minutes if step else self._usual_step(whole.minutes)
        table = hyetograph(depth, whole.minutes, size, pattern, peak)
        table.attrs["notes"] = notes + pattern_notices(pattern, whole.minutes)
        table.attrs["basis"] = list(dict.fromkeys(bases))
        if used := self.depths([str(whole)], [return_period]).climate:
            table.attrs["climate"] = used.sentence()
        return table

    def _usual_step(self, minutes: float) -> float:
        """The default step of a storm of this length, in minutes."""
        shortest_in_reach = self.depths(None, PERIODS[:1]).minutes.min()
        least = max(shortest_in_reach, minutes / USUAL_BLOCKS)
        for step in USUAL_STEPS:
            if step >= least and minutes % step == 0:
                return step
        # A time of concentration is seldom round. SWMM still needs steps of whole seconds.
        counts = range(int(minutes / least), 1, -1)
        return minutes / next((n for n in counts if round(minutes * 60, 6) % n == 0), 1)
