"""The national example's table by state, in docs/accuracy.md.

python -m benchmarks.accuracy
"""

import pandas as pd

import regional
from benchmarks.common import markdown


def by_state():
    """The national leave-one-out error, over the 2, 10 and 50-year depths."""
    findings = regional.example("brazil").findings
    rows = (
        findings.tables["residuals"]
        .query("duration == '1day' and return_period in [2, 10, 50]")
        .join(findings.network.stations["uf"], on="station")
    )
    rows = pd.concat([rows.assign(uf="Brazil"), rows.sort_values("uf")])
    ours, idw = (100 * (rows[c] / rows["at_site_mm"] - 1) for c in ("estimate_mm", "idw_mm"))
    groups = rows.assign(bias=ours, ours=ours.abs(), idw=idw.abs()).groupby("uf", sort=False)
    table = groups[["bias", "ours", "idw"]].mean().round(1).join(groups["covered"].mean().round(2))
    table.insert(0, "gauges", groups["station"].nunique())
    names = ["State", "Gauges", "Bias (%)", "MAE (%)", "Inverse distance's MAE (%)", "Coverage"]
    return table.reset_index().set_axis(names, axis=1)


if __name__ == "__main__":
    print(markdown(by_state()))
