"""What `regional site` prints."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from regional.cli.console import _, warn, words
from regional.cli.printing import print_depths, print_equations

if TYPE_CHECKING:
    from regional.site.study import SiteStudy


def _print_estimates(result: SiteStudy) -> None:
    """The estimates side by side, at the gauge's main duration."""
    from regional.exports.spreadsheets import by_period

    duration = result.model.durations[0]
    rows = result.estimates.query("duration == @duration")
    names = {"joined": _("Joined"), "gauge": _("Gauge alone"), "atlas": _("Atlas alone")}
    cells = [words().number(depth, 1) for depth in rows["depth_mm"]]
    table = by_period(rows.assign(duration=rows["estimate"].map(names)), cells)
    table = table.set_index("duration").drop(columns="basis").rename_axis(None)
    print("\n" + _("Depth of {duration} in mm, by estimate", duration=duration))
    print(table.rename(columns=words().years).to_string())
    if result.recommended == "joined":
        print(_("The joined estimate is recommended, and is the one that follows."))
    else:
        print(_("The gauge alone follows, as the options ask. Without them it is joined."))


def print_study(result: SiteStudy, out: Path) -> None:
    """The warnings, estimates, depths and equation of a study that was written to `out`."""
    from regional.report.site_report import scaling_formula

    equation = result.equation
    warn([*result.notices, *result.notes, *equation.notices])
    print(f"{result.name}: {words().years(result.model.years)}.")
    if result.recommended == "gauge":
        print(_(result.reason))
    print(_(result.climate))
    if result.atlas:
        _print_estimates(result)
    print_depths(result.idf)
    if result.scaling:
        print("\n" + scaling_formula(result.scaling, words()))
    print()
    print_equations(equation.rows())
    print("\n" + _("Open {report}.", report=out / "report.html"))
