"""What the validation says of a map that a simpler method beats."""

import pandas as pd

from regional.model.validation import BASELINES, LEAVE_ONE_OUT, OURS, _against_baselines


def test_durations_are_listed_from_the_shortest():
    errors = dict.fromkeys(BASELINES, 20.0) | {OURS: 10.0, "idw": 9.0}
    scores = pd.DataFrame(
        {"scheme": LEAVE_ONE_OUT, "duration": duration, "method": method, "mae_pct": error}
        for duration in ("1day", "1h", "30min", "3h")
        for method, error in errors.items()
    )
    (verdict,) = _against_baselines(scores, "1day")
    assert verdict.startswith("At 30min, 1h, 3h, 1day the estimate loses")
