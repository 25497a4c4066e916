"""Which distribution a single gauge gets, and why."""

from __future__ import annotations

import pandas as pd

from regional.arrays import Array
from regional.errors import InputError, notice
from regional.frequency.estimators import BY_LMOMENTS, FECHINE, PARTIAL, Estimator, estimator_named
from regional.frequency.goodness import TESTS, Tested, fit_and_test, fit_indices
from regional.progress import track

Trials = dict[tuple[str, str], Tested]


def try_candidates(
    samples: dict[str, Array], candidates: list[Estimator], seed: int
) -> tuple[Trials, pd.DataFrame]:
    """Every fit by candidate and duration, and a table of their tests and indices."""
    trials, rows = {}, []
    for estimator in track(candidates, "Fitting distributions"):
        for duration, sample in samples.items():
            try:
                trials[estimator.name, duration] = tested = fit_and_test(
                    estimator, sample, seed=seed
                )
            except InputError:
                continue
            low, high = tested.fitted.quantile([1e-9, 1 - 1e-9])
            row = {"candidate": estimator.name, "duration": duration, "fit": str(tested.fitted)}
            for name, value, p in zip(TESTS, tested.statistics, tested.p_values, strict=True):
                row |= {name: value, f"{name}_p": p}
            # A ceiling just above the record's largest storm is no basis for design.
            safe = low < sample.min() + 1e-6 and high > 1.5 * sample.max()
            rows.append(row | fit_indices(tested.fitted, sample) | {"bounds_clear": safe})
    return trials, pd.DataFrame(rows)


def choose(table: pd.DataFrame, candidates: list[Estimator], wanted: str) -> tuple[Estimator, str]:
    """One candidate for all durations, so that their curves do not cross."""
    counts = table["candidate"].value_counts()
    means = (
        table.groupby("candidate")
        .mean(numeric_only=True)
        .loc[counts.index[counts == table["duration"].nunique()]]
    )
    if wanted not in ("auto", "fechine"):
        chosen = estimator_named(wanted, candidates)
        if chosen.name not in means.index:
            raise InputError(
                f"{chosen.name} cannot be fitted to this record", "Choose another distribution"
            )
        return chosen, notice(f"{chosen.name} was chosen in the settings.")
    pool = FECHINE if wanted == "fechine" else BY_LMOMENTS + PARTIAL
    means = means[means.index.isin([estimator.name for estimator in pool])].sort_index()
    if means.empty:
        raise InputError(f"no candidate of '{wanted}' suits this series", "Name a distribution")
    if wanted == "fechine":
        losses = means[["chi2", "max_gap", "dqm", "dqr", "dpma_pct"]].assign(
            slope=abs(means["slope"] - 1), r2=-means["r2"]
        )
        wins = losses.idxmin().value_counts()
        name = wins.index[0]
        return estimator_named(name, candidates), notice(
            f"{name} is best by {wins.iloc[0]} of the 7 fit indices."
        )
    clear = means[means["bounds_clear"] >= min(0.8, means["bounds_clear"].max())]
    name = str(clear["ad_p"].idxmax())
    why = notice(
        f"{name} has the highest Anderson-Darling p-value, {clear['ad_p'][name]:.2f}, "
        "of the L-moment fits whose bounds stand clear of the record."
    )
    return estimator_named(name, candidates), why
