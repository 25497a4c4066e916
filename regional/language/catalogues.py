"""Finds and reads the gettext catalogues."""

from __future__ import annotations

from pathlib import Path

ENGLISH = "en"  # the language of the source code, which needs no catalogue
LANGUAGES = (ENGLISH, "pt")

# Contexts (msgctxt) keep these texts apart from the rest.
COLUMN = "column"  # the name of a column of a printed table
EXAMPLE = "example"  # the name or source of a bundled example, or a study's default name

Key = tuple[str | None, str]  # the context, if any, and the English template

_LOCALE = Path(__file__).resolve().parents[1] / "locale"


def catalogue_files(language: str) -> list[Path]:
    """Every .po file of a language."""
    return sorted((_LOCALE / language / "LC_MESSAGES").glob("*.po"))


def read_translations(language: str) -> dict[Key, str]:
    """The finished entries of all the language's catalogues."""
    # Imported late, so that help in English does not wait for it.
    from babel.messages.pofile import read_po

    translations: dict[Key, str] = {}
    for path in catalogue_files(language):
        with path.open("rb") as file:
            for entry in read_po(file):
                if entry.id and entry.string and not entry.fuzzy:
                    translations[entry.context, str(entry.id)] = str(entry.string)
    return translations
