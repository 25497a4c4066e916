"""Brings the catalogues in line with the code: `python -m scripts.translations`.

New texts are added to regional.po with an empty msgstr for you to fill in, and entries whose text
is no longer used are removed.
"""

from __future__ import annotations

from pathlib import Path

from babel.messages import Catalog
from babel.messages.pofile import read_po, write_po

from regional.language.catalogues import ENGLISH, LANGUAGES, Key, catalogue_files
from scripts.texts import all_texts, assembled_texts

MAIN_CATALOGUE = "regional.po"

# Babel's own header has a date, which would change with every update.
_HEADER = r"""# `python -m scripts.translations` adds and removes entries.
msgid ""
msgstr ""
"Language: {language}\n"
"MIME-Version: 1.0\n"
"Content-Type: text/plain; charset=utf-8\n"
"Content-Transfer-Encoding: 8bit\n"

"""


def read(path: Path) -> Catalog:
    with path.open("rb") as file:
        return read_po(file)


def write(catalogue: Catalog, path: Path) -> None:
    for entry in catalogue:
        entry.flags.discard("python-format")  # Babel takes "90 % of" for a % format
    with path.open("wb") as file:
        file.write(_HEADER.format(language=path.parents[1].name).encode())
        write_po(file, catalogue, width=100, no_location=True, omit_header=True, sort_output=True)


def keys(catalogue: Catalog) -> set[Key]:
    return {(entry.context, str(entry.id)) for entry in catalogue if entry.id}


def update(paths: list[Path], texts: dict[Key, str]) -> list[Key]:
    """Add and remove entries of one language's catalogues. Returns the texts to translate."""
    catalogues = {path: read(path) for path in paths}
    new = set(texts).difference(*map(keys, catalogues.values()))
    empty = []
    for path, catalogue in catalogues.items():
        before = keys(catalogue)
        for context, text in before - set(texts):
            catalogue.delete(text, context)
        if path.name == MAIN_CATALOGUE:
            for context, text in new:
                catalogue.add(text, "", context=context)
        if keys(catalogue) != before:
            write(catalogue, path)
        empty += [(e.context, str(e.id)) for e in catalogue if e.id and not e.string]
    return empty


def main() -> None:
    texts = all_texts()
    for language in LANGUAGES:
        if language != ENGLISH:
            for key in update(catalogue_files(language), texts):
                print(f"To translate into {language}, from {texts[key]}: {key[1]}")
    for text in assembled_texts():
        print(f"To write with message(), at {text}")


if __name__ == "__main__":
    main()
