"""The regions' tests, a row for each region at each duration."""

from __future__ import annotations

import json

import numpy as np

from regional.atlas.netcdf import Group
from regional.atlas.schema.curves import padded, put_curves, read_curves, unpadded
from regional.atlas.schema.texts import as_records, from_records
from regional.frequency.distributions import Distribution
from regional.model.findings import Region
from regional.regions.heterogeneity import Heterogeneity, RegionalTests


def _put_simulations(group: Group, tests: list[Heterogeneity]) -> None:
    group.put_texts("parent", "region", [test.parent.name for test in tests])
    parameters = padded([test.parent.parameters for test in tests])
    group.put("parent_parameters", "region parent_parameter", parameters)
    group.put("v_observed", "region measure", [test.observed for test in tests])
    group.put("v_expected", "region measure", [test.expected for test in tests])
    group.put("v_deviation", "region measure", [test.spread for test in tests])
    group.put("t4_expected", "region", [test.kurtosis_mean for test in tests])
    group.put("t4_deviation", "region", [test.kurtosis_spread for test in tests])


def _simulation(group: Group, row: int) -> Heterogeneity:
    parent = group.texts("parent")[row], unpadded(group["parent_parameters"][row])
    return Heterogeneity(
        parent=Distribution(*parent),
        observed=group["v_observed"][row],
        expected=group["v_expected"][row],
        spread=group["v_deviation"][row],
        kurtosis_mean=float(group["t4_expected"][row]),
        kurtosis_spread=float(group["t4_deviation"][row]),
    )


def regions_group(regions: list[Region]) -> Group:
    """The regions' tests and curves. Their gauges follow one another along `member`."""
    group, tests = Group(), [region.tests for region in regions]
    group.put_texts("name", "region", [region.name for region in regions])
    group.put_texts("duration", "region", [region.duration for region in regions])
    group.put("station_years", "region", [region.station_years for region in regions])
    group.put("ratios", "region ratio", [test.ratios for test in tests])
    group.put("hold_out", "region check", [region.hold_out for region in regions])
    group.put_texts("distribution", "candidate", tests[0].Z)
    group.put("Z", "region candidate", [list(test.Z.values()) for test in tests])
    group.put("member_count", "region", [len(test.D) for test in tests])
    group.put_texts("station", "member", [station for test in tests for station in test.D])
    group.put("D", "member", [d for test in tests for d in test.D.values()])
    group.put_texts("notices", "region", [json.dumps(as_records(r.notices)) for r in regions])
    group.put_texts("test_notices", "region", [json.dumps(as_records(t.notices)) for t in tests])
    _put_simulations(group, [test.simulated for test in tests])
    put_curves(group, [region.curve for region in regions], [region.error for region in regions])
    return group


def read_regions(group: Group) -> list[Region]:
    """The regions that `regions_group` was given."""
    starts = np.cumsum(group["member_count"])[:-1]
    stations, discordancy = np.split(group.texts("station"), starts), np.split(group["D"], starts)
    curves, errors = read_curves(group)
    durations, candidates = group.texts("duration"), group.texts("distribution")
    notices, test_notices = group.texts("notices"), group.texts("test_notices")
    regions = []
    for row, name in enumerate(group.texts("name")):
        tests = RegionalTests(
            D=dict(zip(stations[row], discordancy[row].tolist(), strict=True)),
            ratios=group["ratios"][row],
            simulated=_simulation(group, row),
            Z=dict(zip(candidates, group["Z"][row].tolist(), strict=True)),
            notices=from_records(json.loads(test_notices[row])),
        )
        region = Region(
            name=name,
            duration=durations[row],
            station_years=int(group["station_years"][row]),
            tests=tests,
            curve=curves[row],
            error=errors[row],
            hold_out=tuple(group["hold_out"][row].tolist()),
            notices=from_records(json.loads(notices[row])),
        )
        regions.append(region)
    return regions
