"""All results change, or none: a failure or a death at every step, and files held open."""

import errno
import itertools
import json
import os
import shutil
import stat
from pathlib import Path

import pytest

import regional
from regional import InputError
from regional.exports import move
from regional.exports.folder import finish_interrupted, staged
from regional.site.file import read_site
from regional.unfinished import is_half_moved
from tests.synthetic import World

OLD = {"a": "old", "same": "same", "maps/b": "old", "stale/c": "old"}
NEW = {"a": "new", "same": "same", "maps/b": "new", "added/deep/d": "new"}
RENAMES = 10  # the plan comes and goes; three files and the manifest leave, and as many arrive


@pytest.fixture(autouse=True)
def no_pauses(monkeypatch):
    monkeypatch.setattr(move, "_PAUSES_SECONDS", ())


def write(folder, files):
    with staged(folder, outdated=lambda name: True) as into:
        for name, text in files.items():
            (into / name).parent.mkdir(parents=True, exist_ok=True)
            (into / name).write_text(text)


def everything(folder):
    """Each file's content and each folder, hidden or not."""
    paths = [path for path in folder.rglob("*") if path.name != ".regional.lock"]
    return {p.relative_to(folder).as_posix(): p.is_file() and p.read_bytes() for p in paths}


def visible(folder):
    return {n: v.decode() for n, v in everything(folder).items() if v and not n.startswith(".")}


def fail(patch, steps, error):
    """Make the renames with these numbers, counted from 0, raise."""
    count, replace = itertools.count(), os.replace

    def failing(source, target):
        if next(count) in steps:
            raise error
        replace(source, target)

    patch.setattr(os, "replace", failing)


def hold_open(patch, path, calls=("replace", "rename", "unlink")):
    """As Windows does for a file that is open in Excel."""

    def guarded(call):
        def refusing(*paths, **options):
            if path in map(Path, paths):
                raise PermissionError(errno.EACCES, "Access is denied", str(path))
            return call(*paths, **options)

        return refusing

    for name in calls:
        patch.setattr(os, name, guarded(getattr(os, name)))


def snapshots(patch, folder, into):
    """Copies of the folder just before each rename, which is what a killed run would leave."""
    copies, replace = [], os.replace

    def copying(source, target):
        copies.append(shutil.copytree(folder, into / str(len(copies))))
        replace(source, target)

    patch.setattr(os, "replace", copying)
    return copies


@pytest.mark.parametrize("error", [OSError(errno.EIO, "Input/output error"), KeyboardInterrupt()])
def test_a_failure_at_any_step_leaves_the_folder_as_it_was(tmp_path, error):
    write(tmp_path, OLD)
    before = everything(tmp_path)
    for step in itertools.count():
        with pytest.MonkeyPatch.context() as patch:
            fail(patch, {step}, error)
            try:
                write(tmp_path, NEW)
            except type(error):
                assert everything(tmp_path) == before
            else:
                break
    assert (step, visible(tmp_path)) == (RENAMES, NEW)
    assert not (tmp_path / "stale").exists()


def test_a_first_run_that_fails_to_move_leaves_no_folder(tmp_path, monkeypatch):
    fail(monkeypatch, {3}, OSError(errno.EIO, "Input/output error"))
    with pytest.raises(OSError, match="Input/output"):
        write(tmp_path / "out", NEW)
    assert not (tmp_path / "out").exists()


def test_a_move_that_cannot_be_undone_says_so_and_the_next_run_mends_it(tmp_path):
    for step, undone in itertools.product(range(1, RENAMES), range(RENAMES)):
        if undone >= step:
            continue
        folder = tmp_path / f"{step}-{undone}"
        write(folder, OLD)
        with pytest.MonkeyPatch.context() as patch:
            fail(patch, {step, step + 1 + undone}, OSError(errno.EIO, "Input/output error"))
            with pytest.raises(InputError, match="only partly replaced"):
                write(folder, NEW)
        assert is_half_moved(folder)
        finish_interrupted(folder)
        assert (visible(folder), is_half_moved(folder)) == (NEW, False)


def test_a_death_at_any_step_never_mixes_two_runs(tmp_path):
    write(folder := tmp_path / "out", OLD)
    with pytest.MonkeyPatch.context() as patch:
        copies = snapshots(patch, folder, tmp_path)
        write(folder, NEW)
    assert (visible(copies[0]), is_half_moved(copies[0])) == (OLD, False)
    for copy in copies[1:]:
        assert is_half_moved(copy)
        assert not {"old", "new"} <= set(visible(copy).values())
        finish_interrupted(copy)
        assert everything(copy) == everything(folder)


def test_a_file_edited_after_a_death_is_not_lost(tmp_path):
    write(folder := tmp_path / "out", OLD)
    with pytest.MonkeyPatch.context() as patch:
        copies = snapshots(patch, folder, tmp_path)
        write(folder, NEW)
    (copies[2] / "a").write_text("mine")
    with pytest.raises(InputError, match="did not write a,"):
        write(copies[2], NEW)
    assert (copies[2] / "a").read_text() == "mine"


def test_a_move_that_the_first_release_left_is_finished(tmp_path):
    (staging := tmp_path / ".regional-staging-x").mkdir()
    (staging / ".plan.json").write_text(json.dumps({"move": ["a", "b"], "remove": ["c"]}))
    for path, text in {"a": "new", "b": "old", "c": "old", staging / "b": "new"}.items():
        (tmp_path / path).write_text(text)
    finish_interrupted(tmp_path)
    assert everything(tmp_path) == {"a": b"new", "b": b"new"}


@pytest.mark.parametrize("name", ["a", "maps/b", "stale/c", ".regional.json"])
@pytest.mark.parametrize("calls", [("replace", "rename"), ("replace",)], ids=["before", "during"])
def test_an_open_file_is_named_and_nothing_changes(tmp_path, monkeypatch, name, calls):
    write(tmp_path, OLD)
    before = everything(tmp_path)
    hold_open(monkeypatch, tmp_path / name, calls)
    with pytest.raises(InputError, match=f"open in another program, or protected: {name}. Close"):
        write(tmp_path, NEW)
    assert everything(tmp_path) == before


def test_a_file_that_a_scanner_holds_for_a_moment_is_waited_for(tmp_path, monkeypatch):
    write(tmp_path, OLD)
    monkeypatch.setattr(move, "_PAUSES_SECONDS", (0, 0))
    fail(monkeypatch, {2, 3}, PermissionError(errno.EACCES, "Access is denied"))
    write(tmp_path, NEW)
    assert visible(tmp_path) == NEW


@pytest.mark.skipif(os.name == "nt", reason="Windows has no modes")
def test_results_are_made_with_the_permissions_of_their_folder(tmp_path):
    def mode(path):
        return stat.S_IMODE(path.stat().st_mode)

    earlier = os.umask(0o002)
    try:
        with staged(tmp_path / "out") as into:
            # On Windows, what is made here keeps this folder's permissions wherever it goes.
            assert mode(into) == mode(tmp_path / "out") == 0o775
        write(tmp_path / "out", NEW)
    finally:
        os.umask(earlier)
    assert (mode(tmp_path / "out/maps"), mode(tmp_path / "out/maps/b")) == (0o775, 0o664)


def network(wetter):
    stations, maxima = World().network(8)
    maxima = maxima.assign(depth_mm=wetter * maxima["depth_mm"])
    return {"data": {"stations": stations, "maxima": maxima}}


def test_an_open_table_leaves_the_earlier_atlas(tmp_path, monkeypatch):
    regional.run(network(1), tmp_path, steps=[])
    before = everything(tmp_path)
    hold_open(monkeypatch, tmp_path / "lmoments.csv", ["replace"])
    with pytest.raises(InputError, match=r"lmoments\.csv\. Close it"):
        regional.run(network(1.5), tmp_path, steps=[])
    assert everything(tmp_path) == before


def test_a_half_moved_atlas_never_answers(tmp_path, cli):
    regional.run(network(1), folder := tmp_path / "out", steps=[])
    with pytest.MonkeyPatch.context() as patch:
        copies = snapshots(patch, folder, tmp_path)
        regional.run(network(1.5), folder, steps=[])
    half_moved = [copy for copy in copies if is_half_moved(copy)]
    assert {(copy / "atlas.nc").exists() for copy in half_moved} == {True, False}
    for copy in half_moved:
        for path in (copy, copy / "atlas.nc"):
            with pytest.raises(InputError, match="only some of the results"):
                regional.Atlas.open(path)
        done = cli("idf", copy, "--lat", -26, "--lon", -52)
        assert (done.status, done.out) == (2, "")
        assert "only some of the results" in done.err
    assert cli("validate", half_moved[1]).status == 0
    assert (half_moved[1] / "lmoments.csv").read_bytes() == (folder / "lmoments.csv").read_bytes()


@pytest.mark.parametrize("inner", ["", "sites/one"])
def test_a_half_moved_gauge_study_never_answers(tmp_path, cli, inner):
    site = (Path(__file__).parents[1] / "atlas/format_1/site.json").read_text("utf-8")
    name = (Path(inner) / "site.json").as_posix()
    write(folder := tmp_path / "out", {name: site, "report.html": "old"})
    with pytest.MonkeyPatch.context() as patch:
        copies = snapshots(patch, folder, tmp_path)
        write(folder, {name: site + " ", "report.html": "new"})
    assert cli("idf", copies[0] / inner).status == 0
    for copy in copies[1:]:
        done = cli("idf", copy / inner)
        assert (done.status, done.out) == (2, "")
        assert "only some of the results" in done.err
        with pytest.raises(InputError, match="only some of the results"):
            read_site(copy / name)
