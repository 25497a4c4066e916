import errno
import subprocess
import sys

import pytest

import regional
from regional import InputError
from regional.exports.folder import staged
from regional.workflow import steps
from tests.synthetic import World

KILLED = """
import os, sys
from pathlib import Path
from regional.exports.folder import staged
if sys.argv[2] == "moving":
    move = Path.replace
    Path.replace = lambda self, to: os._exit(9) if self.name == "b" else move(self, to)
with staged(Path(sys.argv[1])) as into:
    (into / "a").write_text("new")
    if sys.argv[2] == "writing":
        os._exit(9)
    (into / "b").write_text("new")
"""


def write(folder, outdated=lambda name: False, **files):
    with staged(folder, outdated=outdated) as into:
        for name, text in files.items():
            (into / name).write_text(text)


def contents(folder):
    files = {p.relative_to(folder).as_posix(): p for p in folder.rglob("*") if p.is_file()}
    return {name: path.read_bytes() for name, path in files.items() if not name.startswith(".")}


@pytest.mark.parametrize(("when", "after"), [("writing", b"old"), ("moving", b"new")])
def test_a_killed_run_leaves_whole_files_and_the_next_one_tidies_up(tmp_path, when, after):
    write(tmp_path, a="old", b="old")
    assert subprocess.run([sys.executable, "-c", KILLED, tmp_path, when]).returncode == 9
    assert contents(tmp_path)["b"] == b"old"
    write(tmp_path)
    assert contents(tmp_path) == {"a": after, "b": after}
    assert not list(tmp_path.glob(".regional-staging*"))


def test_only_our_own_unedited_files_are_replaced_or_removed(tmp_path):
    write(tmp_path, a="1", b="1", c="1")
    (tmp_path / "b").write_text("edited")
    (tmp_path / "d").write_text("mine")
    for name in "bd":
        with pytest.raises(InputError, match=f"did not write {name}"):
            write(tmp_path, **{"a": "2", name: "2"})
    write(tmp_path, lambda name: True, a="3")
    assert contents(tmp_path) == {"a": b"3", "b": b"edited", "d": b"mine"}


def test_two_runs_cannot_write_one_folder(tmp_path):
    with staged(tmp_path), pytest.raises(InputError, match="another run"):
        write(tmp_path, a="1")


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
