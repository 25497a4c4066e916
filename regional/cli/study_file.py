"""The command that writes a first study.toml."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Option

from regional.cli import options
from regional.cli.console import _, warn, words
from regional.cli.option_groups import with_groups
from regional.cli.reading_options import Reading
from regional.errors import InputError, some
from regional.notices import products as products_notices

if TYPE_CHECKING:
    from regional.io.dialect import Dialect

_TABLE_KINDS = ("stations", "maxima", "series", "lmoments")
_SINGLE_KINDS = ("boundary", "elevation")  # a study takes one file of each


def _with_sums_apart(found: dict[str, list[str]]) -> dict[str, list[str]]:
    """Set the trend sums of an earlier run apart. Their columns would pass for a gauge table's."""
    apart: dict[str, list[str]] = {}
    for kind, paths in found.items():
        for path in paths:
            own = "sums" if Path(path).name == "trend_sums.csv" else kind
            apart.setdefault(own, []).append(path)
    return apart


def files_by_kind(files: list[str], dialect: Dialect) -> dict[str, list[str]]:
    """The files under the names of a study's settings. Those of no kind are warned of."""
    from regional.io.kinds import sort_files

    found = _with_sums_apart(sort_files(files, dialect))
    warn(products_notices.UNKNOWN_FILE(file=path) for path in found.pop("unknown", []))
    return found


@with_groups
def init(
    files: options.Files,
    out: Annotated[Path, Option("--out", "-o", help="The study file to write.")] = Path(
        "study.toml"
    ),
    duration: options.TableDuration = None,
    *,
    reading: Reading,
) -> None:
    """Write a commented study.toml for these files, telling records, tables and maps apart."""
    from regional.network.gathering import gather
    from regional.settings.study import load_study
    from regional.settings.template import study_text

    data = options.data_settings(
        duration=duration,
        **reading.settings(),
    )
    if out.is_dir() or not out.suffix:
        out = out / "study.toml"
    if out.exists():
        raise InputError(
            "the file exists, and is not overwritten", "Choose another with --out", file=out
        )
    found = files_by_kind(files, data.dialect())
    settings = data.model_dump(exclude_defaults=True)
    tables = {kind: found[kind] for kind in _TABLE_KINDS if kind in found}
    read = gather(load_study({"data": settings | tables}).data, Path(), multiday=False)
    unplaced = read.stations.index[read.stations["lat"].isna()]
    warn([*read.notices, *_remarks(found, list(unplaced))])

    text = study_text(found, out.parent, settings)
    text = text.replace('language = "en"', f'language = "{words().language}"', 1)
    out.parent.mkdir(parents=True, exist_ok=True)
    out.write_text(text, "utf-8")
    for kind, paths in found.items():
        print(f"{kind}: {some(paths, 3)}")
    line = _(
        "Wrote {file} for {count} gauges. Next: regional run {file} --out out",
        file=out,
        count=len(read.stations),
    )
    print(line)


def _remarks(found: dict[str, list[str]], unplaced: list[str]) -> list[str]:
    """What the user must still see to: files that go unused, and gauges without a position."""
    notices: list[str] = []
    for kind in _SINGLE_KINDS:
        paths = found.get(kind, [])
        if len(paths) > 1:
            notices.append(
                products_notices.SPARE_FILES(count=len(paths), setting=kind, file=paths[0])
            )
    if unplaced:
        notices.append(
            products_notices.GAUGES_WITHOUT_POSITION(count=len(unplaced), stations=some(unplaced))
        )
    return notices
