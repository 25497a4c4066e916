import ctypes
import sys
from string import Formatter
from types import SimpleNamespace

import pytest

from regional.errors import InputError, suggest
from regional.language import Translator, system_language, translator
from regional.language.catalogues import catalogue_files, read_translations
from regional.language.system import VARIABLES
from regional.messages import joined, message
from regional.notices import products as products_notices
from regional.notices import site as site_notices
from scripts import texts, translations


@pytest.fixture(scope="module")
def used():
    return texts.all_texts()


def none_of(faults):
    assert not faults, "\n".join(["Run `python -m scripts.translations`.", *faults])


def fields(template):
    return {part[1:] for part in Formatter().parse(template) if part[1] is not None}


def test_every_text_has_a_portuguese_entry(used):
    known = read_translations("pt")
    none_of([f"{place}: {key[1]}" for key, place in used.items() if key not in known])


def test_no_entry_is_stale(used):
    stale = []
    for path in catalogue_files("pt"):
        unused = translations.keys(translations.read(path)) - set(used)
        stale += [f"{path.name}: {text}" for context, text in unused]
    none_of(stale)


def test_entries_keep_their_fields():
    entries = read_translations("pt").items()
    none_of([key[1] for key, portuguese in entries if fields(key[1]) != fields(portuguese)])


def test_no_text_is_assembled_from_pieces():
    none_of(texts.assembled_texts())


def test_texts_are_found_through_variables_and_choices(tmp_path, monkeypatch):
    (tmp_path / "a.py").write_text(
        'REMEDY = "Mend it"\n'
        "def check(x):\n"
        '    cause = f"{x} is odd"\n'
        "    InputError(cause, REMEDY)\n"
        '    InputError("low" if x else message("{x} is high", x=x), place="line " + x)\n'
        '    track([], "Counting")\n'
    )
    monkeypatch.setattr(texts, "PACKAGE", tmp_path)
    found = {text for (context, text), place in texts.all_texts().items() if "a.py" in place}
    assert found == {"Mend it", "low", "{x} is high", "Counting"}
    assert [line.split(": ")[1] for line in texts.assembled_texts()] == [
        "f'{x} is odd'",
        "'line ' + x",
    ]


def test_updating_adds_removes_and_keeps_entries(tmp_path):
    path = tmp_path / "pt/LC_MESSAGES/regional.po"
    path.parent.mkdir(parents=True)
    path.write_text('msgid "old"\nmsgstr "velho"\n\nmsgid "kept"\nmsgstr "mantido"\n')
    assert translations.update([path], {(None, "kept"): "", (None, "new"): ""}) == [(None, "new")]
    entries = {entry.id: entry.string for entry in translations.read(path) if entry.id}
    assert entries == {"kept": "mantido", "new": ""}


def test_a_notice_is_translated_with_its_numbers_and_remedy():
    notice = products_notices.GRID_WITHOUT_MAXIMA(percent=12.5)
    assert translator("en")(notice) == notice
    assert translator("pt")(notice) == (
        "Em todos os anos da grade faltam mais de 12,5 % dos passos, e por isso não há máximas. "
        "Aumente --max-missing, ou informe mais arquivos."
    )


def test_nested_messages_are_translated_and_users_text_is_not():
    text = joined([message("Duration"), "Duration", "1.5", 1.5, "{x}"], "; ")
    assert translator("pt")(text) == "Duração; Duration; 1.5; 1,5; {x}"
    assert translator("pt").study_text("Duration") == "Duration"
    assert translator("pt").study_text("Brazil") == "Brasil"


def test_an_error_is_translated_whole():
    error = InputError("the atlas has not been validated", suggest("wrad", ["ward"]), file="Year")
    assert translator("pt")(error.message) == (
        "Year: o atlas não foi validado. Você quis dizer 'ward'?"
    )


def test_a_text_without_an_entry_stays_english_and_is_recorded():
    _ = Translator("pt")
    assert _(message("{count:,} odd things", count=12000)) == "12.000 odd things"
    assert _.untranslated == {"{count:,} odd things"}


def test_stored_words_and_durations_get_labels():
    assert translator("pt").label("scaled+isozones") == "interpolada+isozonas"
    chosen = site_notices.CHOSEN_IN_SETTINGS(candidate="gumbel:likelihood")
    assert "gumbel:verossimilhança" in translator("pt")(chosen)
    assert translator("pt").formula("GAMLSS logistic: 0.9, y") == "GAMLSS logística: 0,9; y"
    assert translator("en").label("idw") == "inverse distance"
    assert translator("pt").duration("1.5h, 2day") == "1,5\u00a0h, 2\u00a0dias"


@pytest.fixture
def no_locale(monkeypatch):
    for name in VARIABLES:
        monkeypatch.delenv(name, raising=False)


@pytest.mark.parametrize(
    ("variables", "language"),
    [
        ({"LANG": "pt_BR.UTF-8"}, "pt"),
        ({"LANG": "pt_BR.UTF-8", "LC_ALL": "C"}, "en"),
        ({"LANG": "en_US", "LC_MESSAGES": "pt_PT"}, "pt"),
        ({"LANG": "en_US", "LANGUAGE": "es:pt_BR:en"}, "pt"),
        ({"LANG": "fr_FR"}, "en"),
    ],
)
def test_the_system_language_follows_gettexts_order(no_locale, monkeypatch, variables, language):
    for name, value in variables.items():
        monkeypatch.setenv(name, value)
    assert system_language() == language


@pytest.mark.parametrize(("identifier", "language"), [(0x0416, "pt"), (0x0409, "en")])
def test_windows_gives_the_language_of_its_interface(no_locale, monkeypatch, identifier, language):
    kernel = SimpleNamespace(GetUserDefaultUILanguage=lambda: identifier)
    monkeypatch.setattr(ctypes, "windll", SimpleNamespace(kernel32=kernel), raising=False)
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "win32")
        found = system_language()
    assert found == language
