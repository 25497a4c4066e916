"""Single computations, each beside the program that users would otherwise run, in CPU seconds."""

import shutil
import subprocess
import time
import timeit
import tracemalloc
from functools import partial

import numpy as np
import pandas as pd

import regional
from regional.regions.bounds import spread_parents
from regional.spatial.kriging import Kriging
from regional.spatial.ordinary import Ordinary
from regional.spatial.sites import Sites
from tests.synthetic import World

F = [0.01, 0.1, 0.5, 0.9, 0.99, 0.999]


def best(work, repeats=3):
    return min(timeit.repeat(work, timer=time.process_time, number=1, repeat=repeats))


def in_turns(ours, theirs, rounds=5):
    """The least of the times that each call returns. They take turns, since a machine drifts."""
    own, peers = zip(*((ours(), theirs()) for _ in range(rounds)), strict=True)
    return min(own), None if None in peers else min(peers)


def row(work, ours, peer, theirs, extra=""):
    if theirs is None:
        return work, f"{ours:.3g} s{extra}", f"{peer}: not installed", ""
    return work, f"{ours:.3g} s{extra}", f"{peer}: {theirs:.3g} s", f"{theirs / ours:.1f}×"


def r(script):
    """What a script prints after loading lmomRFA; None if R or the package is missing."""
    if not shutil.which("Rscript"):
        return None
    script = f"suppressMessages({{library(lmom); library(lmomRFA)}}); {script}"
    done = subprocess.run(["Rscript", "-e", script], capture_output=True, text=True)
    return None if done.returncode else done.stdout


def best_in_r(setup, call):
    printed = r(f"{setup}; cat(min(replicate(3, sum(system.time({call})[1:2]))))")
    return printed and float(printed)


def saved_for_r(table, folder):
    table[["station", "n", "mean", "t", "t3", "t4", "t5"]].to_csv(
        folder / "region.csv", index=False
    )
    return f"d <- as.regdata(read.csv('{(folder / 'region.csv').as_posix()}'))"


def heterogeneity(folder):
    for gauges, years, words in ((104, (15, 70), "15 to 70"), (1000, (40, 40), "40")):
        table = regional.lmoment_table(World().network(gauges, years, correlation=0)[1])
        ours, theirs = in_turns(
            partial(best, partial(regional.regional_tests, table, 500), 9),
            partial(best_in_r, saved_for_r(table, folder), "regtst(d, 500)"),
        )
        yield row(f"H and Z, {gauges:,} sites × {words} years", ours, "lmomRFA `regtst`", theirs)


def bounds(folder):
    printed = r("cat(Cascades$n)")
    n = np.array(printed.split(), int) if printed else np.linspace(49, 99, 19).astype(int)
    parents = spread_parents(regional.fit_distribution("gno", [1, 0.1103, 0.0279]), len(n), 0.0076)
    pd.DataFrame(parents).to_csv(folder / "parents.csv", index=False)
    ours = best(lambda: regional.simulate_growth_error("gno", parents, n, F, 0.64, 10_000))
    setup = f"p <- read.csv('{(folder / 'parents.csv').as_posix()}')"
    call = (
        f"regsimq(quagno, p, 0.64, nrec = Cascades$n, nrep = 10000, fit = 'gno', f = c{tuple(F)})"
    )
    yield row(
        "Growth-curve bounds, Cascades, 10,000 replicates",
        ours,
        "lmomRFA `regsimq`",
        best_in_r(setup, call),
    )


def _gauges():
    stations, maxima = World().network(300)
    table = regional.lmoment_table(maxima)
    return (
        Sites.at(stations["lat"], stations["lon"]),
        np.log(table["mean"].to_numpy()),
        0.09 / table["n"].to_numpy(),
    )


def kriging(folder):
    from pykrige.ok import OrdinaryKriging

    (sites, values, errors), cells = _gauges(), Sites.at(*World().places(1_000_000, 1))
    tracemalloc.start()
    Kriging.fit(sites, values, errors).predict(Sites.at(cells.lat, cells.lon))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()

    def peer():
        fitted = OrdinaryKriging(sites.lon, sites.lat, values, "exponential")
        for part in np.array_split(np.arange(len(cells)), 20):  # whole, it needs gigabytes
            fitted.execute("points", cells.lon[part], cells.lat[part], backend="C")

    ours, theirs = in_turns(
        lambda: best(lambda: Kriging.fit(sites, values, errors).predict(cells), 1),
        lambda: best(peer, 1),
        rounds=3,
    )
    work = "Kriging with variance, 300 gauges, a million cells"
    yield row(work, ours, "PyKrige, C backend", theirs, f", {peak / 1e6:.0f} MB of arrays")


def leave_one_out(folder):
    from pykrige.ok import OrdinaryKriging

    sites, values, errors = _gauges()
    fitted, variogram = Kriging.fit(sites, values, errors), Ordinary.fit(sites, values).parameters
    given = dict(zip(("psill", "range", "nugget"), variogram, strict=True))

    def peer():
        for gauge in range(len(values)):
            rest = np.arange(len(values)) != gauge
            model = OrdinaryKriging(
                sites.lon[rest], sites.lat[rest], values[rest], "exponential", given
            )
            model.execute("points", sites.lon[~rest], sites.lat[~rest])

    yield row(
        "Leave-one-out, 300 gauges, variogram given",
        best(fitted.held_out, 9),
        "PyKrige in a loop",
        best(peer, 1),
    )


def lmoments(folder):
    import lmoments3
    from lmoments3.distr import gev

    samples = np.random.default_rng(0).gumbel(80, 20, (100_000, 40))
    ours = best(lambda: regional.family("gev").fit(regional.sample_lmoments(samples)))
    theirs = best(
        lambda: [gev.lmom_fit(lmom_ratios=lmoments3.lmom_ratios(x, 5)) for x in samples], 1
    )
    yield row("L-moments and GEV fit, 100,000 series × 40 years", ours, "lmoments3", theirs)


CASES = (heterogeneity, bounds, kriging, leave_one_out, lmoments)
