"""What a network can give: its durations, and its growth method."""

from __future__ import annotations

from dataclasses import dataclass

from regional.errors import InputError
from regional.messages import message
from regional.model.gauges import Gauges
from regional.model.method import REGIONAL, Method
from regional.network.network import FEWEST_GAUGES, Network
from regional.regions.short_records import pool
from regional.series.durations import DAY, parse_duration
from regional.settings.sections import IdfSettings
from regional.spatial.terrain import Terrain

DENSE_SHARE = 0.6  # of the reference's gauges: with fewer, a duration has no regions of its own
FEWEST_POOLED_YEARS = 20  # with fewer, even the L-CV errs by over a fifth


@dataclass(frozen=True)
class Plan:
    """The gauges of the `dense` durations, best observed first, and of the `sparse` ones.

    Regions are tested, and named methods fitted, at the dense ones alone.
    """

    dense: list[Gauges]
    sparse: list[Gauges]
    growth: str

    @property
    def reference(self) -> Gauges:
        """The gauges of the best observed duration."""
        return self.dense[0]

    @property
    def testable(self) -> bool:
        """Whether enough records are long for regions to be found and tested."""
        return self.reference.long_count >= FEWEST_GAUGES


def _used_durations(network: Network, settings: IdfSettings) -> list[str]:
    """The observed durations, less the short ones that the settings take from ratios."""
    reference, *others = network.durations()
    if settings.ratios == "koutsoyiannis":
        others = [d for d in others if parse_duration(d).fixed or d == "24h"]
    elif not settings.learn:
        others = [d for d in others if parse_duration(d).minutes >= DAY and d != "24h"]
    return [reference, *others]


def _needs_kurtosis(method: Method) -> bool:
    return method.growth.distribution in ("kap", "wak")


def _check_short_network(method: Method, reference: Gauges, long_years: int) -> None:
    """Refuse what a network with too few long records cannot give."""
    if (years := int(pool(reference.table).lcv_years)) < FEWEST_POOLED_YEARS:
        cause = message(
            "the records are too short: beyond each gauge's first year they hold {years} years, "
            "and a growth curve needs {needed}",
            years=years,
            needed=FEWEST_POOLED_YEARS,
        )
        raise InputError(
            cause, "Add gauges or years, such as the daily gauges of the area", place="data"
        )
    regions = method.regions
    own_regions = regions.column or regions.polygons is not None or (regions.count or 1) > 1
    classical = method.growth.method not in ("auto", "smooth") or not method.index.weighs_by_error
    if own_regions or classical or _needs_kurtosis(method):
        cause = message(
            "{count} gauges have {years} years, and the chosen regions, growth or index "
            "need {needed}",
            count=reference.long_count,
            years=long_years,
            needed=FEWEST_GAUGES,
        )
        raise InputError(
            cause,
            "Leave [regions], [growth] and [index] at their defaults, or add longer records",
            place="data",
        )


def _growth_method(method: Method, reference: Gauges, long_years: int) -> str:
    """The study's growth method, with `auto` settled."""
    name = str(method.growth.method)
    if reference.long_count < FEWEST_GAUGES:
        _check_short_network(method, reference, long_years)
        return "smooth"
    if name == "auto":
        return "regions" if _needs_kurtosis(method) else "smooth"
    if not _needs_kurtosis(method) or name in REGIONAL:
        return name
    cause = message("{method} growth has no L-kurtosis for a kappa or Wakeby", method=name)
    raise InputError(cause, 'Set method = "regions", or another distribution', place="growth")


def _dense_and_sparse(network: Network, every: list[Gauges]) -> tuple[list[Gauges], list[Gauges]]:
    """The durations that most of the gauges have, and the others."""
    counts, (reference, *others) = network.effective_gauges(), every
    dense, sparse = [reference], []
    for gauges in others:
        if reference.long_count >= FEWEST_GAUGES:
            enough = gauges.long_count >= max(FEWEST_GAUGES, DENSE_SHARE * reference.long_count)
        else:
            enough = pool(gauges.table).lcv_years >= FEWEST_POOLED_YEARS
        if enough and counts[gauges.duration] >= DENSE_SHARE * counts[reference.duration]:
            dense.append(gauges)
        else:
            sparse.append(gauges)
    return dense, sparse


def plan_fit(network: Network, terrain: Terrain, method: Method) -> Plan:
    """Sort a network's durations, and refuse a method that its records cannot bear."""
    every = [
        Gauges.of(network, duration, terrain, method.index.statistic)
        for duration in _used_durations(network, method.idf)
    ]
    growth = _growth_method(method, every[0], network.long_years)
    return Plan(*_dense_and_sparse(network, every), growth)
