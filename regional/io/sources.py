"""Files, folders, patterns and archives, as a stream of named contents. Nothing is extracted."""

from __future__ import annotations

import codecs
import glob
import gzip
import io
import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path, PurePosixPath
from typing import IO

from regional.errors import InputError

MOST_BYTES = 500 * 2**20  # of one file inside an archive
MOST_ARCHIVE_BYTES = 8 * 2**30
MOST_EXPANSION = 200  # times the packed size, once past 50 MiB
MOST_MEMBERS = 100_000
MOST_DEPTH = 4
_DAMAGED = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, NotImplementedError)


def _as_cp1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("regional.cp1252", _as_cp1252)


@dataclass(frozen=True)
class Source:
    """A file's bytes. `named` is whether the user asked for this very file."""

    name: str
    data: bytes = field(repr=False)
    named: bool = True

    @property
    def stem(self) -> str:
        return PurePosixPath(self.name.replace("\\", "/").removesuffix(".gz")).stem

    @property
    def is_workbook(self) -> bool:
        return self.data.startswith(b"PK") and b"xl/workbook" in self.data

    @property
    def is_parquet(self) -> bool:
        return self.data.startswith(b"PAR1")

    def head(self) -> Source:
        """The first lines of a long text, which are enough to tell what it holds."""
        if self.is_workbook or self.is_parquet or len(self.data) < 100_000:
            return self
        return Source(self.name, self.text[:50_000].rpartition("\n")[0].encode(), self.named)

    @cached_property
    def text(self) -> str:
        """The text, from UTF-8, UTF-16, UTF-32 or Windows-1252, with plain line ends."""
        data, head = self.data, self.data[:400]
        if head.startswith(b"\xd0\xcf\x11\xe0"):
            raise InputError("this is an old Excel file", "Save it as xlsx or CSV", file=self.name)
        encodings = ["utf-8-sig", "cp1252", "latin-1"]
        # UTF-8 with a stray byte of another code page must not garble the rest.
        errors = "regional.cp1252" if re.search(rb"\xc3[\x80-\xbf]", data[:100_000]) else "strict"
        if head.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
            encodings = ["utf-32"]
        elif head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            encodings = ["utf-16"]
        elif head.count(0) > len(head) / 3:
            encodings = ["utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"]
        for encoding in encodings:
            try:
                text = data.decode(encoding, errors).rstrip("\0\x1a").replace("\ufeff", "")
            except UnicodeDecodeError:
                continue
            if "\0" not in text:
                return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
        raise InputError("this is not a text file", "Give CSV, xlsx or Parquet", file=self.name)


class ArchiveLimitError(InputError):
    """An archive that is too large or too deep. It stops the whole reading."""


class _Unpacking:
    def __init__(self, source: Source) -> None:
        self.name, self.members = source.name, 0
        self.limit = min(MOST_ARCHIVE_BYTES, max(50 * 2**20, MOST_EXPANSION * len(source.data)))
        self.left = self.limit

    def refuse(self, cause: str) -> InputError:
        return ArchiveLimitError(cause, "Unpack it yourself, if you trust it", file=self.name)

    def allow(self, size: int, most: int) -> None:
        if size > most:
            limit = self.limit if size > self.left else MOST_BYTES
            raise self.refuse(f"the archive expands past the limit of {limit / 2**20:.0f} MiB")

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
            raise self.refuse(f"archives are nested more than {MOST_DEPTH} deep")
        try:
            if gzipped:
                data = self.read(gzip.GzipFile(fileobj=io.BytesIO(source.data)))
                yield from self.open(Source(source.name, data, source.named), depth + 1)
                return
            archive = zipfile.ZipFile(io.BytesIO(source.data))
            self.members += len(archive.infolist())
            if self.members > MOST_MEMBERS:
                raise self.refuse(f"the archive holds more than {MOST_MEMBERS} files")
            self.allow(sum(member.file_size for member in archive.infolist()), self.left)
            if "xl/workbook.xml" in archive.namelist():
                yield source
                return
            for member in sorted(archive.infolist(), key=lambda member: member.filename):
                if not member.is_dir() and not _hidden(PurePosixPath(member.filename).parts):
                    self.allow(member.file_size, MOST_BYTES)
                    name, data = f"{source.name}/{member.filename}", self.read(archive.open(member))
                    yield from self.open(Source(name, data, False), depth + 1)
        except _DAMAGED as error:
            cause = f"the archive is damaged or encrypted ({error})"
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


def unpack(path: Path, named: bool = True) -> Iterator[Source]:
    """The file itself, or every file inside it if it is an archive."""
    try:
        source = Source(str(path), path.read_bytes(), named)
    except OSError as error:
        cause = f"the file cannot be read ({error.strerror})"
        raise InputError(cause, "Check the path", file=path) from None
    yield from _Unpacking(source).open(source)


def one_source(path: str | Path) -> Source:
    sources = list(unpack(Path(path)))
    if len(sources) != 1:
        raise InputError(f"the archive holds {len(sources)} files", "Give one table", file=path)
    return sources[0]
