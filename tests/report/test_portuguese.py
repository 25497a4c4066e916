import json
import re
import shutil

import pytest
from matplotlib.figure import Figure
from matplotlib.text import Text
from PIL import Image

from regional import workflow
from regional.language import translator
from tests.conftest import HOSTILE
from tests.portuguese import english_in, page_text
from tests.synthetic import daily_rain, hidroweb

pytestmark = pytest.mark.slow


@pytest.fixture
def untranslated():
    translator("pt").untranslated.clear()
    return translator("pt").untranslated


@pytest.fixture
def plotted(monkeypatch):
    """The texts of every figure that is saved. A blank picture stands in, to save time."""
    texts = []

    def save(figure, target, **options):
        texts.extend(text.get_text() for text in figure.findobj(Text))
        if options.get("format") == "tiff":
            Image.new("RGB", (30, 30)).save(target, "tiff")

    monkeypatch.setattr(Figure, "savefig", save)
    return texts


def test_the_search_for_english_finds_it(results):
    assert {"gauges", "summary", "growth"} <= english_in(page_text(results / "report.html"))
    assert english_in("Em 1day a estimativa perde para nearest") == {"day", "nearest"}


def test_report_explorer_and_plots_hold_no_english(results, tmp_path, untranslated, plotted):
    shutil.copy(results / "atlas.nc", tmp_path)
    workflow.update(tmp_path, "report", "pt")
    explorer = (tmp_path / "explorer.html").read_text("utf-8")
    data = json.loads(re.search(r'type="application/json">(.*?)</script>', explorer, re.S)[1])
    texts = [page_text(tmp_path / page) for page in ("report.html", "explorer.html")]
    texts += [*plotted, *data["words"]["pt"].values()]
    assert "Quantil adimensional" in plotted
    assert untranslated == set()
    without_users_names = re.sub(rf"Gauge \d+|{re.escape(HOSTILE[0])}", "", "\n".join(texts))
    assert english_in(without_users_names) == set()
    for name in ("places_idf.csv", "places_equations.csv", "koutsoyiannis.csv"):
        assert (tmp_path / name).read_bytes() == (results / name).read_bytes()


def test_a_gauge_report_holds_no_english(cli, results, tmp_path, untranslated, plotted):
    rain = daily_rain()
    rain["1985-03":"1985-09"] = float("nan")
    rain["1990-05-01"] = 700
    (tmp_path / "chuvas.csv").write_text(hidroweb(rain), "latin-1")
    point = ("--lat", -27, "--lon", -53)
    words = ("site", tmp_path / "chuvas.csv", "--atlas", results, *point, "--out", tmp_path / "o")
    done = cli(*words, "--language", "pt")
    page = page_text(tmp_path / "o/report.html")
    page = re.sub(rf"Gauge \d+|{re.escape(HOSTILE[0])}", "", page)  # the neighbours' own names
    assert "O atlas neste posto" in page
    assert untranslated == set()
    assert english_in("\n".join([page, done.out, done.err, *plotted])) == set()
