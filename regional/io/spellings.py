"""A gauge whose name is typed in more than one way within a table."""

from __future__ import annotations

import re
from difflib import get_close_matches

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.errors import some
from regional.io.account import Account
from regional.notices import reading as reading_notices
from regional.series.codes import code_key

_RARE = 0.1  # of another name's lines: so few may be that name, mistyped
_ALIKE = 0.8  # by difflib's ratio: one wrong letter in five
_MOST_COMPARED = 500  # names, since each is compared with all


def one_spelling(names: Array, keys: Array | None, account: Account) -> Array:
    """Each row's station under its commonest spelling. `keys` are the rows' times or years.

    Names that differ only in case, accents, spacing or leading zeros are one gauge, unless most
    of their keys are the same. Names that differ by a letter are only pointed out.
    """
    rows, distinct = pd.factorize(names)
    counts, spelling = np.bincount(rows), distinct.copy()

    def side_by_side(rare: int, usual: int) -> bool:
        return keys is not None and np.isin(keys[rows == rare], keys[rows == usual]).mean() > 0.5

    usual_of: dict[str, int] = {}
    for at in np.argsort(-counts, kind="stable"):
        usual = usual_of.setdefault(code_key(distinct[at]), at)
        if usual != at and not side_by_side(at, usual):
            longer_code = distinct[at].isdigit() and len(distinct[at]) > len(spelling[usual])
            fullest = distinct[at] if longer_code else spelling[usual]
            spelling[(spelling == spelling[usual]) | (distinct == distinct[at])] = fullest
    for name in dict.fromkeys(spelling[spelling != distinct]):
        others = some(distinct[(spelling == name) & (distinct != name)])
        account.tell(reading_notices.SPELLINGS_JOINED(station=name, others=others))

    # Codes and numbered names are meant to differ by a character.
    worded = {key: at for key, at in usual_of.items() if not re.search(r"\d", key)}
    for key, at in worded.items() if len(worded) <= _MOST_COMPARED else ():
        common = [other for other, own in worded.items() if counts[at] <= _RARE * counts[own]]
        for other in get_close_matches(key, common, 1, _ALIKE):
            if not side_by_side(at, worded[other]):
                account.tell(
                    reading_notices.NAMES_ALIKE(
                        station=distinct[at], other=distinct[worded[other]], count=counts[at]
                    )
                )
    return spelling[rows]
