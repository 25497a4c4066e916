import re

import pytest

import regional
from regional.cli import COMMANDS
from regional.cli.console import speaking, warn
from regional.language import translator
from regional.messages import joined
from regional.notices import products as products_notices
from regional.workflow import steps
from tests.conftest import HOSTILE
from tests.portuguese import english_in

POINT = ("--lat", -27, "--lon", -53)
PT = ("--language", "pt")


@pytest.mark.parametrize("command", [[], *([command.__name__] for command in COMMANDS)], ids=str)
def test_help_is_in_portuguese(cli, command):
    translator("pt").untranslated.clear()
    done = cli(*command, "--help", *PT)
    assert (done.status, translator("pt").untranslated) == (0, set())
    assert done.out.startswith("Uso: regional")
    assert "--language <en|pt>" in done.out
    for word in (
        "Options",
        "OPTIONS",
        "Arguments",
        "default",
        "required",
        "<float",
        "<str",
        " the ",
    ):
        assert word not in done.out


def test_the_option_works_anywhere_and_overrules_the_system(cli, monkeypatch):
    assert cli(*PT, "idf", "--help").out == cli("idf", "--language=pt", "--help").out
    assert cli("idf", "--help").out.startswith("Usage:")
    monkeypatch.setenv("LANGUAGE", "pt_BR")
    assert cli("idf", "--help").out.startswith("Uso:")
    assert cli("idf", "--help", "--language", "en").out.startswith("Usage:")
    assert (cli().status, cli().err[:4]) == (2, "Uso:")


@pytest.mark.parametrize(
    ("words", "error"),
    [
        ("idf", "Falta o argumento 'PASTA'."),
        ("memo x", "Falta a opção '--out' / '-o'."),
        ("fit x", "Falta a opção '--out' / '-o'."),
        ("idf x --elevation 2,5", "informe um número com ponto decimal, como -27.5."),
        ("idf x --segments a", "informe um número inteiro."),
        ("idf x --segments 7", "Valor inválido para '--segments': informe 3 ou menos."),
        ("idf x --segments 0", "informe 1 ou mais."),
        ("idf x --format z", "'z' não está entre 'table', 'csv', 'csv-br', 'json'."),
        ("idf x --lat", "A opção '--lat' exige um valor."),
        ("idf x --equation=1", "A opção '--equation' não aceita valor."),
        ("idf x y", "Argumentos inesperados: y"),
        ("idf x --segment 1", "Não existe a opção --segment. Você quis dizer --segments?"),
        ("idf x --zzz", "Não existe a opção --zzz."),
        ("idff", "Não existe o comando 'idff'. Você quis dizer 'idf'?"),
        ("zzz", "Não existe o comando 'zzz'."),
        ("idf x --lat 1", "ou --points, ou --area."),
    ],
)
def test_errors_are_in_portuguese(cli, words, error):
    done = cli(*PT, *words.split())
    assert (done.status, done.out) == (2, "")
    assert done.err.splitlines()[-1].startswith("Erro: ")
    assert done.err.rstrip().endswith(error)


def test_an_unknown_language_is_refused(cli):
    done = cli("idf", "x", "--language", "fr")
    assert (done.status, "'fr' is not one of 'en', 'pt'" in done.err) == (2, True)


QUERIES = [
    ("idf", *POINT, "--return-periods", "2.5,1000"),
    ("idf", *POINT, "--equation"),
    ("storm", *POINT, "--duration", "1h", "--return-period", 1000),
    ("lookup", *POINT, "--depth", 900.5, "--duration", "1day", "--life", 30),
]


@pytest.mark.parametrize("query", QUERIES, ids=lambda query: query[0])
def test_tables_follow_the_language_and_csv_and_json_do_not(cli, results, query):
    words = (query[0], results, *query[1:])
    for format in ("csv", "csv-br", "json"):
        assert cli(*words, "--format", format, *PT).out == cli(*words, "--format", format).out
    translator("pt").untranslated.clear()
    done = cli(*words, *PT)
    assert done.out != cli(*words).out
    assert translator("pt").untranslated == set()
    without_names = re.sub(r"Gauge \w+", "", (done.out + done.err).replace(HOSTILE[0], ""))
    assert english_in(without_names) == set()


def test_a_printed_depth_has_a_decimal_comma(cli, results):
    depth = regional.Atlas.open(results).idf(-27, -53, None, "1day", 10)["depth_mm"].item()
    done = cli("idf", results, *POINT, "--durations", "1day", "--return-periods", 10, *PT)
    assert f"1\u00a0dia {depth:.1f} (".replace(".", ",") in done.out


@pytest.mark.parametrize(("words", "pages"), [((), "en"), (PT, "pt")])
def test_only_the_option_overrules_a_studys_language(
    cli, results, monkeypatch, tmp_path, words, pages
):
    asked = []
    monkeypatch.setattr(steps, "_write_pages", lambda *arguments: asked.append(arguments[-1]))
    monkeypatch.setenv("LANGUAGE", "pt")
    regional.Atlas.open(results).save(tmp_path)
    assert "Abra " in cli("report", tmp_path, *words).out
    assert asked == [pages]


def test_notices_that_only_inform_are_notes(capsys):
    note, warning = (
        products_notices.WEISS_FACTORS_APPLIED(),
        products_notices.MAXIMA_WITH_REMARKS(count=2),
    )
    with speaking("en"):
        warn([joined([note, warning], " "), "", warning])
    assert capsys.readouterr().err.splitlines() == [f"Warning: {warning}", f"Note: {note}"]


def test_storm_patterns_are_checked_where_they_are_registered(cli, results):
    done = cli("storm", results, *POINT, "--duration", "1h", "--return-period", 5, "--pattern", "z")
    assert (done.status, "alternating, chicago" in done.err) == (2, True)
