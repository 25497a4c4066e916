"""Whole commands beside those of an earlier release, whose checkout is given by path."""

from benchmarks.measuring import CHECKOUT, measure
from tests.synthetic import World

STUDY = "regional/data/brazil/study.toml"
BRASILIA = ("--lat", -15.8, "--lon", -47.9)


def row(work, ours, theirs):
    return work, str(ours), f"earlier release: {theirs}", ours.over(theirs)


def national(folder, earlier):
    theirs = measure("run", earlier / STUDY, "--out", folder / "earlier", checkout=earlier)
    same = measure("run", earlier / STUDY, "--out", folder / "same")
    yield row("`regional run`, the earlier release's 1-day study of Brazil", same, theirs)
    whole = measure("run", CHECKOUT / STUDY, "--out", folder / "whole")
    yield row("`regional run`, Brazil at all durations, beside that 1-day study", whole, theirs)


def query(folder, earlier):
    # The earlier release fits its example on first use, unless `national` has left its atlas.
    source = folder / "earlier" if (folder / "earlier").exists() else "brazil"
    theirs = measure("idf", source, *BRASILIA, repeats=7, checkout=earlier)
    yield row("`regional idf brazil`", measure("idf", "brazil", *BRASILIA, repeats=7), theirs)


def site(folder, earlier):
    World().network(1, (40, 40))[1].to_csv(record := folder / "gauge.csv", index=False)
    ours, theirs = (
        measure("site", record, "--out", folder / name, repeats=3, checkout=checkout)
        for name, checkout in (("site", CHECKOUT), ("earlier site", earlier))
    )
    yield row("`regional site`, 40 annual maxima", ours, theirs)


CASES = (national, query, site)
