"""Assumed ratios between durations, as plain values for JSON."""

from __future__ import annotations

from dataclasses import astuple
from typing import Any

from regional.idf import disaggregation as methods
from regional.idf.ratios import Ratios
from regional.spatial.zones import Zones

_POWER = ["b", "c", "shortest_min", "longest_min"]
# By its name in the file: each method, and the file's names for its arguments in order.
_METHODS: dict[str, tuple[Any, list[str]]] = {
    "cetesb": (methods.Cetesb, []),
    "brazil": (methods.BrazilRatios, []),
    "table": (methods.RatioTable, ["durations_min", "ratios"]),
    "isozones": (methods.Isozone, ["zone", "as_published"]),
    "revised-isozones": (methods.RevisedIsozone, ["zone", "as_published"]),
    "bell": (methods.Bell, ["hourly_ratio"]),
    "bell-local": (methods.LocalBell, ["a", "b", "c", "d", "e"]),
    "equation": (methods.PowerShape, _POWER),
    "chen": (methods.Chen, _POWER),
    "koutsoyiannis": (methods.ScalingShape, _POWER),
    "pfafstetter": (methods.Pfafstetter, ["a", "b", "c", "beta"]),
}


def _method_record(method: Any) -> dict[str, Any]:
    name = next(name for name, (kind, _) in _METHODS.items() if type(method) is kind)
    return {"name": name} | dict(zip(_METHODS[name][1], astuple(method), strict=True))


def _method(record: dict[str, Any]) -> methods.Disaggregation:
    kind, names = _METHODS[record["name"]]
    values = [record[name] for name in names]
    return kind(*(tuple(value) if isinstance(value, list) else value for value in values))


def ratios_record(ratios: Ratios) -> dict[str, Any]:
    """The method of each zone, and the daily factor. The zones themselves are stored apart."""
    records = [_method_record(method) for method in ratios.methods]
    return {"methods": records, "daily_factor": ratios.daily_factor, "named": ratios.named}


def read_ratios(record: dict[str, Any], zones: Zones | None) -> Ratios:
    """The ratios that `ratios_record` was given."""
    named = record.get("named", True)  # all were, before format 3
    return Ratios([_method(one) for one in record["methods"]], zones, record["daily_factor"], named)
