"""Search must never answer for another place than the one that was meant."""

from urllib.parse import parse_qs, urlsplit

import pytest

from regional import InputError
from regional.geography.coordinates import from_projected, parse_position
from regional.geography.towns import find_town, towns
from tests.browser import search

pytestmark = pytest.mark.slow

FIND = """async (texts) => {
  const { find } = await import("explorer/search/find.js");
  return texts.map((text) => {
    const { entry } = find(text);
    return entry ? [entry.lat, entry.lon] : null;
  });
}"""


@pytest.fixture
def page(kept_page):
    return kept_page


def address(page):
    return {name: values[0] for name, values in parse_qs(urlsplit(page.url).fragment).items()}


def test_enter_gives_the_right_place(page):
    for text, heading, position in [
        ("Santa Rosa, RS", "Santa Rosa, RS", (-27.87, -54.48)),
        ("Pelotas", "Pelotas, RS", (-31.77, -52.34)),
        ("criciuma", "Criciúma, SC", (-28.68, -49.37)),
        ("26°55'10\"S 49°03'58\"W", "0.0 km from Blumenau, SC", (-26.9194, -49.0661)),
    ]:
        search(page, text)
        assert page.inner_text("#place") == heading
        kept = address(page)
        assert (float(kept["lat"]), float(kept["lon"])) == pytest.approx(position, abs=0.02)
        assert page.is_visible("#design-depth")


def test_a_shared_or_partial_name_asks_and_takes_the_last_answer_away(page):
    search(page, "Pelotas")
    search(page, "Bom Jesus")
    assert "Choose one" in page.inner_text("#search-message")
    assert page.is_hidden("#answer")
    choices = page.locator("#choices li").all_inner_texts()
    assert {choice.split("\n")[0] for choice in choices[:2]} == {"Bom Jesus, RS", "Bom Jesus, SC"}
    assert "outside the study area" in choices[2]
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    assert page.inner_text("#place") == choices[0].split("\n")[0]

    search(page, "Caxias do")
    assert page.is_hidden("#answer")
    page.click("#choices li:has-text('Caxias do Sul, RS')")
    assert page.inner_text("#place") == "Caxias do Sul, RS"


def test_a_gauge_is_marked_and_its_name_alone_never_answers(page):
    page.fill("#query", "itoupava")
    assert "Gauge" in page.inner_text("#choices li")
    search(page, "Itoupava Central")
    assert page.is_hidden("#answer")
    search(page, "02649010")
    assert page.inner_text("#place") == "Gauge ITOUPAVA CENTRAL (02649010)"


def test_a_lost_sign_asks_and_a_far_town_gets_no_number(page):
    search(page, "26.92, 49.07")
    assert page.inner_text("#choices li").startswith("-26.9200°, -49.0700°")
    search(page, "Manaus")
    assert "no number" in page.inner_text("#beyond")
    assert page.is_hidden("#design-depth")
    search(page, "Curitiba")
    assert page.is_visible("#outside")


def test_towns_are_found_as_on_the_command_line(page):
    some = towns().query("country == 'BR'").sample(60, random_state=0)
    texts = [*some["name"].str.upper(), *some["name"] + "/" + some["state"]]
    texts += [
        "Blumenau SC",
        "Blumenau - Santa Catarina",
        "Santa Maria",
        "Rivera, Uruguay",
        "Pelotas, PE",
    ]
    texts += ["Santa Rosa", "Santa Rosa, Corrientes, Argentina", "Pelota", "", "(", "São José"]

    def expected(text):
        try:
            town = find_town(text, ["BR"])
        except InputError:
            return None
        return [town.lat, town.lon]

    found = page.evaluate(FIND, texts)
    assert dict(zip(texts, found, strict=True)) == {text: expected(text) for text in texts}


def test_coordinates_are_read_as_on_the_command_line(page):
    texts = [
        "-26.925, -49.5", "-26.925,-49.5", "-26,925; -49,5", "-26,925, -49,5", "(-26.925 -49.5)",
        "26°55'30\"S 49°30'00\"W", "26°55'30\"S49°30'O", "W 49 30 S 26 55 30",
        "26º55’30” sul 49º30’ oeste", "−26,925° / −49,5°", "-26:55:30,0 -49:30", "26°55,5'S 49.5W",
        "26° 55' 30'' S, 49° 30' W", "-27 310", "-26 55 30 -49 30 00",
    ]  # fmt: skip
    assert page.evaluate(FIND, texts) == [list(parse_position(text)) for text in texts]
    wrong = ["26°61'S 49°W", "-26 N, -49", "-95, -49", "-26,9,49", "-26.919.400 -49", "-27"]
    assert page.evaluate(FIND, wrong) == [None] * len(wrong)


def test_utm_is_read_as_on_the_command_line(page):
    for text, crs, degrees in [
        ("692015 7020997 22S", "22S", 1e-7),
        ("UTM 22S 692.015; 7.020.997", "22S", 1e-7),
        ("692015,0 mE 7020997,0 mN EPSG:31982", "EPSG:31982", 1e-6),
        ("692015, 7020997, EPSG:29192", "EPSG:29192", 5e-5),  # SAD69 lies some 60 m away
    ]:
        (found,) = page.evaluate(FIND, [text])
        assert found == pytest.approx(from_projected(692015, 7020997, crs), abs=degrees), text
    for text, said in [("692015 7020997", "Add the UTM zone"), ("1 2 EPSG:5880", "UTM systems")]:
        search(page, text)
        assert said in page.inner_text("#search-message")


def test_the_address_brings_the_answer_back(page, opened, south_file):
    search(page, "Lages")
    page.fill("#duration", "45 min")
    page.keyboard.press("Tab")
    again = opened(south_file, "#" + urlsplit(page.get_attribute("#link", "href")).fragment)
    assert again.inner_text("#place") == "Lages, SC"
    assert again.inner_text("#headline") == page.inner_text("#headline")
    assert "45" in again.inner_text("#headline")
