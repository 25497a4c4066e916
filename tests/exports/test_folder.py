import subprocess
import sys

import pytest

from regional import InputError
from regional.exports.folder import staged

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
