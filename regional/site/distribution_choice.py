"""Which distribution a single gauge gets, and why."""

from __future__ import annotations

import pandas as pd

from regional.arrays import Array
from regional.errors import InputError
from regional.frequency.estimators import BY_LMOMENTS, FECHINE, PARTIAL, Estimator, estimator_named
from regional.frequency.goodness import TESTS, Tested, fit_and_test, fit_indices
from regional.messages import message
from regional.notices import site as site_notices
from regional.progress import track

# Each fit, by its candidate's name and the duration.
Trials = dict[tuple[str, str], Tested]

# A ceiling under this many times the record's largest storm is no basis for design.
_LEAST_CEILING = 1.5
_CLEAR_SHARE = 0.8  # of the durations: one odd duration does not rule a candidate out
_ALMOST_NEVER = 1e-9
_ROUNDING_MM = 1e-6


def _bounds_clear(tested: Tested, sample: Array) -> bool:
    floor, ceiling = tested.fitted.quantile([_ALMOST_NEVER, 1 - _ALMOST_NEVER])
    return bool(floor < sample.min() + _ROUNDING_MM and ceiling > _LEAST_CEILING * sample.max())


def try_candidates(
    samples: dict[str, Array], candidates: list[Estimator], seed: int
) -> tuple[Trials, pd.DataFrame]:
    """Every fit by candidate and duration, and a table of their tests and indices."""
    trials, rows = {}, []
    for estimator in track(candidates, "Fitting distributions"):
        for duration, sample in samples.items():
            try:
                tested = fit_and_test(estimator, sample, seed=seed)
            except InputError:  # this candidate has no member that suits the sample
                continue
            trials[estimator.name, duration] = tested
            row = {"candidate": estimator.name, "duration": duration, "fit": str(tested.fitted)}
            for name, value, p in zip(TESTS, tested.statistics, tested.p_values, strict=True):
                row |= {name: value, f"{name}_p": p}
            clear = {"bounds_clear": _bounds_clear(tested, sample)}
            rows.append(row | fit_indices(tested.fitted, sample) | clear)
    return trials, pd.DataFrame(rows)


def _mean_scores(fits: pd.DataFrame) -> pd.DataFrame:
    """By candidate, for those that fit every duration: the means of its tests and indices."""
    counts = fits["candidate"].value_counts()
    everywhere = counts.index[counts == fits["duration"].nunique()]
    return fits.groupby("candidate").mean(numeric_only=True).loc[everywhere].sort_index()


def _by_fit_indices(scores: pd.DataFrame) -> tuple[str, str]:
    """Fechine Sobrinho's (2011) rule: the candidate that wins most of seven indices."""
    losses = scores[["chi2", "max_gap", "dqm", "dqr", "dpma_pct"]]
    losses = losses.assign(slope=abs(scores["slope"] - 1), r2=-scores["r2"])
    wins = losses.idxmin().value_counts()
    return wins.index[0], site_notices.BEST_BY_INDICES(candidate=wins.index[0], wins=wins.iloc[0])


def _by_p_value(scores: pd.DataFrame) -> tuple[str, str]:
    """The highest Anderson-Darling p-value among the fits whose bounds are clear."""
    clear = scores[scores["bounds_clear"] >= min(_CLEAR_SHARE, scores["bounds_clear"].max())]
    name = str(clear["ad_p"].idxmax())
    return name, site_notices.HIGHEST_P_VALUE(candidate=name, p=clear["ad_p"][name])


def choose(fits: pd.DataFrame, candidates: list[Estimator], wanted: str) -> tuple[Estimator, str]:
    """One candidate for all durations, so that their curves do not cross; and the reason."""
    scores = _mean_scores(fits)
    if wanted not in ("anderson-darling", "fechine"):
        chosen = estimator_named(wanted, candidates)
        if chosen.name not in scores.index:
            cause = message("{name} cannot be fitted to this record", name=chosen.name)
            raise InputError(cause, "Choose another distribution")
        return chosen, site_notices.CHOSEN_IN_SETTINGS(candidate=chosen.name)
    pool = FECHINE if wanted == "fechine" else BY_LMOMENTS + PARTIAL
    scores = scores[scores.index.isin([estimator.name for estimator in pool])]
    if scores.empty:
        cause = message("no candidate of '{rule}' suits this series", rule=wanted)
        raise InputError(cause, "Name a distribution")
    name, reason = _by_fit_indices(scores) if wanted == "fechine" else _by_p_value(scores)
    return estimator_named(name, candidates), reason
