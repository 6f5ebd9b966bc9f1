"""Time and size of the planner's files, and how quickly the page answers: for a week, and for ten times a week.

python -m benchmarks.reporting
"""

import shutil
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import sync_playwright
from wireplan.flows.pipeline.planning import plan_week, read_snapshot
from wireplan.schemas.settings import Settings
from wireplan.tasks.explain import find_reasons
from wireplan.tasks.report import write_files
from wireplan.tasks.samples.synthetic import DEMO, write_snapshot

SCALES = (1, 10)
# The sequential plan has far more late orders to explain than a searched one, so it is the harder case.
SETTINGS = Settings.model_validate({"solver": "sequential", "untracked": True, "inputs": {"stale_after_days": 0}})
OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
MEAN_SCROLL_STEP_MS = """async () => {
  const chart = document.querySelector(".gantt-window"), steps = 20, started = performance.now();
  for (let step = 0; step < steps; step++) {
    chart.scrollBy(0, 60);
    await new Promise((drawn) => requestAnimationFrame(() => setTimeout(drawn)));
  }
  return (performance.now() - started) / steps;
}"""


def time_page(report: Path) -> list[str]:
    if not (chromium := shutil.which("chromium")):
        return ["no browser"] * 2
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=OFFLINE)
        page = browser.new_page(viewport={"width": 1440, "height": 900})
        started = time.perf_counter()
        page.goto(report.as_uri(), timeout=0)
        page.wait_for_selector("body[data-ready]", timeout=0)
        return [f"{time.perf_counter() - started:.1f}", f"{page.evaluate(MEAN_SCROLL_STEP_MS):.0f}"]


def measure(scale: int, folder: Path) -> list[str]:
    snapshot = write_snapshot(folder / "snapshot", DEMO.model_copy(update={"scale": scale}))
    tables = plan_week(read_snapshot(str(snapshot), SETTINGS), SETTINGS)
    started = time.perf_counter()
    find_reasons(tables)
    explained = time.perf_counter()
    _, workbook, report = write_files(tables, folder)
    seconds = [f"{explained - started:.2f}", f"{time.perf_counter() - explained:.2f}"]
    megabytes = [f"{path.stat().st_size / 1e6:.1f}" for path in (workbook, report)]
    return [f"{scale}×", f"{tables['results.operations'].height:,}", *seconds, *megabytes, *time_page(report)]


def main() -> None:
    header = ["week", "operations", "reasons, s", "three files, s", "plan.xlsx, MB", "report.html, MB"]
    header += ["all charts drawn, s", "a scroll step, ms"]
    print(f"| {' | '.join(header)} |\n|{'---|' * len(header)}")
    for scale in SCALES:
        with TemporaryDirectory() as folder:
            print(f"| {' | '.join(measure(scale, Path(folder)))} |", flush=True)


if __name__ == "__main__":
    main()
