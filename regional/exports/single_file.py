"""Writes the one file that `--out` names, whole or not at all."""

from __future__ import annotations

import io
import os
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import pandas as pd

from regional.errors import InputError
from regional.exports.manifest import read_manifest
from regional.exports.spreadsheets import as_csv, write_workbook
from regional.messages import message

TABLE_SUFFIXES = (".csv", ".xlsx", ".gpkg")
LAYER = "design_rainfall"  # the name of the workbook's sheet, and of the GeoPackage's layer
WRITER = "regional"  # a document's last editor, until someone saves it
_ELSEWHERE = message("Choose another name for --out, or remove the file")


def checked_suffix(path: Path, suffixes: Collection[str]) -> str:
    """The path's suffix in lower case, if it is one of these."""
    if path.suffix.lower() not in suffixes:
        remedy = message("End it with one of: {suffixes}", suffixes=", ".join(suffixes))
        raise InputError("the name does not say what kind of file to write", remedy, file=path)
    return path.suffix.lower()


def _holds_other_work(path: Path) -> bool:
    """Whether a workbook, GeoPackage or document has more in it than regional put there."""
    suffix = path.suffix.lower()
    try:
        if suffix == ".gpkg":
            import geopandas as gpd

            return gpd.list_layers(path)["name"].tolist() != [LAYER]
        if suffix == ".xlsx":
            from openpyxl import load_workbook

            book = load_workbook(io.BytesIO(path.read_bytes()), read_only=True)
            return book.sheetnames != [LAYER] or bool(book.properties.lastModifiedBy)
        if suffix == ".docx":
            import docx

            return docx.Document(str(path)).core_properties.last_modified_by != WRITER
    except Exception:  # each library has its own errors for a file that is not of its kind
        return path.stat().st_size > 0
    return False


@contextmanager
def replacing(path: Path, inputs: Iterable[Path | None] = ()) -> Iterator[Path]:
    """A path to write to, which becomes `path` when the block ends well.

    An earlier result is replaced. An input is not, nor a file that someone has edited.
    """
    if path.exists():
        if any(given and given.exists() and path.samefile(given) for given in inputs):
            raise InputError("this input would be overwritten by a result", _ELSEWHERE, file=path)
        if path.name in read_manifest(path.parent):
            raise InputError("this file belongs to a study's results", _ELSEWHERE, file=path)
        if path.is_dir() or _holds_other_work(path):
            raise InputError(
                "this file holds other work, which would be lost", _ELSEWHERE, file=path
            )
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.stem}.{os.getpid()}{path.suffix.lower()}")
    try:
        yield partial
        partial.replace(path)
    except PermissionError:
        remedy = "Close it if another program has it open, and check the folder's permissions"
        raise InputError("the file cannot be written", remedy, file=path) from None
    finally:
        partial.unlink(missing_ok=True)


def _write_geopackage(table: pd.DataFrame, shapes: Sequence[Any], path: Path) -> None:
    import geopandas as gpd

    # The format ignores case in the names of columns, and keeps two names for itself.
    taken, names = {"fid", "geom", "geometry"}, []
    for name in map(str, table.columns):
        while name.lower() in taken:
            name += "_"
        taken.add(name.lower())
        names.append(name)
    attributes = table.set_axis(names, axis=1).infer_objects()
    gpd.GeoDataFrame(attributes, geometry=list(shapes), crs=4326).to_file(path, layer=LAYER)


def write_table(
    table: pd.DataFrame, path: Path, brazilian: bool, shapes: Sequence[Any] = ()
) -> None:
    """Write CSV, xlsx, or with a shape for each row a GeoPackage, as the suffix says."""
    if path.suffix == ".csv":
        # With the byte-order mark, Excel reads the accents.
        text = as_csv(table, brazilian)
        path.write_text(text, "utf-8" if text.isascii() and not brazilian else "utf-8-sig")
    elif path.suffix == ".xlsx":
        write_workbook({LAYER: table}, path)
    else:
        _write_geopackage(table, shapes, path)
