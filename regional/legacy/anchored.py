"""The fields of a sparse duration, which lean on those of a dense one."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from regional.arrays import Array
from regional.spatial.growth import Growth, RatioGrowth
from regional.spatial.patches import PatchKriging
from regional.spatial.sites import Estimate, Interpolator, Sites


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

    def weights(self, site: Sites) -> Array:
        """Only today's model is explained."""
        raise NotImplementedError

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
class AnchoredGrowth:
    """A sparse duration's growth, from its own fields of log L-CV and L-skewness.

    `base` is the dense duration's growth, and `smooth` is that duration's curve from its ratios
    alone. Whatever parts those two is added to the sparse duration's curve too.
    """

    base: Growth
    smooth: RatioGrowth
    lcv: Anchored
    skewness: Anchored

    def from_ratios(self, lcv: Estimate, skewness: Estimate, f: Array, offset: Array) -> Estimate:
        """The curve of these ratios, moved by the `offset` of the base from its smooth curve."""
        mean, variance = self.smooth.from_ratios(lcv, skewness, f)
        return Estimate(mean + offset, variance)

    def _offset(self, sites: Sites, f: Array) -> Array:
        """By how much the base's log growth passes that of its smooth curve."""
        return self.base.predict(sites, f).mean - self.smooth.predict(sites, f).mean

    def predict(self, sites: Sites, f: Array) -> Estimate:
        plain = sites.without_drift()
        lcv, skewness = self.lcv.predict(plain), self.skewness.predict(plain)
        return self.from_ratios(lcv, skewness, f, self._offset(sites, f))

    def held_out(self, f: Array) -> Estimate:
        rows, parent = self.lcv.rows, self.lcv.base
        while isinstance(parent, Anchored):  # up to each gauge's row in the base
            rows, parent = np.where(rows >= 0, parent.rows[rows], -1), parent.base
        offset, in_base = self._offset(self.lcv.sites, f), rows[rows >= 0]
        offset[rows >= 0] = (
            self.base.held_out(f).mean[in_base] - self.smooth.held_out(f).mean[in_base]
        )
        return self.from_ratios(self.lcv.held_out(), self.skewness.held_out(), f, offset)
