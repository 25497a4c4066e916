from contextlib import contextmanager

import pytest
from playwright.sync_api import sync_playwright

import regional
from regional.report.explorer import write_explorer
from regional.report.overview import Overview
from tests.browser import CHROMIUM


@pytest.fixture(scope="module")
def browser():
    if not CHROMIUM:
        pytest.skip("needs Chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM)


@pytest.fixture(scope="session")
def page_of(tmp_path_factory):
    """Writes an atlas's page. Its map is coarse, to save time, which changes no answer."""

    def write(atlas):
        path = tmp_path_factory.mktemp("page") / "explorer.html"
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr("regional.spatial.grid._USUAL_SIDE", 25)
            write_explorer(atlas, Overview.of(atlas), path, "en")
        return path

    return write


@pytest.fixture(scope="session")
def south():
    return regional.example("southern-brazil")


@pytest.fixture(scope="session")
def south_file(page_of, south):
    return page_of(south)


@contextmanager
def page_opener(browser):
    """Opens pages with no network, and fails if one raises an error or makes a request."""
    problems, contexts = [], []

    def open_page(path, fragment="", **options):
        contexts.append(browser.new_context(**({"offline": True} | options)))
        page = contexts[-1].new_page()
        page.on("console", lambda said: said.type == "error" and problems.append(said.text))
        page.on("pageerror", lambda error: problems.append(error.stack))
        if options.get("offline", True):
            local = ("file:", "data:", "blob:")
            page.on("request", lambda one: one.url.startswith(local) or problems.append(one.url))
        page.goto(path.as_uri() + fragment)
        page.wait_for_selector("body[data-ready]")
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert problems == []


@pytest.fixture
def opened(browser):
    with page_opener(browser) as open_page:
        yield open_page


@pytest.fixture
def page(opened, south_file):
    """The demo's page, newly opened."""
    return opened(south_file)


@pytest.fixture(scope="module")
def kept_page(browser, south_file):
    """The demo's page, for tests that do not mind what others did in it."""
    with page_opener(browser) as open_page:
        yield open_page(south_file)
