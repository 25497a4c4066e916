"""Files, folders, patterns and archives, as a stream of named contents. Nothing is extracted."""

from __future__ import annotations

import glob
import gzip
import io
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path, PurePosixPath
from typing import IO

from regional.errors import InputError
from regional.io.decoding import Decoded, decode
from regional.messages import message

MOST_BYTES = 500 * 2**20  # of one file inside an archive
MOST_ARCHIVE_BYTES = 8 * 2**30
MOST_EXPANSION = 200  # times the packed size, once past 50 MiB
MOST_MEMBERS = 100_000
MOST_DEPTH = 4
_HEAD_CHARACTERS = 100_000
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_DAMAGED = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)


@dataclass(frozen=True)
class Source:
    """A file's bytes. `named` is whether the user asked for this very file.

    `encoding` is the code page that the user gave, if any.
    """

    name: str
    data: bytes = field(repr=False)
    named: bool = True
    encoding: str | None = None

    @property
    def stem(self) -> str:
        return stem_of(self.name)

    @property
    def is_workbook(self) -> bool:
        # `unpack` opens every other zip file.
        return self.data.startswith((b"PK\3\4", _OLD_EXCEL))

    @property
    def is_parquet(self) -> bool:
        return self.data.startswith(b"PAR1")

    def head(self) -> Source:
        """The first lines of a long text, which are enough to tell what it holds."""
        if self.is_workbook or self.is_parquet or len(self.data) < 2 * _HEAD_CHARACTERS:
            return self
        lines = self.text[:_HEAD_CHARACTERS].rpartition("\n")[0]
        return Source(self.name, lines.encode(), self.named) if lines.count("\n") > 2 else self

    @cached_property
    def decoded(self) -> Decoded:
        try:
            return decode(self.data, self.encoding)
        except InputError as error:
            raise error.at(self.name) from None

    @property
    def text(self) -> str:
        return self.decoded.text


def stem_of(name: str) -> str:
    """A file's name without its folder and suffix."""
    return PurePosixPath(name.replace("\\", "/").removesuffix(".gz")).stem


class ArchiveLimitError(InputError):
    """An archive that is too large or too deep. It stops the whole reading."""


class _Unpacking:
    """Opens one file and the archives inside it, within the limits of size and depth."""

    def __init__(self, source: Source) -> None:
        self.name, self.members = source.name, 0
        self.limit = min(MOST_ARCHIVE_BYTES, max(50 * 2**20, MOST_EXPANSION * len(source.data)))
        self.left = self.limit

    def refuse(self, cause: str) -> InputError:
        remedy = message("Unpack it yourself, if you trust it")
        return ArchiveLimitError(cause, remedy, file=self.name)

    def allow(self, size: int, most: int) -> None:
        if size > most:
            limit = self.limit if size > self.left else MOST_BYTES
            raise self.refuse(
                message("the archive expands past the limit of {size:.0f} MiB", size=limit / 2**20)
            )

    def read(self, stream: IO[bytes] | gzip.GzipFile) -> bytes:
        most = min(self.left, MOST_BYTES)
        with stream:
            data = stream.read(most + 1)
        self.allow(len(data), most)
        self.left -= len(data)
        return data

    def open(self, source: Source, depth: int = 0) -> Iterator[Source]:
        zipped, gzipped = source.data[:4] in (b"PK\3\4", b"PK\5\6"), source.data[:2] == b"\x1f\x8b"
        if not (zipped or gzipped):
            yield source
            return
        if depth >= MOST_DEPTH:
            raise self.refuse(message("archives are nested more than {most} deep", most=MOST_DEPTH))
        try:
            if gzipped:
                data = self.read(gzip.GzipFile(fileobj=io.BytesIO(source.data)))
                yield from self.open(replace(source, data=data), depth + 1)
                return
            archive = zipfile.ZipFile(io.BytesIO(source.data))
            self.members += len(archive.infolist())
            if self.members > MOST_MEMBERS:
                raise self.refuse(
                    message("the archive holds more than {most} files", most=MOST_MEMBERS)
                )
            self.allow(sum(member.file_size for member in archive.infolist()), self.left)
            if _WORKBOOK_PARTS.intersection(archive.namelist()):
                yield source
                return
            for member in sorted(archive.infolist(), key=lambda member: member.filename):
                if not member.is_dir() and not _hidden(PurePosixPath(member.filename).parts):
                    self.allow(member.file_size, MOST_BYTES)
                    name, data = f"{source.name}/{member.filename}", self.read(archive.open(member))
                    yield from self.open(Source(name, data, False, source.encoding), depth + 1)
        except InputError:
            raise
        except _DAMAGED as error:
            cause = message("the archive is damaged or encrypted ({detail})", detail=error)
            raise InputError(cause, "Download it again", file=source.name) from None


def _hidden(parts: Iterable[str]) -> bool:
    return any(part.startswith((".", "__MACOSX", "~$")) and part != ".." for part in parts)


def find_files(patterns: Iterable[str | Path]) -> dict[Path, bool]:
    """The files behind names, folders and patterns, and whether each was named itself."""
    found: dict[Path, bool] = {}
    for pattern in patterns:
        path = Path(pattern)
        globbed = glob.iglob(str(path), recursive=True)  # noqa: PTH207  # Path.glob takes no root
        matches = [path] if path.exists() else sorted(map(Path, globbed))
        if not matches:
            raise InputError("there is no such file", "Check the path", file=pattern)
        for match in matches:
            if match.is_dir():
                inner = (p for p in match.rglob("*") if not _hidden(p.relative_to(match).parts))
                found |= {p: False for p in sorted(inner) if p.is_file()}
            else:
                found[match] = match == path
    return found


def unpack(path: Path, named: bool = True, encoding: str | None = None) -> Iterator[Source]:
    """The file itself, or every file inside it if it is an archive."""
    try:
        source = Source(str(path), path.read_bytes(), named, encoding)
    except OSError as error:
        cause = message("the file cannot be read ({detail})", detail=error.strerror)
        raise InputError(cause, "Check the path", file=path) from None
    yield from _Unpacking(source).open(source)


def one_source(path: str | Path, encoding: str | None = None) -> Source:
    """The file, or the only file in an archive."""
    sources = list(unpack(Path(path), encoding=encoding))
    if len(sources) != 1:
        cause = message("the archive holds {count} files", count=len(sources))
        raise InputError(cause, "Give one table", file=path)
    return sources[0]
