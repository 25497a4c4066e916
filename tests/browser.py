"""Opens the explorer in Chromium, and asks its scripts for numbers."""

import json
import shutil

import numpy as np

CHROMIUM = (
    shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
)

_CURVES = """
const { Place } = await import("explorer/model/place.js");
const { Curves } = await import("explorer/design/curves.js");
const { climateOf } = await import("explorer/model/warming.js");
const { parseDuration, durationName } = await import("explorer/model/durations.js");
const { worded } = await import("explorer/words.js");
const curvesAt = ([lat, lon]) =>
  new Curves(new Place(lat, lon), ask.year && climateOf(ask.year, ask.scenario), ask.area);
"""


def ask(page, body, **question):
    """Run a script that has the `question` as `ask`, and can call `curvesAt([lat, lon])`."""
    return page.evaluate(f"async (ask) => {{ {_CURVES} {body} }}", question)


def depths(page, points, durations, periods, **question):
    """The page's depths and upper bounds, each shaped (points, durations, periods)."""
    body = """return JSON.stringify(ask.points.map((point) =>
      curvesAt(point).depths(ask.durations.map(parseDuration), ask.periods).map((row) =>
        row.cells.map((cell) => [cell.depth, cell.depth * cell.spread]))));"""
    points = np.asarray(points).tolist()
    found = ask(page, body, points=points, durations=durations, periods=periods, **question)
    return np.moveaxis(np.array(json.loads(found)), -1, 0)


def equations(page, points, **question):
    """The page's equation at each point, as it is written."""
    body = """const { equationOf } = await import("explorer/design/equation.js");
      return ask.points.map((point) => equationOf(curvesAt(point)).text);"""
    return ask(page, body, points=np.asarray(points).tolist(), **question)


def search(page, text):
    page.fill("#query", text)
    page.keyboard.press("Enter")


def enter(page, **fields):
    """Fill in the form, as a reader does."""
    for name, value in fields.items():
        if name in ("reduction", "scenario", "pattern"):
            page.select_option(f"#{name}", value)
        else:
            page.fill(f"#{name}", str(value))
            page.keyboard.press("Tab")


def download(page, button):
    with page.expect_download() as started:
        page.click(button)
    return started.value.path()
