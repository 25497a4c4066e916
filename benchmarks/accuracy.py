"""The bundled examples' tables in docs/accuracy.md.

python -m benchmarks.accuracy
"""

import numpy as np
import pandas as pd

import regional
from regional.series.durations import sliding_factor
from regional.study.examples import example_folder

HOURS = np.array([1, 6, 12, 24])


def markdown(table):
    rows = [table.columns, ["---"] * table.shape[1], *table.astype(str).to_numpy()]
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def duration_ratios():
    """Each hourly gauge's mean ratios to 24 h, against those learned without it, and CETESB's."""
    study = regional.load_study(example_folder("southern-brazil") / "study.toml")
    network, durations = regional.fit(study).findings.network, [f"{h}h" for h in HOURS]
    means = network.lmoments.pivot(index="station", columns="duration", values="mean")[
        durations
    ].dropna()

    def clock_ratios(sliding):
        clock = np.asarray(sliding) / sliding_factor(HOURS)
        return clock[..., :-1] / clock[..., -1:]

    learned = []
    for station, place in network.stations.loc[means.index].iterrows():
        atlas = regional.fit(
            study.changed(screening={"exclude": [station]}, growth={"method": "smooth"})
        )
        # The mean annual maximum has a return period of about 2.33 years.
        learned.append(
            atlas.idf(place["lat"], place["lon"], place["elevation_m"], durations, 2.33)["depth_mm"]
        )
    seen, cetesb = (
        clock_ratios(means),
        clock_ratios([regional.Cetesb().ratio(60 * h, 2.33) for h in HOURS]),
    )
    table = pd.DataFrame(
        {
            "Duration": durations[:-1],
            "Observed ratio": seen.mean(axis=0).round(2),
            "CETESB's": cetesb.round(2),
        }
    )
    for name, found in (("Learned", clock_ratios(learned)), ("CETESB", cetesb)):
        error = 100 * (found / seen - 1)
        table[f"{name}: bias (%)"], table[f"{name}: MAE (%)"] = (
            error.mean(axis=0).round(1),
            np.abs(error).mean(axis=0).round(1),
        )
    return table


def by_state():
    """The national leave-one-out error, over the 2, 10 and 50-year depths."""
    findings = regional.example("brazil").findings
    rows = (
        findings.tables["residuals"]
        .query("return_period in [2, 10, 50]")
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
    print(markdown(duration_ratios()), markdown(by_state()), sep="\n\n")
