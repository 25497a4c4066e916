"""When the heavy rain comes, and in which months a job is safest."""

from __future__ import annotations

from numbers import Integral

import pandas as pd

from regional.checks import argument_place
from regional.errors import InputError
from regional.idf.curves import Curves
from regional.messages import message
from regional.series.months import YEAR, run_of

_FIRST = ["months", "duration", "return_period", "depth_mm", "lower_mm", "upper_mm"]


def season_table(
    curves: Curves,
    duration: str,
    return_period: float = 10,
    length: int = 1,
    depth: float | None = None,
) -> pd.DataFrame:
    """Compare the twelve times of the year at which a job could start.

    Parameters
    ----------
    curves
        A place's curves, from an atlas or gauge study that has monthly maxima.
    duration
        Of the rain that matters, such as "1h" or "1day".
    return_period
        Of each run's design depth, in seasons.
    length
        The job's length in whole months, from 1 to 12.
    depth
        The depth in mm that would harm the job. By default, the whole year's 2-year depth.

    Returns
    -------
    pandas.DataFrame
        A row for each first month, from January: the `months`, their `depth_mm` with its 90 %
        interval, and the `risk` that `harmful_mm` is exceeded during the job, with its interval.
        The risks stop at 0.0001 and 0.99. `rank` is 1 for the safest.
    """
    if not isinstance(length, Integral) or length not in YEAR:
        cause = message("a job cannot last {length} months", length=length)
        remedy = "Give whole months from 1 to 12; for a longer job, give a design life in years"
        raise InputError(cause, remedy, place=argument_place("length"))
    if depth is None:
        depth = round(float(curves.in_season(YEAR).depths([duration], [2]).depth.item()), 1)
    rows = []
    for first in YEAR:
        season = curves.in_season(run_of(first, length))
        rated = season.return_periods({duration: depth}).iloc[0]
        risks = {"risk": "return_period", "risk_lower": "upper", "risk_upper": "lower"}
        about = {"harmful_mm": depth} | {name: 1 / rated[of] for name, of in risks.items()}
        rows.append(season.table([duration], [return_period]).assign(**about))
    table = pd.concat(rows, ignore_index=True)
    # Among risks too small to tell apart, the lesser design depth is the safer.
    order = table.sort_values(["risk", "depth_mm"], kind="stable").index
    table["rank"] = order.argsort() + 1
    first_columns = [*_FIRST, "harmful_mm", "risk", "risk_lower", "risk_upper", "rank"]
    return table[[*first_columns, *table.columns.drop(first_columns)]]
