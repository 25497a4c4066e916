import errno

import pytest

import regional
from regional import InputError
from regional.workflow import steps
from tests.exports.test_folder import contents
from tests.synthetic import World


@pytest.fixture
def small(tmp_path):
    for name, table in zip(("stations", "maxima"), World().network(8), strict=True):
        table.to_csv(tmp_path / f"{name}.csv", index=False)
    (tmp_path / "study.toml").write_text(
        '[data]\nstations = "stations.csv"\nmaxima = "maxima.csv"\n'
    )
    return tmp_path / "study.toml"


def test_inputs_are_never_overwritten(small):
    before = contents(small.parent)
    with pytest.raises(InputError, match=r"stations\.csv: this input would be overwritten"):
        regional.run(small, small.parent)
    assert contents(small.parent) == before


def test_a_full_disk_leaves_the_previous_results(small, cli, monkeypatch):
    out = small.parent / "out"
    assert cli("fit", small, "--out", out).status == 0
    before = contents(out)

    def full(table, path, brazilian):
        path.write_text("half")
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(steps, "write_csv", full)
    done = cli("fit", small, "--out", out)
    assert (done.status, contents(out)) == (2, before)
    assert "No space left" in done.err


def test_a_new_fit_removes_the_products_of_the_old_one(small, cli):
    out = small.parent / "out"
    cli("fit", small, "--out", out)
    assert "network-mean" in cli("validate", out).out
    products = {"validation.csv", "figures/residuals.png"}
    assert products <= contents(out).keys()
    cli("fit", small, "--out", out)
    assert not products & contents(out).keys()
