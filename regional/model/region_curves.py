"""Each region's tests, growth curve and bounds."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pandas as pd

from regional.errors import InputError
from regional.frequency.distributions import Distribution, fit_distribution, non_exceedance
from regional.idf.moments import Moments
from regional.messages import message
from regional.model.findings import Region
from regional.model.gauges import Gauges
from regional.regions.bounds import GrowthError, simulate_growth_error, spread_parents
from regional.regions.empirical import Forgex, Gamlss, hold_out_check, pooled_points
from regional.regions.growth import choose_curve, growth_curve
from regional.regions.heterogeneity import CANDIDATES, Heterogeneity, RegionalTests, regional_tests
from regional.series.durations import parse_duration
from regional.settings.sections import GrowthSettings
from regional.spatial.growth import Z90, Curve

EMPIRICAL = ("forgex", "gamlss")  # growth methods that go through the annual maxima themselves
# The bounds are simulated at these return periods, and interpolated between them.
_BOUND_PERIODS = (1.01, 1.1, 1.3, 1.6, 2, 3, 5, 10, 25, 50, 100, 200, 500, 1000, 1e4, 1e6)
_MOST_SIMULATED = 150  # more gauges than this no longer narrow the bounds of a correlated region
_NOT_CHECKED = (np.nan, np.nan)


def untested_region(gauges: Gauges, moments: Moments) -> Region:
    """A network of short records as one region: its gauges' mean `moments`, with no tests."""
    minutes = np.array([parse_duration(gauges.duration).minutes])
    _, lcv, skewness = replace(moments, predictive=None).at(minutes)
    ratios = np.array([np.exp(lcv.mean.mean()), skewness.mean.mean(), np.nan, np.nan])
    curve = fit_distribution(moments.distribution, [1, *ratios])
    unknown = np.full(3, np.nan)
    tests = RegionalTests(
        dict.fromkeys(gauges.table.index, np.nan),
        ratios,
        Heterogeneity(curve, unknown, unknown, unknown, np.nan, np.nan),
        dict.fromkeys(CANDIDATES, np.nan),
        [],
    )
    f = non_exceedance(_BOUND_PERIODS)
    deviation = np.sqrt(moments.index_and_growth(minutes, f)[1].variance.mean(axis=(0, 1)))
    error = GrowthError(f, deviation, np.exp(-Z90 * deviation), np.exp(Z90 * deviation))
    return Region("1", gauges.duration, int(gauges.n.sum()), tests, curve, error, _NOT_CHECKED, [])


def _bounds(
    gauges: Gauges, tests: RegionalTests, curve: Distribution, simulations: int, seed: int
) -> GrowthError:
    """The region simulated with its own correlation, and its true spread of L-CV."""
    if curve.name in ("kap", "wak"):
        # These are too slow to refit, so the GEV's error stands in for theirs.
        curve = growth_curve(gauges.table, "gev")
    rows = np.unique(np.linspace(0, len(gauges.table) - 1, _MOST_SIMULATED).astype(int))
    sample, test = gauges.dependence[rows], tests.simulated
    # Errors that gauges share do not spread them, and H's simulation has none of those.
    noise = test.expected[0] ** 2 * (1 - sample.error_correlation(2).mean() + 1 / len(sample.n))
    # A spread as small as the test's own deviation cannot be ruled out.
    spread = np.sqrt(max(test.observed[0] ** 2 - noise, test.expected[0] * test.spread[0]))
    return simulate_growth_error(
        curve.name,
        spread_parents(curve, len(sample.n), spread),
        sample.n,
        non_exceedance(_BOUND_PERIODS),
        sample.overlapping_correlation(),
        simulations,
        seed,
        gauges.statistic,
    )


def _empirical_curve(
    maxima: pd.DataFrame, settings: GrowthSettings, seed: int
) -> tuple[Curve, tuple[float, float]]:
    """The FORGEX or GAMLSS curve through a region's maxima, and GAMLSS's hold-out check."""
    if maxima.empty:
        cause = message("{method} needs annual maxima, not L-moments", method=settings.method)
        raise InputError(cause, "Give maxima or series", place="growth.method")
    points = pooled_points(maxima)
    if settings.method == "forgex":
        return Forgex.fit(points["variate"], points["growth"], settings.segments), _NOT_CHECKED
    regression = Gamlss.fit(points["variate"], points["growth"], settings.family)
    return regression, hold_out_check(points, regression.family, seed)


def describe_region(
    name: str,
    gauges: Gauges,
    maxima: pd.DataFrame,
    settings: GrowthSettings,
    simulations: int,
    seed: int,
) -> Region:
    """Test one region's gauges, and fit their growth curve. The EMPIRICAL need `maxima`."""
    tests = regional_tests(gauges.table, simulations, seed)
    distribution, notices = choose_curve(tests, settings.distribution)
    curve: Curve = distribution
    hold_out = _NOT_CHECKED
    if settings.method in EMPIRICAL:
        curve, hold_out = _empirical_curve(maxima, settings, seed)
    error = _bounds(gauges, tests, distribution, simulations, seed)
    years = int(gauges.n.sum())
    notices = tests.notices + notices
    return Region(name, gauges.duration, years, tests, curve, error, hold_out, notices)
