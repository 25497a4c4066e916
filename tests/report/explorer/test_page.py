"""The page as a reader uses it."""

import io
import re
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pandas as pd
import pytest
from PIL import Image

import regional
from regional import InputError
from tests.browser import download, enter, search
from tests.conftest import HOSTILE
from tests.portuguese import english_in
from tests.synthetic import World, study

pytestmark = pytest.mark.slow

PHONE = {"viewport": {"width": 380, "height": 700}, "has_touch": True, "is_mobile": True}


def on_map(page, expression):
    """Evaluate an expression of `map` and `marks`."""
    module = 'await import("explorer/main.js")'
    return page.evaluate(
        f"async () => {{ const {{ map, marks }} = ({module}).atlasMap; return {expression}; }}"
    )


def click_at(page, x, y):
    box = page.locator("#map").bounding_box()
    page.mouse.click(box["x"] + 1 + x, box["y"] + 1 + y)


def test_the_engineers_job_gives_the_command_lines_files(page, cli):
    search(page, "Blumenau")
    enter(page, duration="2 h", period="30", area="120,5", year=2050, scenario="ssp2-4.5")
    asked = ["southern-brazil", "--place", "Blumenau", "--area-km2", 120.5, "--format", "csv"]
    asked += ["--year", 2050, "--scenario", "ssp2-4.5"]
    found = pd.read_csv(download(page, "#download"))
    printed = cli("idf", *asked, "--return-periods", "2,5,10,25,30,50,100").out
    expected = pd.read_csv(io.StringIO(printed))
    same = [name for name in found if name not in ("point", "note")]
    pd.testing.assert_frame_equal(found[same], expected[same], check_dtype=False, atol=0.0011)
    (depth,) = expected.query("duration == '2h' and return_period == 30")["depth_mm"]
    assert page.inner_text("#design-depth") == f"{depth:.1f} mm"
    assert page.inner_text("#table .asked span") == f"{depth:.1f}"

    enter(page, pattern="chicago", step="10min", peak=40)
    storm = ["--duration", "2h", "--return-period", 30, "--pattern", "chicago", "--step", "10min"]
    expected = pd.read_csv(io.StringIO(cli("storm", *asked, *storm, "--peak", 0.4).out))
    found = pd.read_csv(download(page, "#download-storm"))
    pd.testing.assert_frame_equal(found, expected[list(found)], check_dtype=False, atol=0.013)
    assert page.locator("#storm-chart rect").count() == 12
    assert download(page, "#download-swmm").read_text().startswith(";Rain format VOLUME")


def test_each_row_shows_its_gauges_and_warnings(page, south):
    search(page, "-29.7, -57.6")
    expected = south.idf(-29.7, -57.6, durations="10min", return_periods=100).iloc[0]
    row = page.locator("#table tbody tr").nth(1).locator("td")
    assert row.nth(7).inner_text().startswith(f"{expected['nearest_gauge_km']:.0f} km")
    assert row.nth(8).inner_text() == str(expected["station_years"])
    assert expected["note"]
    for notice in expected["note"].values.values():
        if notice.code != "today_is_wetter":  # its figure is the largest in the table
            assert notice in row.nth(5).get_attribute("title")
            assert notice in page.inner_text("#table-notes")


def test_a_wrong_question_says_why_and_shows_no_number(page):
    search(page, "Pelotas")
    for field, wrong, right, said in [
        ("duration", "60", "1h", "not a duration"),
        ("duration", "0.5min", "1h", "do not reach"),
        ("period", "1", "10", "from 1.01"),
        ("period", "1.000", "10", "two ways"),
        ("area", "-3", "", "above 0"),
        ("year", "2090", "", "Choose a scenario"),
        ("year", "50", "", "from 1850"),
        ("scenario", "ssp2-4.5", "", "needs a year"),
    ]:
        enter(page, **{field: wrong})
        assert said in page.inner_text("#refusal")
        assert page.is_hidden("#design-depth")
        enter(page, **{field: right})
        assert page.is_visible("#design-depth")
    enter(page, step="25min")
    assert "whole blocks" in page.inner_text("#storm-refusal")
    assert page.is_hidden("#download-storm")


def test_the_map_pans_zooms_and_answers_by_mouse_and_keyboard(page):
    names = "marks.named.map((town) => town.entry.name)"
    at_first = on_map(page, names)
    assert "Porto Alegre" in at_first
    spot = on_map(page, "map.latLngToContainerPoint([-30.6, -55])")
    click_at(page, spot["x"], spot["y"])
    lat, lon = map(float, re.findall(r"-[\d.]+", page.inner_text("#about")))
    assert (lat, lon) == pytest.approx((-30.6, -55), abs=0.05)
    assert " km from " in page.inner_text("#place")

    page.focus("#map")
    zoom = on_map(page, "map.getZoom()")
    on_map(page, "void map.on('moveend', () => { window.moves = (window.moves ?? 0) + 1; })")
    for moves, key in enumerate(("+", "ArrowUp"), 1):
        page.keyboard.press(key)
        page.wait_for_function(f"window.moves >= {moves}")
    assert on_map(page, "map.getZoom()") == zoom + 1
    assert len(set(on_map(page, names)) - set(at_first)) > 10
    before = page.url
    on_map(page, "void Object.assign(marks, { named: [], openable: [] })")
    page.keyboard.press("Enter")
    assert page.url != before


def test_the_colour_at_a_place_is_that_of_its_depth_in_the_legend(page, south):
    page.uncheck("#show-gauges")
    page.add_style_tag(content=".leaflet-marks-pane, .leaflet-lines-pane { display: none }")
    breaks = [float(text) for text in page.locator("#legend-scale span").all_inner_texts()]
    swatches = page.locator("#legend-scale div").evaluate_all(
        "(all) => all.map((one) => one.style.borderColor.match(/\\d+/g).map(Number))"
    )
    picture, classes = Image.open(io.BytesIO(page.locator("#map").screenshot())), []
    for lat, lon in [(-29.9, -56.2), (-27.4, -50.0), (-32.5, -52.9)]:
        spot = on_map(page, f"map.latLngToContainerPoint([{lat}, {lon}])")
        classes.append(swatches.index(list(picture.getpixel((spot["x"], spot["y"]))[:3])))
        depth = south.depths(lat, lon, None, "1day", [10]).depth.item()
        ends = [0, *breaks, 1000]
        assert ends[classes[-1]] - 3 < depth < ends[classes[-1] + 1] + 3  # the test's map is coarse
    assert len(set(classes)) > 1
    # Readers who see no hue can still order the classes.
    lightness = [0.3 * red + 0.59 * green + 0.11 * blue for red, green, blue in swatches]
    assert lightness == sorted(lightness, reverse=True)
    for layer, title in [("uncertainty", "Half-width"), ("index", "Index"), ("regions", "Regions")]:
        page.select_option("#layer", layer)
        assert page.inner_text("#legend-title").startswith(title)


def test_a_gauge_opens_its_record_and_hostile_names_stay_text(opened, results):
    page, atlas = opened(results / "explorer.html"), regional.Atlas.open(results)
    gauge = atlas.stations.iloc[0]
    spot = on_map(page, "marks.openable.find((mark) => mark.entry.row === 0)")
    click_at(page, spot["x"], spot["y"])
    assert page.inner_text("#gauge-name") == f"Gauge {HOSTILE[0]} (00001)"
    record = page.locator("#gauge-records tbody tr").last.locator("td").all_inner_texts()
    assert [record[0], *record[3:5]] == [str(gauge["n"]), f"{gauge['t']:.3f}", f"{gauge['t3']:.3f}"]
    assert page.locator("#gauge-chart circle").count() == gauge["n"]
    page.click("#gauge-choose")
    assert HOSTILE[0] in page.inner_text("#place")
    assert HOSTILE[0] in page.inner_text("#nearest")

    page.fill("#query", "<scr")
    assert HOSTILE[0] in page.inner_text("#choices")
    search(page, "<img src=x onerror=alert(1)>{text}")
    assert "<img src=x onerror=alert(1)>{text}" in page.inner_text("#search-message")
    page.fill("#query", HOSTILE[1])
    page.click(f"#choices li:has-text('{HOSTILE[1]}')")
    assert pd.read_csv(download(page, "#download"))["point"][0].startswith("'=1+1")
    assert page.title() == page.inner_text("h1") == HOSTILE[0]
    assert page.locator("main script, main img, dialog script").count() == 0


def test_on_a_phone_a_tap_brings_the_answer_into_view(opened, south_file):
    page = opened(south_file, **PHONE)
    page.tap("#map")
    for part in ("#place", "#design-depth"):
        assert 0 <= page.locator(part).bounding_box()["y"] < 660
    assert page.evaluate("document.documentElement.scrollWidth") <= 380
    page.tap("#to-map")
    assert 0 <= page.locator("#map").bounding_box()["y"] < 300


def test_the_printed_sheet_has_place_map_date_method_and_credits(page):
    search(page, "Chapecó")
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    page.emulate_media(media="print")
    sheet = page.inner_text("body")
    for text in ("Chapecó, SC", "L-moments", "ANA", "Natural Earth", "i = ", "Design storm"):
        assert text in sheet
    assert str(pd.Timestamp.now().year) in page.inner_text("#date")
    assert "Xaxim" in page.text_content("#locator")
    assert page.is_visible("#locator > svg")
    assert page.is_hidden("#map")


def test_the_same_file_speaks_portuguese(page):
    search(page, "Pelotas")
    enter(page, area=2000, year=2050, scenario="ssp1-2.6", pattern="nrcs-ii")
    english = page.inner_text("#design-depth")
    page.select_option("#language", "pt")
    assert page.inner_text("#design-depth") == english.replace(".", ",")
    page.click("#nearest button")
    labels = page.locator("[aria-label]").evaluate_all("(all) => all.map((one) => one.ariaLabel)")
    text = "\n".join([page.inner_text("body"), *labels])
    assert english_in(text) <= {"english"}
    assert "{" not in text
    page.reload()
    page.wait_for_selector("body[data-ready]")
    assert page.get_attribute("html", "lang") == "pt"


def test_an_old_atlas_shows_its_old_depth(opened, page_of):
    atlas = regional.Atlas.open(Path(__file__).parents[2] / "atlas/format_2/smooth.nc")
    lat, lon = atlas.stations[["lat", "lon"]].mean().round(2)
    page = opened(page_of(atlas))
    search(page, f"{lat}, {lon}")
    enter(page, duration="2h", period=25)
    depth = atlas.depths(lat, lon, None, "2h", [25]).depth.item()
    assert page.inner_text("#design-depth") == f"{depth:.1f} mm"


def test_a_place_beyond_the_date_line_is_marked(opened, page_of):
    page = opened(page_of(regional.fit(study(*World(size=2, south=-18, west=179).network(12)))))
    search(page, "-17, -179.6")
    assert page.is_visible("#headline")
    assert page.is_visible(".marker")


def test_a_publishers_tiles_are_fetched_and_credited(opened, page_of):
    asked, tile = [], io.BytesIO()
    Image.new("RGB", (256, 256), "white").save(tile, "png")

    class Tiles(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_response(200)
            self.end_headers()
            self.wfile.write(tile.getvalue())

    with ThreadingHTTPServer(("127.0.0.1", 0), Tiles) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        address = f"http://127.0.0.1:{server.server_port}/{{z}}/{{x}}/{{y}}.png"
        output = {"tiles": address, "tiles_credit": "<b>Streets</b>"}
        atlas = regional.fit(study(*World(size=1).network(10), output=output))
        page = opened(page_of(atlas), offline=False)
        page.wait_for_function("[...document.images].some((tile) => tile.naturalWidth)")
        page.wait_for_load_state("networkidle")
        server.shutdown()
    assert re.fullmatch(r"/\d+/\d+/\d+\.png", asked[0])
    assert "<b>Streets</b>" in page.inner_text("#map-pane")


@pytest.mark.parametrize("address", ["javascript:{z}{x}{y}", "https://tiles.example/{z}/{x}.png"])
def test_a_wrong_tile_address_is_refused(address):
    with pytest.raises(InputError, match="not a tile address"):
        regional.load_study(study(*World().network(5), output={"tiles": address}))
