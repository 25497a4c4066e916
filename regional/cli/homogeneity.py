"""The command that tests a table of L-moments as one region."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

from typer import Argument, Option

from regional.cli import options
from regional.cli.console import _, warn, words
from regional.cli.printing import print_json, print_table

if TYPE_CHECKING:
    from regional.regions.heterogeneity import RegionalTests


def homogeneity(
    table: Annotated[Path, Argument(help="L-moments by station; lmomRFA's column names work too.")],
    simulations: Annotated[int, Option(min=2, max=1_000_000, help="Simulated regions.")] = 500,
    seed: Annotated[int, Option(min=0, help="Their seed.")] = 1,
    duration: Annotated[
        str | None, Option(help="Which duration, if the table has several.")
    ] = None,
    format: Annotated[Literal["table", "json"], Option(help="The form of the result.")] = "table",
    decimal: options.Decimal = "auto",
) -> None:
    """Test a table of L-moments as one region: D, H, Z and growth curves."""
    from regional.io.dialect import Dialect
    from regional.network.one_region import read_region, summary

    rows, notices = read_region(table, duration, Dialect(decimal=decimal))
    tests, found = summary(rows, simulations, seed)
    warn(notices + found["notices"])
    if format == "json":
        print_json(found)
        return
    gauges = rows[["station", "n", "t", "t3", "t4"]].assign(D=rows["station"].map(tests.D))
    print_table(gauges.round(4), "table")
    print()
    _print_tests(tests, found)
    print("\n" + _("Growth factors, by return period"))
    _print_growth_factors(found["growth_curves"])


def _print_tests(tests: RegionalTests, found: dict[str, Any]) -> None:
    number = words().number
    discordant = ", ".join(f"{code} ({number(tests.D[code], 2)})" for code in tests.discordant)
    heterogeneity = "  ".join(number(h, 2) for h in tests.H)
    lines = {
        _("Gauges"): len(tests.D),
        _("Ratios"): "  ".join(f"{name} {number(t, 4)}" for name, t in found["ratios"].items()),
        _("Discordant"): _(
            "{stations}; critical D {limit}",
            stations=discordant or _("none"),
            limit=number(tests.critical_D, 2),
        ),
        "H1 H2 H3": f"{heterogeneity}  ({words().label(found['verdict'])})",
        "Z": "  ".join(f"{name} {number(z, 2)}" for name, z in tests.Z.items()),
        _("Accepted"): ", ".join(tests.accepted) or _("none"),
        _("Chosen"): found["distribution"],
    }
    width = max(map(len, lines)) + 2
    for name, value in lines.items():
        print(f"{name:<{width}}{value}")


def _print_growth_factors(curves: dict[str, Any]) -> None:
    import pandas as pd

    factors = pd.DataFrame({name: curve["quantiles"] for name, curve in curves.items()}).T
    print(factors.to_string(float_format=lambda factor: words().number(factor, 3)))
