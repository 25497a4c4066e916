import re
from xml.etree import ElementTree

import numpy as np
import pytest

from regional.idf.areal import FORMULAS, areal_factor
from regional.idf.equation import Segment
from regional.idf.forms import FORMS
from regional.report.document.formulas import as_mathml, as_office_math, parse

FUNCTIONS = {"ln": "np.log", "log": "np.log10", "exp": "np.exp", "min": "min", "max": "max"}


def as_python(row):
    """The typeset formula as a reader takes it: factors side by side are multiplied."""
    text, before = "", None
    for node in row:
        parts = [f"({as_python(part)})" for part in node.parts]
        own = {"group": "".join, "power": "**".join, "fraction": "/".join}.get(node.kind)
        word = own(parts) if own else FUNCTIONS.get(node.text, node.text)
        if before == "function":
            word = word if node.kind == "group" else f"({word})"
        elif before not in (None, "sign") and node.kind != "sign":
            word = f"*{word}"
        text, before = text + word, node.kind
    return text.replace("−", "-").replace(";", ",").replace("·", "*")


def evaluated(lines, **values):
    for line in reversed(lines.splitlines()):
        exec(as_python(parse(line)), {"np": np}, values)
    return values


@pytest.mark.parametrize("form", ["power", "shifted", "log", "talbot", "koutsoyiannis"])
@pytest.mark.parametrize("sign", [1, -1])
def test_a_typeset_equation_gives_the_equation_s_intensity(form, sign):
    names = FORMS[form].parameters
    numbers = [900, *(sign * np.array([0.25, 0.5, 0.75, 1.25]))]
    segment = Segment(form, dict(zip(names, numbers, strict=False)), (5, 1440))
    assert evaluated(str(segment), t=90, T=25)["i"] == pytest.approx(segment.intensity(90, 25))


@pytest.mark.parametrize("name", FORMULAS)
def test_a_typeset_areal_formula_is_the_one_that_is_computed(name):
    shown = evaluated(FORMULAS[name].text, A=300, t=150, T=50)["f"]
    assert shown == pytest.approx(areal_factor(300, 150, 50, name))


@pytest.mark.parametrize("write", [as_mathml, as_office_math])
def test_both_markups_keep_every_figure(write):
    text = "i = 1082,66 T^-0,17576 / (t + 16,278)^0,78339"
    shown = " ".join(ElementTree.fromstring(write(text)).itertext())
    assert re.findall(r"−?[\d,]+", shown) == ["1082,66", "−0,17576", "16,278", "0,78339"]
