from itertools import combinations

import numpy as np
import pandas as pd
from numpy.testing import assert_allclose

from regional.frequency.lmoments import lmoment_table, sample_lmoments


def test_matches_the_definition_by_order_statistics():
    x = np.sort(np.random.default_rng(1).gamma(2, size=9))
    contrasts = {2: [-1, 1], 3: [1, -2, 1], 4: [-1, 3, -3, 1], 5: [1, -4, 6, -4, 1]}
    l2, *higher = (
        np.mean(np.array(list(combinations(x, r))) @ c) / r for r, c in contrasts.items()
    )
    assert_allclose(sample_lmoments(x[::-1]), [x.mean(), l2, *np.divide(higher, l2)])


def test_a_batch_with_gaps_equals_its_series_one_by_one():
    rng = np.random.default_rng(2)
    x = rng.gumbel(size=(4, 6, 20))
    x[rng.random(x.shape) < 0.3] = np.nan
    x[0, 0] = np.nan
    singly = [[sample_lmoments(row[~np.isnan(row)]) for row in block] for block in x]
    assert_allclose(sample_lmoments(x), singly)


def test_agrees_with_r(shared):
    samples = pd.read_csv(shared / "reference/r/data/samlmu_samples.csv").groupby("sample")["value"]
    for row in pd.read_csv(shared / "reference/r/samlmu.csv").itertuples():
        expected = [row.l_1, row.l_2, row.t_3, row.t_4, row.t_5]
        assert_allclose(sample_lmoments(samples.get_group(row.sample)), expected, atol=1e-6)


def test_table_agrees_with_regsamlmu(shared):
    wind = pd.read_csv(shared / "reference/r/data/maxwind.csv")
    maxima = wind.rename(columns={"site": "station", "speed": "depth_mm"}).assign(duration="1day")
    expected = pd.read_csv(shared / "reference/r/regsamlmu_maxwind.csv", index_col="name")
    table = lmoment_table(maxima).set_index("station").drop(columns="duration")
    assert_allclose(table.loc[expected.index], expected, atol=1e-10)
