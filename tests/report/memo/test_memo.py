import io
import re
import shlex
import zipfile
from html import unescape

import docx
import pandas as pd
import pytest

import regional
from regional.language import translator
from regional.notices import places as places_notices
from regional.report.memo.wording import in_plain_words
from tests.conftest import HOSTILE
from tests.portuguese import english_in

ATLAS = "southern-brazil"
WHERE = ("--place", "Blumenau, SC", "--area-km2", 120, "--year", 2070, "--scenario", "ssp2-4.5")
DESIGN = ("--return-period", 25, "--duration", "2h")


def docx_text(path):
    """All the text, with that of the equations, a paragraph to a line."""
    xml = zipfile.ZipFile(path).read("word/document.xml").decode()
    return unescape(re.sub("<[^>]+>", "", re.sub("</w:p>|<w:br/>|</m:r>", "\n", xml)))


def prose(path):
    """The text without the command and the titles of the works cited."""
    document = docx.Document(path)
    cells = [cell.text for table in document.tables for row in table.rows for cell in row.cells]
    own = [p.text for p in document.paragraphs if p.style.name not in ("Command", "Reference")]
    return "\n".join([*own, *cells])


def assert_no_internal_names(text):
    assert not re.findall(r"--\w+|[a-z]_[a-z]\w+|\w+:lmoments|\dday|\bnan\b|\bNone\b", text)
    defined = set(re.findall(r"\b([A-Z][A-Z ]+): ", text))
    used = set(re.findall(r"\b(?:ANA|CETESB|CPRM|CREA|DNIT|GEV|IDF|INMET|NRCS|SSP|UTM|WGS)", text))
    assert used <= defined


def test_the_memorandum_has_the_numbers_of_the_other_commands(cli, tmp_path):
    cli("memo", ATLAS, *WHERE, *DESIGN, "--out", out := tmp_path / "m.docx")
    text = docx_text(out)
    table = pd.read_csv(io.StringIO(cli("idf", ATLAS, *WHERE, "--format", "csv").out))
    row = table.query("duration == '2h' and return_period == 25").iloc[0]
    assert (
        f"{row.depth_mm:.1f} mm (90 % interval: {row.lower_mm:.1f} to {row.upper_mm:.1f} mm)"
        in text
    )
    assert f"areal factor {row.areal_factor:.3f}" in text
    assert f"climate factor {row.climate_factor:.3f}" in text
    printed = re.search("i = .*", cli("idf", ATLAS, *WHERE, "--equation").out)[0]
    for coefficient in re.findall(r"\d+\.\d+", printed):
        assert f"\n{coefficient}\n" in text
    for said in (
        "table governs",
        "Leclerc, G.",
        "26°55′10″ S",
        "SIRGAS 2000",
        "Signature",
        regional.__version__,
    ):
        assert said in text
    document = docx.Document(out)
    assert len(document.inline_shapes) == 3
    assert (
        round(document.sections[0].page_width.mm),
        round(document.sections[0].page_height.mm),
    ) == (210, 297)
    assert_no_internal_names(prose(out))


def test_its_own_command_gives_the_same_portuguese_memorandum(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    out = tmp_path / "memória final.docx"
    where = ("--lat", "26°55'10\"S", "--lon", "-49,0661")
    cli(
        "memo",
        ATLAS,
        *where,
        "--return-period",
        500,
        "--pattern",
        "huff",
        "--language",
        "pt",
        "--out",
        out,
    )
    first = docx_text(out)
    assert not english_in(prose(out))
    assert_no_internal_names(prose(out))
    assert "500 anos" in first and "de 2 a 100 anos" in first
    out.unlink()
    cli(*shlex.split(re.search("^regional (memo .*)", first, re.M)[1]))
    assert docx_text(out) == first


def test_a_user_s_text_stays_text(atlas, tmp_path):
    title = f"{HOSTILE[0]} {{name}} $x^$ \x0b"
    page = regional.write_memorandum(atlas, (-26, -52), tmp_path / "m.html", 10, "1h", title=title)
    assert "<script" not in page.read_text("utf-8")
    assert "<mfrac>" in page.read_text("utf-8") and "size: A4" in page.read_text("utf-8")
    word = regional.write_memorandum(
        atlas, (-26, -52), tmp_path / "m.docx", 10, "1day", title=title
    )
    assert title[:-1] in docx_text(word)
    assert "outside the equation's range" in docx_text(word)


def test_an_edited_memorandum_is_not_replaced(cli, tmp_path):
    edited = docx.Document()
    edited.core_properties.last_modified_by = "an engineer"
    edited.save(out := tmp_path / "m.docx")
    before = out.read_bytes()
    assert "other work" in cli("memo", ATLAS, *WHERE, *DESIGN, "--out", out).err
    assert out.read_bytes() == before


@pytest.mark.parametrize(
    ("words", "said"),
    [(("--out", "m.docx"), "return period is missing"), ((*DESIGN, "--out", "m.pdf"), ".docx")],
)
def test_what_cannot_be_written_is_refused(cli, tmp_path, monkeypatch, words, said):
    monkeypatch.chdir(tmp_path)
    assert said in cli("memo", ATLAS, *WHERE, *words).err
    assert not list(tmp_path.iterdir())


def test_a_remedy_that_names_an_option_is_left_out():
    plain = in_plain_words(places_notices.POLYGON_AS_POINT(km2=10), translator("en"))
    assert plain.endswith("with no areal reduction.")


def test_the_method_that_is_described_is_the_atlas_s_own(tmp_path):
    study = regional.load_study(regional.example_folder("cariri") / "study.toml")
    atlas = regional.fit(study.changed(index={"method": "idw"}))
    text = regional.write_memorandum(atlas, "Crato", tmp_path / "m.html", 10).read_text("utf-8")
    assert "by inverse distance" in text and "kriging" not in text
    assert "has not been measured" in text
