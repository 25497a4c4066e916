"""The gauges' statistics at the root of the file, and all else that was found under `findings`."""

from __future__ import annotations

import json

from regional.atlas.contents import AnyModel
from regional.atlas.netcdf import ROOT, Group, Groups
from regional.atlas.schema.places import put_shapes, read_shapes, read_zones, zones_group
from regional.atlas.schema.regions import read_regions, regions_group
from regional.atlas.schema.tables import read_table, table_group
from regional.atlas.schema.texts import as_records, from_records
from regional.model.findings import Findings, Partition
from regional.network.network import Network
from regional.spatial.zones import Zones

_POSITION = ["lat", "lon", "elevation_m"]
_TREND_SUMS = "findings/given_trend_sums"


def _network_groups(network: Network) -> Groups:
    """Its rasters are stored with the model."""
    series = network.lmoments.join(network.stations[_POSITION], on="station")
    groups = {
        ROOT: table_group(series, "series"),
        "findings/stations": table_group(network.stations.reset_index()),
        "findings/maxima": table_group(network.maxima),
        "findings/boundary": Group(),
    }
    put_shapes(groups["findings/boundary"], [network.boundary])
    if network.trend_sums is not None:
        groups[_TREND_SUMS] = table_group(network.trend_sums)
    if network.given_regions:
        groups["findings/given_regions"] = zones_group(network.given_regions)
    if network.ratio_zones:
        groups["findings/given_ratio_zones"] = zones_group(network.ratio_zones)
    return groups


def _network(groups: Groups, model: AnyModel) -> Network:
    def zones(path: str) -> Zones | None:
        return read_zones(groups[path]) if path in groups else None

    return Network(
        stations=read_table(groups["findings/stations"]).set_index("station"),
        lmoments=read_table(groups[ROOT]).drop(columns=_POSITION),
        maxima=read_table(groups["findings/maxima"]),
        boundary=read_shapes(groups["findings/boundary"])[0],
        elevation=model.terrain.height.surface,
        drifts=[drift.surface for drift in model.terrain.drifts if drift.surface],
        given_regions=zones("findings/given_regions"),
        ratio_zones=zones("findings/given_ratio_zones"),
        long_years=groups["findings/contents"].attributes["long_years"],
        trend_sums=read_table(groups[_TREND_SUMS]) if _TREND_SUMS in groups else None,
    )


def _partition_group(partition: Partition) -> Group:
    group = Group({"notices": json.dumps(as_records(partition.notices))})
    group.put_texts("station", "gauge", partition.labels)
    group.put("zone_number", "gauge", list(partition.labels.values()))
    if partition.linkage is not None:
        group.put("linkage", "merge column", partition.linkage)
    return group


def _partition(groups: Groups, zones: Zones) -> Partition:
    group = groups["findings/partition"]
    return Partition(
        zones=zones,
        labels=dict(zip(group.texts("station"), group["zone_number"].tolist(), strict=True)),
        changes=read_table(groups["findings/refinement"]),
        linkage=group.arrays.get("linkage"),
        notices=from_records(json.loads(group.attributes["notices"])),
    )


def findings_groups(findings: Findings) -> Groups:
    """Everything that reports and validation need beside the model."""
    groups = _network_groups(findings.network)
    contents = {
        "long_years": findings.network.long_years,
        "growth_scores": json.dumps(findings.scores),
        "tables": " ".join(findings.tables),
    }
    groups["findings/contents"] = Group(contents)
    groups["findings/partition"] = _partition_group(findings.partition)
    groups["findings/refinement"] = table_group(findings.partition.changes)
    groups["findings/regions"] = regions_group(findings.regions)
    for name, table in findings.tables.items():
        groups[f"findings/tables/{name}"] = table_group(table)
    return groups


def read_findings(groups: Groups, model: AnyModel) -> Findings:
    """The findings that `findings_groups` was given, which share the model's zones and rasters."""
    contents = groups["findings/contents"].attributes
    return Findings(
        network=_network(groups, model),
        partition=_partition(groups, model.zones),
        regions=read_regions(groups["findings/regions"]),
        scores=json.loads(contents["growth_scores"]),
        tables={
            name: read_table(groups[f"findings/tables/{name}"])
            for name in contents["tables"].split()
        },
    )
