"""The calculation behind one depth, in numbers that a calculator can follow."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, NamedTuple


class Weight(NamedTuple):
    """One gauge's share in a map at some place.

    `duration` is the map's: the reference's for the index itself, and another for the ratio to it.
    `km` is the gauge's distance, and `years` the length of its record.
    """

    station: str
    name: str
    duration: str
    km: float
    years: int
    weight: float


@dataclass(frozen=True)
class Explanation:
    """How one depth arises: `depth_mm` is `index_mm` × `growth` × each of the `factors`.

    Get it from `Curves.explain`.

    Parameters
    ----------
    duration, return_period
        What was asked for. The return period is in years.
    depth_mm, lower_mm, upper_mm
        The depth and its 90 % interval.
    basis
        What the duration rests on, as in a table of depths.
    index_duration
        The duration of the index and of the growth curve. Factors lead from it to `duration`.
    statistic, index_mm
        The index rainfall: the "mean" or "median" of the annual maxima.
    lcv, skewness
        The L-CV and L-skewness of the growth curve. They are None for FORGEX and GAMLSS.
    allowance
        What those two hold for the error of their estimates: a factor on `lcv`, and a term added
        to `skewness`.
    distribution
        Its `name`, its `parameters` in Hosking's order and signs, and a `divisor`.
    probability
        The chance that a year's maximum stays below the depth.
    growth
        The distribution's quantile at that probability, over its divisor.
    factors
        `window`, between daily readings and a sliding window; and `warming`. Where they apply,
        also `duration_ratio`, `area`, `season`, and `consistency`, which keeps depth rising with
        duration.
    warming
        The degrees of global warming `from_c` and `to_c`, and the `rate_pct_per_c`.
    gauges
        Those that weigh most in the index.
    notes
        The warnings about this depth.
    months
        The season, as in "may-sep"; None for the whole year.

    Examples
    --------
    >>> import math, regional
    >>> steps = regional.example().at(-27.4, -53.4).explain("2h", 25)
    >>> product = steps.index_mm * steps.growth * math.prod(steps.factors.values())
    >>> math.isclose(product, steps.depth_mm)
    True
    """

    duration: str
    return_period: float
    depth_mm: float
    lower_mm: float
    upper_mm: float
    basis: str
    index_duration: str
    statistic: str
    index_mm: float
    lcv: float | None
    skewness: float | None
    allowance: dict[str, float]
    distribution: dict[str, Any]
    probability: float
    growth: float
    factors: dict[str, float]
    warming: dict[str, float]
    gauges: list[Weight] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    months: str | None = None

    def to_dict(self) -> dict[str, Any]:
        """Give the calculation as plain values.

        Returns
        -------
        dict
            What `regional explain --format json` prints.
        """
        gauges, notes = [one._asdict() for one in self.gauges], list(map(str, self.notes))
        return vars(self) | {"gauges": gauges, "notes": notes}
