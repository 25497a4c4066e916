import re
import shutil

import pandas as pd
import pytest
from playwright.sync_api import sync_playwright

import regional
from tests.conftest import HOSTILE

BROWSER = (
    shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
)


@pytest.fixture
def page(results):
    if not BROWSER:
        pytest.skip("needs Chromium")
    problems = []
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=BROWSER).new_page()
        page.on(
            "console", lambda message: message.type == "error" and problems.append(message.text)
        )
        page.on("pageerror", problems.append)
        page.on(
            "request",
            lambda request: (
                request.url.startswith(("file:", "data:", "blob:")) or problems.append(request.url)
            ),
        )
        page.goto((results / "explorer.html").as_uri())
        page.wait_for_selector("body[data-ready]")
        yield page
    assert problems == []


def test_a_click_gives_the_atlas_numbers_a_csv_and_a_link(page, results):
    box = page.locator("#map").bounding_box()
    page.mouse.move(box["x"] + box["width"] * 0.45, box["y"] + box["height"] * 0.4)
    page.wait_for_selector(".hovertext")
    page.mouse.down()
    page.mouse.up()
    page.wait_for_selector("#curves .scatterlayer .trace")
    lat, lon = map(float, re.findall(r"-[\d.]+", place := page.inner_text("#place")))
    with page.expect_download() as download:
        page.click("#download")
    found = pd.read_csv(download.value.path())
    atlas = regional.Atlas.open(results)
    expected = atlas.idf(lat, lon, None, found["duration"].unique(), [2, 10, 100])
    for column in ("depth_mm", "lower_mm", "upper_mm", "intensity_mm_h"):
        assert found[column].tolist() == pytest.approx(expected[column].tolist(), rel=0.005)
    assert found["basis"].tolist() == expected["basis"].tolist()
    shown = float(page.locator("#table tbody td").first.inner_text().split()[0].lstrip("*"))
    assert shown == pytest.approx(expected["depth_mm"][0], rel=0.01)
    assert float(page.inner_text("#equation").split()[2]) == pytest.approx(
        atlas.at(lat, lon).equation(None, [2, 10, 100], segments=1).segments[0].parameters["K"],
        rel=0.002,
    )
    page.reload()
    page.wait_for_selector("#result:not([hidden])")
    assert page.inner_text("#place") == place


def test_typed_coordinates_are_answered_where_they_are(page, results):
    atlas = regional.Atlas.open(results)
    for gauge in atlas.stations[5:13].itertuples():
        lat, lon = round(gauge.lat + 0.01, 4), round(gauge.lon + 0.01, 4)
        page.fill("#query", f"{lat}, {lon}")
        page.keyboard.press("Enter")
        with page.expect_download() as download:
            page.click("#download")
        found = pd.read_csv(download.value.path())
        expected = atlas.idf(lat, lon, None, found["duration"].unique(), [2, 10, 100])
        assert (found["lat"][0], found["lon"][0]) == (lat, lon)
        assert found["depth_mm"].tolist() == pytest.approx(expected["depth_mm"].tolist(), rel=0.003)


def test_search_keyboard_and_layers_keep_users_text_as_text(page):
    page.fill("#query", "<scr")
    page.keyboard.press("Enter")
    assert page.inner_text("#place").startswith(HOSTILE[0])
    assert HOSTILE[0] in page.inner_text("#nearest")
    assert page.title() == HOSTILE[0]
    page.fill("#query", "-27,0; -53,0")
    page.keyboard.press("Enter")
    before = page.url
    page.focus("#map")
    page.keyboard.press("ArrowUp")
    assert float(re.search(r"lat=([^&]+)", page.url)[1]) > float(
        re.search(r"lat=([^&]+)", before)[1]
    )
    for layer in ("index", "spread", "region"):
        page.select_option("#layer", layer)
    page.fill("#query", "10, 10")
    page.keyboard.press("Enter")
    assert "outside" in page.inner_text("#message")
    page.set_viewport_size({"width": 380, "height": 700})
    page.wait_for_function("document.documentElement.scrollWidth <= 380")
