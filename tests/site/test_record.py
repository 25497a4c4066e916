import pandas as pd
import pytest

import regional


def studied(years, **data):
    depths = [80, 95, 70, 110, 88, 76, 102][:years]
    maxima = pd.DataFrame({"year": range(2001, 2001 + years), "1day": depths})
    return regional.study_sites({"data": {"maxima": maxima, **data}})[0]


def test_the_advice_on_a_short_record_can_be_followed():
    with pytest.raises(regional.InputError, match=r"10 are needed.*--min-years 7"):
        studied(7)
    assert studied(7, min_years=7).model.years == studied(7, min_years=3).model.years == 7


def test_a_record_too_short_for_any_setting_is_told_so():
    with pytest.raises(regional.InputError, match="3 years, and 5 are needed") as refusal:
        studied(3, min_years=3)
    assert "--min-years" not in refusal.value.remedy
