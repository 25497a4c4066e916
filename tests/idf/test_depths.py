import numpy as np

from regional.idf.curves import Curves
from regional.idf.depths import Depths
from regional.notices import statistics as statistics_notices


def depths(periods, notes):
    depth = (50 + 10 * np.log(periods))[None, None]
    return Depths(["1h"], periods, depth, 0.1 + 0 * depth, np.array([["observed"]], object), notes)


def test_any_number_of_notices_reach_their_own_cells_as_records():
    masks = np.random.default_rng(0).random((150, 1, 1, 9)) < 0.3
    notes = {
        statistics_notices.EQUATION_MISSES_TABLE(error=n, limit=10): mask
        for n, mask in enumerate(masks)
    }
    table = depths(np.arange(2.0, 11), notes).table()
    for at, note in enumerate(table["note"]):
        assert note == " ".join(text for text, mask in notes.items() if mask[0, 0, at])
        errors = [notice.values["error"] for notice in note.values.values()]
        assert errors == np.flatnonzero(masks[:, 0, 0, at]).tolist()


def test_a_looked_up_period_keeps_the_codes_of_its_notices():
    notes = {statistics_notices.RATIOS_USED_ABROAD(ratios="cetesb"): np.ones((1, 1, 1), bool)}
    curves = Curves(lambda durations, periods, usual: depths(periods, notes))
    (note,) = curves.return_periods({"1h": 900})["note"]
    codes = [notice.code for notice in note.values.values()]
    assert codes == ["return_period_out_of_range", "ratios_used_abroad"]
