import ast
import re
from pathlib import Path

import pytest

import regional
from regional.language import translator

PACKAGE = Path(regional.__file__).parent


def marked_texts():
    """Every text passed to `notice` or `_`, with {} for its values."""
    for path in PACKAGE.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("notice", "_"):
                text = node.args[0]
                if isinstance(text, ast.Constant):
                    yield text.value
                elif isinstance(text, ast.JoinedStr):
                    yield "".join(
                        p.value if isinstance(p, ast.Constant) else "{}" for p in text.values
                    )
    for path in PACKAGE.rglob("*.html"):
        yield from (
            found[1] for found in re.findall(r"""\b_\((["'])(.*?)\1\)""", path.read_text("utf-8"))
        )


def test_every_marked_text_has_a_portuguese_translation():
    marked = set(marked_texts())
    assert len(marked) > 200
    assert not marked - set(translator("pt").texts)


def test_translations_keep_their_values():
    for english, portuguese in translator("pt").texts.items():
        assert english.count("{}") == portuguese.count("{}"), english


@pytest.mark.parametrize(
    ("english", "portuguese"),
    [
        ("the depth is 0.04 times the gauge's median", "a altura é 0,04 vezes a mediana do posto"),
        (
            "Region 2: Discordancy needs 5 gauges, and there are 3.",
            "Região 2: A discordância exige 5 postos, e há 3.",
        ),
        ("a user's own words", "a user's own words"),
    ],
)
def test_stored_sentences_are_translated_with_their_values(english, portuguese):
    assert translator("pt")(english) == portuguese
    assert translator("en")(english) == english
