"""How often design depths are exceeded in years that the fit never saw, for docs/accuracy.md.

python -m benchmarks.years short RECORDS             Brazil's hourly gauges, in five folds
python -m benchmarks.years joined NETWORK DURATION   odd years joined to an atlas, against the even
python -m benchmarks.years future RECORDS            Brazil before 2000, against the years since
python -m benchmarks.years alone RECORDS             25 years of a long gauge, against its others

RECORDS holds the Brazilian records (data/README.md), and NETWORK a stations.csv and maxima.csv.
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd

import regional
from benchmarks import common
from data import sources
from regional.series.durations import sliding_factor

PERIODS = [2, 10, 100]
HOURS = (1, 3, 6, 24)


def _recorders(source):
    """INMET's sound years as the agency's clock hours give them, raised to sliding windows."""
    years = sources.sound_years(sources.read(source / "inmet_maxima/annual_maxima.csv"), np.inf)
    depths = {f"{h}h": years[f"max_{h}h_mm"] * sliding_factor(h) for h in HOURS}
    maxima = years[["station", "year"]].assign(**depths, **{"1day": years["max_1day_12utc_mm"]})
    maxima = maxima.melt(["station", "year"], var_name="duration", value_name="depth_mm")
    stations = sources.read(source / "inmet_maxima/stations.csv")
    on_land = stations["lon"] < sources.EASTERNMOST_LON
    return stations[on_land & stations["station"].isin(maxima["station"])], maxima


def short(source):
    (daily_stations, daily), (stations, maxima) = sources.ana(source), _recorders(source)
    fold, durations, answers = common.deal(len(stations)), [f"{h}h" for h in HOURS], []
    for number in range(common.FOLDS):
        seen = pd.concat([daily_stations, stations[fold != number]])
        atlas = common.fit(seen, pd.concat([daily, maxima]))
        answers.append(common.design_depths(atlas, stations[fold == number], durations, [2, 10]))
    rows = maxima.merge(pd.concat(answers)).merge(stations[["station", "uf"]])
    rows = pd.concat(
        [rows.assign(part="Brazil"), rows.assign(part=rows["uf"].map(common.PART_OF_STATE))]
    )
    usual, rare = (rows[rows["return_period"] == T] for T in (2, 10))
    level = (
        (usual["depth_mm"] / usual["design"]).groupby([usual["duration"], usual["part"]]).median()
    )
    return rare.groupby(["duration", "part"]).apply(common.against_years).assign(level=level)


def future(source):
    stations, maxima = sources.ana(source)
    atlas = common.fit(stations, maxima[maxima["year"] < 2000])
    later = maxima[(maxima["year"] >= 2000) & maxima["depth_mm"].between(20, 450)]
    where, designs = (stations["lat"], stations["lon"], stations["elevation_m"]), []
    for name, year in (("records", None), ("2010", 2010)):
        depths = atlas.depths(*where, "1day", PERIODS, year=year).depth[:, 0]
        designs += [
            [code, name, *row] for code, row in zip(stations["station"], depths, strict=True)
        ]
    return _tested(designs, later)


def _tested(designs, unseen):
    """The scores of rows of station, method and depths by PERIODS, against the unseen maxima."""
    table = pd.DataFrame(designs, columns=["station", "method", *PERIODS])
    table = table.melt(["station", "method"], var_name="return_period", value_name="design")
    rows = unseen.merge(table.dropna().astype({"return_period": int}))
    groups = rows.groupby(["return_period", "method"])[["depth_mm", "design", "return_period"]]
    return groups.apply(common.against_years)


def joined(folder, duration):
    stations, maxima = common.network(folder)
    maxima = maxima[maxima["duration"] == duration]
    odd, fold, designs = maxima[maxima["year"] % 2 == 1], common.deal(len(stations)), []
    for number in range(common.FOLDS):
        atlas = common.fit(stations[fold != number], odd)
        for gauge in stations[fold == number].itertuples():
            if len(own := odd[odd["station"] == gauge.station]) < 12:
                continue
            curves = {
                "atlas": atlas.at(gauge.lat, gauge.lon, gauge.elevation_m),
                "joined": atlas.with_gauge(gauge.lat, gauge.lon, own, gauge.elevation_m),
            }
            for name, one in curves.items():
                designs.append([gauge.station, name, *one.depths(duration, PERIODS).depth[0, 0]])
            designs.append([gauge.station, "gauge", *common.gev_depths(own["depth_mm"], PERIODS)])
    return _tested(designs, maxima[maxima["year"] % 2 == 0])


def alone(source, gauges=300):
    maxima = regional.screen(sources.ana(source)[1], sources.ana(source)[0])[0]
    lengths = maxima["station"].value_counts()
    chosen = lengths[lengths >= 50].sort_index().sample(gauges, random_state=0).index
    shuffled = maxima[maxima["station"].isin(chosen)].sample(frac=1, random_state=0)
    fitted, designs = shuffled.groupby("station").head(25), []
    for station, own in fitted.groupby("station"):
        for rule in ("auto", "anderson-darling"):
            site = {"distribution": rule, "atlas": "none"}
            (study,) = regional.study_sites({"data": {"maxima": own}, "site": site})
            designs.append([station, rule, *study.curves.depths("1day", PERIODS).depth[0, 0]])
    return _tested(designs, shuffled.drop(fitted.index))


if __name__ == "__main__":
    test, folder, *rest = sys.argv[1:]
    found = {"short": short, "joined": joined, "future": future, "alone": alone}[test](
        Path(folder), *rest
    )
    print(common.markdown(found.round(3).reset_index()))
