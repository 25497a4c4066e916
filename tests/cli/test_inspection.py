from tests.io.written import saved
from tests.synthetic import daily_rain

RAIN = daily_rain(2)
TABLE = {"Data": RAIN.index, "Tmax": 30, "RR": (10 * RAIN).round()}


def test_inspect_accounts_for_every_column_and_for_the_unit(cli, tmp_path):
    path = saved(tmp_path / "a.csv", TABLE, "Chuva em décimos de mm\n")
    shown = cli("inspect", path).out
    for line in (
        "Layout: dated-rows",
        "Tmax: ignored: its title names another variable",
        "RR: rainfall",
        "Unit: tenths of a mm, from the note 'Chuva em décimos de mm'",
        "steps of 1day, from 1981-01-01 to 1982-12-31",
        f"{RAIN.max():g} mm ({RAIN.idxmax():%Y-%m-%d})",
    ):
        assert line in shown
    assert "Unidade: décimos de mm, conforme a nota" in cli("inspect", path, "--language", "pt").out


def test_a_refusal_names_the_option_that_settles_it(cli, tmp_path):
    path = saved(tmp_path / "a.csv", TABLE)
    refused = cli("inspect", path)
    assert (refused.status, "--units" in refused.out) == (2, True)
    assert f"1day,{RAIN.max():g}" in cli("maxima", path, "--units", "tenths").out


def test_files_that_are_read_alike_are_described_once_and_refusals_are_recalled(cli, tmp_path):
    saved(tmp_path / "a.csv", TABLE)
    for name in ("b.csv", "c.csv"):
        saved(tmp_path / name, TABLE, "Chuva em décimos de mm\n")
    shown = cli("inspect", tmp_path).out
    assert (shown.count("Layout:"), shown.count("; no gaps;")) == (1, 2)
    assert f"Read in the same way as {tmp_path / 'b.csv'}" in shown
    assert shown.splitlines()[-1] == f"Refused: {tmp_path / 'a.csv'}"


def test_inspect_gives_the_name_and_position_that_a_study_will_use(cli, shared):
    shown = cli("inspect", shared / "data/brazil/raw_funceme/2025/1.txt").out
    assert "1 ABAIARA (latitude -7.3615, longitude -39.0355): steps of 1day" in shown
    assert "Dia1 … Dia31: rainfall" in shown
