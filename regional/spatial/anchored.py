"""Fields that lean on another: a sparse duration on the dense one, or an index on a raster."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from regional.arrays import Array
from regional.regions.dependence import Dependence
from regional.spatial.kriging import Anchor
from regional.spatial.patches import PatchKriging
from regional.spatial.sites import Estimate, Interpolator, Sites


def without_shared_error(
    own: Estimate, paired: Estimate, field: Estimate, correlation: Array
) -> tuple[Array, Array, Array]:
    """Take off the part of each gauge's sampling error that another duration reveals.

    The same storms make both durations err alike, by `correlation`. So where the gauge's `paired`
    value (NaN if it has none) strays from that duration's `field`, part of its `own` error is
    known. Returns the corrected values, their variances, and the share of the gap taken off.
    """
    known = ~np.isnan(paired.mean)
    share = np.where(known, correlation * np.sqrt(own.variance / paired.variance), 0)
    values = own.mean - share * np.nan_to_num(paired.mean - field.mean)
    return values, own.variance * np.where(known, 1 - correlation**2, 1), share


@dataclass(frozen=True)
class Anchored:
    """Co-kriging in its Markov form: value = slope × base + a kriged field of its own.

    `rows` gives each gauge's place among the base's gauges, or −1 if it is not one of them.
    `hint` is one more field that serves as a drift.
    """

    base: Interpolator
    field: PatchKriging
    sites: Sites
    rows: Array
    hint: Interpolator | None = None

    @classmethod
    def fit(
        cls,
        base: Interpolator,
        sites: Sites,
        rows: Array,
        own: Estimate,
        paired: Estimate,
        dependence: Dependence,
        order: int,
        anchor: Anchor,
        correlation: Array,
        hint: Interpolator | None = None,
    ) -> Anchored:
        """Fit to the gauges' `own` values, given their `paired` values of the base."""
        smooth = base.predict(sites)
        values, errors, share = without_shared_error(own, paired, smooth, correlation)
        errors = errors + (1 - share) ** 2 * smooth.variance
        exact = np.zeros(len(values))
        drifted = sites
        if hint:
            drifted = drifted.with_drift(hint.predict(sites.without_drift()).mean, exact)
        drifted = drifted.with_drift(smooth.mean, exact)
        field = PatchKriging.fit(drifted, values, errors, dependence, order, anchor)
        return cls(base, field, sites, rows, hint)

    def given(self, sites: Sites, base: Estimate, hint: Estimate | None = None) -> Estimate:
        """The estimate where the base's, and perhaps the hint's, is already known."""
        if self.hint:
            # The drift is the hint's estimate itself, as in the fit, so it carries no error.
            drift = (hint or self.hint.predict(sites.without_drift())).mean
            sites = sites.with_drift(drift, np.zeros(len(sites)))
        return self.field.predict(sites.with_drift(*base))

    def predict(self, sites: Sites) -> Estimate:
        """The estimate at each site."""
        return self.given(sites, self.base.predict(sites))

    def held_out(self, folds: Array | None = None) -> Estimate:
        """The estimate at each gauge without its records, of this duration and of the base's."""
        if folds is not None:
            raise NotImplementedError("folds are validated by fitting again")
        seen, zeros = self.base.predict(self.sites), np.zeros(len(self.sites))
        without, unseen = np.array(self.base.held_out()), np.array(seen)
        in_base = (self.rows >= 0) & (self.rows < without.shape[1])
        unseen[:, in_base] = without[:, self.rows[in_base]]
        # Leaving a gauge out changes the base there too, and that carries through the slope.
        change = np.subtract(
            self.given(self.sites, Estimate(*unseen)),
            self.given(self.sites, Estimate(seen.mean, zeros)),
        )
        return Estimate(*(change + self.field.held_out()))


@dataclass(frozen=True)
class ScaledDrift:
    """The last drift itself as the field, moved by its mean gap from the gauges."""

    gaps: Array
    values: Array
    variance: float

    @classmethod
    def fit(cls, sites: Sites, values: Array, errors: Array) -> ScaledDrift:
        """Fit to values with sampling variances `errors`."""
        gaps = values - sites.drift[:, -1]
        return cls(gaps, values, float(max(gaps.var() - errors.mean(), errors.mean() / len(gaps))))

    def predict(self, sites: Sites) -> Estimate:
        """The estimate at each site."""
        mean = sites.drift[:, -1] + self.gaps.mean()
        return Estimate(mean, self.variance + sites.drift_variance[:, -1])

    def held_out(self, folds: Array | None = None) -> Estimate:
        """The estimate at each gauge without its fold; without only itself by default."""
        folds = np.arange(len(self.gaps)) if folds is None else folds
        rest = self.gaps.sum() - np.bincount(folds, self.gaps)
        level = (rest / (len(folds) - np.bincount(folds)))[folds]
        return Estimate(self.values - self.gaps + level, np.full(len(folds), self.variance))
