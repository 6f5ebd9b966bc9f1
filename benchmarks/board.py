"""How quickly the board answers, in headless Chromium: on the demo plant, and on ten times that.

python -m benchmarks.board [SCALE ...]
"""

import random
import shutil
import statistics
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import psutil
from playwright.sync_api import Page, sync_playwright

from .measuring import WIREPLAN, seconds_of
from .reporting import OFFLINE

PREVIEWS = 60
OPERATIONS = """() => board.plan.operations
  .filter(({ start, running, paused }) => start < 7 * 86400 && !running && !paused)
  .map(({ order_id, stage, lot }) => ({ order_id, stage, lot }))"""
MOVE = """async ([key, luck]) => {
  const { lit } = await get("targets", key), operation = board.plan.operation(key);
  const machine = board.plan.machine(lit[Math.floor(luck[0] * lit.length)]);
  const after = machine.operations.findLast((each) => each !== operation && each.start < luck[1] * 7 * 86400);
  return moveEdit({ operation, machine, after });
}"""
PREVIEW_MS = """async (edit) => {
  const started = performance.now();
  await post("preview", { edit });
  return performance.now() - started;
}"""
SCROLL_STEPS_MS = """async () => {
  const times = [];
  for (let step = 0; step < 40; step++) {
    board.chart.window.scrollBy(0, 60);
    await new Promise((drawn) => requestAnimationFrame(() => setTimeout(drawn)));
    times.push(performance.now());
  }
  return times.slice(1).map((time, step) => time - times[step]);
}"""


def work(page: Page, address: str, server: psutil.Process) -> dict[str, str]:
    """Half of the moves are of drawings, which take longer than those of lots."""
    usable = seconds_of(lambda: (page.goto(address), page.wait_for_selector("body[data-ready]")))
    rng, operations = random.Random(0), page.evaluate(OPERATIONS)
    keys = [rng.choice([key for key in operations if key["stage"] == 1 + turn % 2]) for turn in range(PREVIEWS)]
    moves = [page.evaluate(MOVE, [key, [rng.random(), rng.random()]]) for key in keys]
    scroll = statistics.median(page.evaluate(SCROLL_STEPS_MS))
    cpu = sum(server.cpu_times()[:2])
    previews = [page.evaluate(PREVIEW_MS, move) for move in moves]
    cpu = (sum(server.cpu_times()[:2]) - cpu) / PREVIEWS
    drop = seconds_of(lambda: page.evaluate("(edit) => change('edit', { edit })", moves[0]))
    check = drop + seconds_of(lambda: page.wait_for_selector(".chip.draft"))
    return {
        "operations": f"{page.evaluate('board.plan.operations.length'):,}",
        "page usable, s": f"{usable:.1f}",
        "preview, median ms": f"{statistics.median(previews):.0f}",
        "95th percentile": f"{statistics.quantiles(previews, n=20)[-1]:.0f}",
        "its CPU, mean ms": f"{1000 * cpu:.0f}",
        "drop shown, s": f"{drop:.1f}",
        "checked, s": f"{check:.1f}",
        "check / preview": f"{1000 * check / statistics.median(previews):.0f}",
        "scroll step, ms": f"{scroll:.0f}",
    }


def measure(scale: float, folder: Path) -> dict[str, str]:
    demo = ["demo", "--scale", str(scale), "--iterations", "20000", "--workers", "1", "--untracked"]
    subprocess.run([*WIREPLAN, *demo], cwd=folder, check=True, capture_output=True)
    command = [*WIREPLAN, "board", "--no-browser"]
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=OFFLINE)
        page = browser.new_page(viewport={"width": 1440, "height": 900})
        page.set_default_timeout(0)
        with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as own:
            try:
                assert own.stdout
                started, address = time.perf_counter(), own.stdout.readline().strip()
                row = {"plant": f"{scale:g}×", "server starts, s": f"{time.perf_counter() - started:.1f}"}
                return row | work(page, address, psutil.Process(own.pid))
            finally:
                own.kill()


def main() -> None:
    for number, scale in enumerate(map(float, sys.argv[1:] or (1, 10))):
        with TemporaryDirectory() as folder:
            row = measure(scale, Path(folder))
        if not number:
            print(f"| {' | '.join(row)} |\n|{'---|' * len(row)}")
        print(f"| {' | '.join(row.values())} |", flush=True)


if __name__ == "__main__":
    main()
