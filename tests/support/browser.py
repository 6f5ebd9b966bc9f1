"""Pages in headless Chromium, and the Gantt chart on them."""

import shutil
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect, sync_playwright

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
CHART = "document.querySelector('.gantt').chart"

expect.set_options(timeout=30_000)


@contextmanager
def chromium():
    if not CHROMIUM:
        pytest.skip("no Chromium on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=OFFLINE)


@contextmanager
def opened(browser, path, width=1366, **options):
    """The page, which must neither log an error nor ask for anything. The reader's zone is not the plant's."""
    page = browser.new_page(viewport={"width": width, "height": 768}, timezone_id="America/Chicago", **options)
    faults = []
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on("pageerror", faults.append)
    page.on("request", lambda request: request.url != path.as_uri() and faults.append(request.url))
    page.goto(path.as_uri())
    page.wait_for_selector("body[data-ready]")
    yield page
    page.close()
    assert faults == []


def settle(page):
    page.evaluate("new Promise((done) => requestAnimationFrame(() => setTimeout(done)))")


def machines_in_view(page):
    return page.evaluate(f"{CHART}.inView().machines")


def bar_box(page, order_id, stage, lot=1):
    return page.evaluate(f"(key) => {CHART}.boxOf(key)", {"order_id": order_id, "stage": stage, "lot": lot})


def bar_middle(page, order_id, stage, lot=1):
    box = bar_box(page, order_id, stage, lot)
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def point_at(page, machine_id, hours):
    point = page.evaluate(f"([machine, time]) => {CHART}.pointAt(machine, time)", [machine_id, hours * 3600])
    return point["x"], point["y"]


def paint_at(page, x, y):
    """The colour of the chart at a point of the viewport, as #rrggbb."""
    settle(page)
    channels = page.locator(".gantt canvas").evaluate(
        """(canvas, [x, y]) => {
          const { left, top } = canvas.getBoundingClientRect();
          return [...canvas.getContext("2d").getImageData(x - left, y - top, 1, 1).data];
        }""",
        [x, y],
    )
    return f"#{bytes(channels[:3]).hex()}"
