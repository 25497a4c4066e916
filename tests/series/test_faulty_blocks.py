import numpy as np
import pandas as pd

import regional
from regional.series.faulty_blocks import check_blocks


def table(depths, station="A"):
    years = 1950 + np.arange(len(depths))
    return pd.DataFrame({"station": station, "year": years, "duration": "1day", "depth_mm": depths})


def test_a_block_of_lost_readings_is_left_out():
    depths = np.random.default_rng(0).gumbel(85, 22, 50)
    depths[10:18] = [24, 11, 23, 33, 39, 18, 25, 25]
    assert regional.screen(table(depths))[0]["year"].tolist() == [
        *range(1950, 1960),
        *range(1968, 2000),
    ]


def test_droughts_in_a_variable_climate_are_kept():
    rng, logs = np.random.default_rng(0), np.zeros((500, 50))
    for year in range(1, 50):  # dry years follow dry years
        logs[:, year] = 0.4 * logs[:, year - 1] + rng.normal(0, 0.4, 500)
    maxima = pd.concat(table(70 * np.exp(row), str(n)) for n, row in enumerate(logs))
    assert len({finding.station for finding in check_blocks(maxima)}) <= 2
