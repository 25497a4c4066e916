"""One gauge's fitted curves."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.frequency.distributions import Distribution, gumbel_variate
from regional.frequency.shrinkage import SKEWNESS_DEVIATION, record_weight
from regional.frequency.tabulated import VARIATES
from regional.idf.climate import Response
from regional.idf.coverage import Coverage
from regional.idf.curves import Curves
from regional.idf.depths import DURATIONS, Depths, Durations
from regional.idf.explanation import Weight
from regional.idf.learned_ratios import learned_maps
from regional.idf.local import LocalModel
from regional.idf.moments import Moments
from regional.idf.named import NamedFit
from regional.idf.ratios import Ratios
from regional.idf.seasons import LocalSeasons
from regional.idf.splines import COEFFICIENTS, Spline
from regional.idf.usual_curves import usual_curves
from regional.idf.warming import RECORDS, Climate
from regional.legacy.joined_model import OldJoinedModel
from regional.legacy.site import OldSiteModel
from regional.model.joining import JoinedModel, updated
from regional.model.sampling import CV_PER_LCV, LOG_LCV_VARIANCE, Records, curve_statistics
from regional.notices import depths as depths_notices
from regional.series.durations import DAY, parse_duration
from regional.series.months import Season
from regional.spatial.growth import growth_estimate
from regional.spatial.sites import Estimate, Sites

LEAST_DEPTH_MM = 0.01  # an unbounded lower tail turns negative just above one year
_PERIODS_PER_RECORD = 3  # the customary limit to extrapolation from one record
_BOOTSTRAPPED_CHANCE = 0.9
_UNKNOWN_LEVEL = 1e4  # a variance so large that the record alone decides


@dataclass(frozen=True)
class SiteModel:
    """By duration: depth is `factors` times a quantile, with log `deviations` at the VARIATES.

    `record_years` has the length of each duration's record, and `warmings` the mean global warming
    of its years in °C. `rate` is the study's choice; one gauge cannot learn its own. If `smooth`,
    one smooth curve is fitted to the durations, and else each keeps its own depths. `joined` is the
    gauge joined to an atlas, which then gives the curves. `seasons` come from its own monthly
    maxima. The study is for its `months`, if it has any; with `seasonal_maxima`, for no others.
    """

    station: str
    lat: float
    lon: float
    years: int
    durations: list[str]
    distributions: list[Distribution]
    factors: list[float]
    deviations: Array
    ratios: Ratios
    partial_periods: bool
    record_years: list[int]
    warmings: list[float]
    rate: str | float
    smooth: bool
    joined: JoinedModel | OldJoinedModel | None = None
    seasons: LocalSeasons | None = None
    months: Season | None = None
    seasonal_maxima: bool = False

    @cached_property
    def response(self) -> Response:
        """How the gauge's depths respond to warming. Named fits stay in their own years."""
        count = len(self.durations) if self.smooth else 1
        return Response(
            dict(zip(self.durations[:count], self.warmings, strict=False)), rate=self.rate
        )

    def probabilities(self, periods: Array) -> Array:
        """The chance that a year's maximum stays below the depth of each return period."""
        return self.local.probabilities(periods)

    def _quantile(self, row: int, f: Array) -> Array:
        return np.maximum(self.factors[row] * self.distributions[row].quantile(f), LEAST_DEPTH_MM)

    def _named_fit(self, row: int) -> NamedFit:
        """One duration's own distribution, as a mean and a growth curve."""
        mean = float(self.distributions[row].lmoments()[0])
        index = np.log([self.factors[row] * mean])

        def growth(f: Array) -> Estimate:
            variance = np.interp(gumbel_variate(f), VARIATES, self.deviations[row]) ** 2
            return Estimate(np.log(self._quantile(row, f))[None] - index, variance[None])

        duration, curve = parse_duration(self.durations[row]), self.distributions[row]
        return NamedFit(duration, Estimate(index, np.zeros(1)), growth, lambda: curve, mean)

    def _as_bootstrapped(self, row: int, values: Array, variances: Array) -> Array:
        """The statistics' variances, scaled to give the bootstrap's error of the 10-year depth.

        One storm raises a record's mean and its spread together, which three variances leave out.
        """
        f = np.array([_BOOTSTRAPPED_CHANCE])
        lcv, skewness = (Estimate(values[[at]], variances[[at]]) for at in (1, 2))
        apart = variances[0] + growth_estimate(lcv, skewness, f, "gev", "mean").variance.item()
        together = np.interp(gumbel_variate(f), VARIATES, self.deviations[row]).item() ** 2
        return variances * (max(together / apart, 1) if self.smooth else 1)

    def _records(self, local: LocalModel) -> list[Records]:
        """The three statistics of the fitted distributions, in one climate and kind of window."""
        samples: list[list] = [[], [], []]
        for row, duration in enumerate(local.coverage.durations):
            values, n = (
                curve_statistics(partial(self._quantile, row), "mean"),
                self.record_years[row],
            )
            slope = self.response.rates_for(RECORDS).slopes(duration.minutes)[0].item()
            values[0] += slope * (self.response.warming - self.warmings[row])
            values[0] -= local.log_window(duration).item()
            variances = (
                (CV_PER_LCV * np.exp(values[1])) ** 2 / n,
                LOG_LCV_VARIANCE / n,
                SKEWNESS_DEVIATION**2 * (1 - record_weight(n)),  # it is drawn toward the usual one
            )
            scaled = self._as_bootstrapped(row, values, np.array(variances))
            for found, value, variance in zip(samples, values, scaled, strict=True):
                # The records are taken to end together.
                columns = {"value": value, "variance": variance, "n": n, "first": 1 - n, "last": 0}
                found.append((duration, pd.DataFrame(columns, [0])))
        return [Records.of(pd.Index([0]), found, number) for number, found in enumerate(samples)]

    def _usual_splines(self, site: Sites) -> tuple[Spline, ...]:
        """What is believed of the gauge's curves, before its records."""
        ratios, splines = self.ratios.at(site), []
        daily = all(parse_duration(one).minutes >= DAY for one in self.durations)
        for number, usual in enumerate(usual_curves(self.ratios.methods[0], ratios.abroad[0])):
            mean, covariance = usual.mean, usual.total_covariance
            if number == 0 and daily and self.ratios.learned and not np.isnan(self.lat):
                loadings, maps = learned_maps(usual, mean, site.xyz)
                mean = mean + loadings @ [one.predict(site).mean[0] for one in maps]
            level = _UNKNOWN_LEVEL * np.diag(np.eye(COEFFICIENTS)[0])
            splines.append(Spline.of(mean, covariance + level))
        return tuple(splines)

    @cached_property
    def local(self) -> LocalModel:
        """All that gives the depths of the gauge's own record."""
        site, durations = Sites.at([self.lat], [self.lon]), [*map(parse_duration, self.durations)]
        own = [Weight(self.station, "", self.durations[0], 0.0, self.years, 1.0)]
        usual = LocalModel(
            Moments(self._usual_splines(site), durations[0]),
            Coverage(durations, np.ones((1, len(durations)))),
            self.ratios.at(site),
            self.response,
            [] if self.smooth else [self._named_fit(row) for row in range(len(durations))],
            self.partial_periods,
            weights=lambda _: own,
            seasons=(lambda: seasons) if (seasons := self.seasons) else None,
            months=self.months if self.seasonal_maxima else None,
        )
        pairs = zip(usual.moments.splines, self._records(usual), strict=True)
        splines = tuple(updated(spline, records, durations[0]) for spline, records in pairs)
        measured = (min(durations).minutes, max(durations).minutes) if self.smooth else None
        return replace(usual, moments=Moments(splines, durations[0], predictive=measured))

    def depths(
        self,
        durations: Durations,
        periods: Array,
        usual: str = DURATIONS,
        climate: Climate = RECORDS,
    ) -> Depths:
        """The depths at these durations; by default, at those of the `usual` ones in reach."""
        limit = _PERIODS_PER_RECORD * self.years
        too_rare = depths_notices.RARE_FOR_GAUGE(years=self.years, limit=limit)
        local = replace(self.local, notes={too_rare: (periods > limit)[None, None]})
        return local.depths(durations, periods, usual, climate)

    @property
    def curves(self) -> Curves:
        """The recommended curves, for tables, equations and storms."""
        return (
            replace(self.joined.curves, climate=self.alone.climate) if self.joined else self.alone
        )

    @property
    def alone(self) -> Curves:
        """The curves of the gauge's own record."""
        return Curves(self.depths, Climate(months=self.months))


# A gauge study of an earlier format keeps its answers by the evaluator of its time.
AnySiteModel = SiteModel | OldSiteModel
