"""Whole commands beside those of an earlier release, whose checkout is given by path."""

from benchmarks.measuring import CHECKOUT, in_turns
from tests.synthetic import World

STUDY = "regional/data/brazil/study.toml"
BRASILIA = ("--lat", -15.8, "--lon", -47.9)


def row(work, ours, theirs):
    return work, str(ours), f"earlier release: {theirs}", ours.over(theirs)


def national(folder, earlier):
    commands = [
        (("run", earlier / STUDY, "--out", folder / "earlier"), earlier),
        (("run", earlier / STUDY, "--out", folder / "same"), CHECKOUT),
        (("run", CHECKOUT / STUDY, "--out", folder / "whole"), CHECKOUT),
    ]
    theirs, same, whole = in_turns(commands, rounds=2)
    yield row("`regional run`, the earlier release's 1-day study of Brazil", same, theirs)
    yield row("`regional run`, Brazil at all durations, beside that 1-day study", whole, theirs)


def query(folder, earlier):
    for name, checkout in (("earlier", earlier), ("same", CHECKOUT)):
        if not (folder / name).exists():  # `national` leaves them
            in_turns([(("fit", earlier / STUDY, "--out", folder / name), checkout)], rounds=1)
    sources = [(folder / "earlier", earlier), (folder / "same", CHECKOUT), ("brazil", CHECKOUT)]
    commands = [(("idf", source, *BRASILIA), checkout) for source, checkout in sources]
    theirs, same, whole = in_turns(commands, rounds=9)
    yield row("`regional idf`, the earlier release's 1-day study of Brazil", same, theirs)
    yield row("`regional idf brazil`, all durations, beside that 1-day study", whole, theirs)


def site(folder, earlier):
    World().network(1, (40, 40))[1].to_csv(record := folder / "gauge.csv", index=False)
    commands = [
        (("site", record, "--out", folder / name), checkout)
        for name, checkout in (("site", CHECKOUT), ("earlier site", earlier))
    ]
    yield row("`regional site`, 40 annual maxima", *in_turns(commands, rounds=5))


CASES = (national, query, site)
