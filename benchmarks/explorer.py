"""The national explorer in Chromium: its size, its speed, and its agreement with the package."""

import time

import numpy as np
from playwright.sync_api import sync_playwright

import regional
from regional.geography.towns import towns
from regional.idf.curves import PERIODS
from regional.idf.depths import DURATIONS
from regional.report.explorer import write_explorer
from regional.report.overview import Overview
from regional.spatial.zones import inside
from tests import browser

CLICKS = 40
POINTS = 1000
TOWNS = 300

# From a click on the map to the frame after its answer is painted, in ms.
_CLICK = """async ([lat, lon]) => {
  const { map } = (await import("explorer/main.js")).atlasMap;
  const { x, y } = map.latLngToContainerPoint([lat, lon]);
  const frame = map.getContainer().getBoundingClientRect();
  const click = new MouseEvent("click", { clientX: frame.x + x, clientY: frame.y + y });
  const before = location.href;
  const start = performance.now();
  map.getContainer().dispatchEvent(click);
  await new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)));
  if (location.href === before) throw new Error("the click gave no answer");
  return performance.now() - start;
}"""


def random_points(atlas, count):
    """Evenly over the study area."""
    area = atlas.findings.network.boundary
    west, south, east, north = area.bounds
    points = np.random.default_rng(0).uniform((south, west), (north, east), (5 * count, 2))
    return points[inside(area, *points.T)][:count]


def speed(page, path, points):
    """Times by the clock, and the CPU of the page's own thread, which other work changes less."""
    session = page.context.new_cdp_session(page)
    session.send("Performance.enable", {"timeDomain": "threadTicks"})

    def cpu():
        metrics = session.send("Performance.getMetrics")["metrics"]
        return next(metric["value"] for metric in metrics if metric["name"] == "ThreadTime")

    start = time.perf_counter()
    page.goto(path.as_uri())
    page.wait_for_selector("body[data-ready]")
    yield "ready to use", f"{time.perf_counter() - start:.2g} s; {cpu():.2g} s of CPU"
    yield "a click at once", f"{page.evaluate(_CLICK, points[0].tolist()):.0f} ms"
    page.wait_for_selector("body[data-warm]")
    before = cpu()
    clicks = [page.evaluate(_CLICK, point.tolist()) for point in points[1:]]
    each = 1000 * (cpu() - before) / len(clicks)
    times = f"median {np.median(clicks):.0f} ms, most {max(clicks):.0f}; {each:.0f} ms of CPU each"
    yield f"{len(clicks)} later clicks", times


def agreement(page, atlas, points):
    durations = DURATIONS.split(",")
    expected = atlas.depths(*points.T, None, durations)
    found = browser.depths(page, points, durations, PERIODS)
    worst = np.abs(found / [expected.depth, expected.upper] - 1).max()
    yield f"depths and bounds at {len(points):,} random points", f"differ by {worst:.0e} at most"

    seats = towns().query("country == 'BR'").sample(TOWNS, random_state=0)[["lat", "lon"]]
    equations = atlas.equations(seats["lat"], seats["lon"])["equation"]
    same = sum(np.array(browser.equations(page, seats)) == equations.to_numpy())
    yield f"equations of {TOWNS} towns", f"{same} print the same"


def explorer(folder):
    if not browser.CHROMIUM:
        yield "Explorer, Brazil", "needs Chromium", "", ""
        return
    atlas, path = regional.example("brazil"), folder / "explorer.html"
    write_explorer(atlas, Overview.of(atlas), path, "en")
    yield "Explorer, Brazil: size", f"{path.stat().st_size / 1e6:.1f} MB", "", ""
    points = random_points(atlas, POINTS)
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=browser.CHROMIUM)
        page = chromium.new_page(offline=True)
        for work, found in speed(page, path, points[: CLICKS + 1]):
            yield f"Explorer, Brazil: {work}", found, "", ""
        for work, found in agreement(page, atlas, points):
            yield f"Explorer, Brazil: {work}", found, "", ""


CASES = (explorer,)
