"""The Gantt chart that report.html and the board share, in headless Chromium."""

import pytest
from playwright.sync_api import expect
from support.browser import CHART, bar_box, bar_middle, machines_in_view, opened, paint_at, point_at, settle
from support.planned import MARKUP, planned, quick_plant
from wireplan.tasks.report import write_files

BARS = [("007", 1), ("12", 1), ("007", 2), ("=A1", 1), ("12", 2)]
DIMMED, OVERTIME, OUT_OF_SERVICE, LATE = "#e4e8ed", "#1b9e57", "#d5dae0", "#b44a08"
# As the board makes it. The log has what the chart has told its page.
WITH_A_DRAG = """() => {
  window.log = [];
  const where = (place) => (place ? `${place.machine.machine_id} after ${place.after?.order_id ?? null}` : "nowhere");
  const drag = {
    start({ order_id }) {
      if (order_id === "=A1") return false;
      log.push(`start ${order_id}`);
      chart.lightRows({ lit: ["B1", "B2"], reasons: { M1: "M1 draws, and <b>cannot</b> bunch." } });
    },
    hover: (place) => log.push(`hover ${where(place)}`),
    drop: (place) => log.push(`drop ${place.operation.order_id} on ${where(place)}`),
    cancel: () => log.push("cancel"),
  };
  byId("gantt").replaceChildren();
  window.chart = new Wireplan.Schedule(byId("gantt"), PLAN, { drag, pinsDetails: false });
  byId("schedule").scrollIntoView();
}"""


@pytest.fixture(scope="module")
def small_page(browser, small_files):
    with opened(browser, small_files / "report.html", has_touch=True) as page:
        yield page


@pytest.fixture
def page(small_page):
    small_page.evaluate("byId('gantt').replaceChildren(); void new Wireplan.Schedule(byId('gantt'), PLAN)")
    small_page.evaluate("byId('schedule').scrollIntoView()")
    settle(small_page)
    return small_page


@pytest.fixture
def board(small_page):
    small_page.evaluate(WITH_A_DRAG)
    settle(small_page)
    return small_page


def fill_of(page, order_id, stage):
    box = bar_box(page, order_id, stage)
    return paint_at(page, box["x"] + box["width"] - 8, box["y"] + 4)


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def selected(page):
    return page.evaluate(f"(({{ selected }}) => selected && [selected.order_id, selected.machine_id])({CHART})")


def test_the_chart_shows_the_state_of_the_floor_and_the_calendar(browser, midweek_files):
    with opened(browser, midweek_files / "report.html") as page:
        page.locator("#gantt").scroll_into_view_if_needed()
        key = ["Overtime", "Out of service", "Running", "Fixed start"]
        expect(page.locator("#gantt .key span")).to_contain_text(key)
        assert paint_at(page, *point_at(page, "M2", 6)) == OUT_OF_SERVICE
        under_b1 = [
            paint_at(page, x, y + 9) for x, y in (point_at(page, "B1", hours) for hours in (0.9, 1.1, 2.9, 3.1))
        ]
        assert [paint == OVERTIME for paint in under_b1] == [False, True, True, False]
        page.mouse.move(*bar_middle(page, "R", 1))
        expect(page.locator(".gantt-card")).to_contain_text("Running75 kg left")
        page.fill("[name=find]", "D")
        expect(page.locator("#gantt [role=status]")).to_have_text("D is finished, and not in the plan.")


def test_filters_choose_the_machines(page):
    assert machines_in_view(page) == ["M1", "B1", "<i>M2", "B2"]
    page.select_option("#gantt [name=stage]", "2")
    assert machines_in_view(page) == ["B1", "B2"]
    page.select_option("#gantt [name=location]", "L2")
    assert machines_in_view(page) == ["B2"]
    page.check("[name=late-only]")
    expect(page.locator("#gantt [role=status]")).to_have_text("Nothing matches.")
    page.select_option("#gantt [name=location]", "")
    assert machines_in_view(page) == ["B1"]


@pytest.mark.parametrize(("typed", "rows", "other"), [("7", ["M1", "B1"], "12"), ("cinar", ["M1", "B2"], "007")])
def test_finding_an_order_dims_the_others(page, typed, rows, other):
    page.fill("[name=find]", typed)

    assert machines_in_view(page) == rows
    expect(page.locator("#gantt [role=status]")).to_contain_text("2 operations on 2 machines")
    assert [order for order in ("007", "12") if fill_of(page, order, 1) == DIMMED] == [other]


@pytest.mark.parametrize(
    ("colouring", "like_the_first"),
    [("diameter", [1, 0, 1, 1, 0]), ("lateness", [1, 0, 1, 0, 0]), ("move", [1, 1, 1, 1, 0])],
)
def test_bars_are_coloured_by_the_chosen_property(page, colouring, like_the_first):
    page.select_option("[name=colouring]", colouring)
    fills = [fill_of(page, *bar) for bar in BARS]
    assert [fill == fills[0] for fill in fills] == like_the_first


@pytest.mark.parametrize("by", ["mouse", "finger", "keyboard"])
def test_details_open_in_the_plants_time_and_markup_stays_text(page, by):
    page.mouse.move(0, 0)
    if by == "keyboard":
        page.press(".gantt-window", "ArrowRight")
    else:
        (page.mouse.move if by == "mouse" else page.touchscreen.tap)(*bar_middle(page, "007", 1))

    expect(page.locator(".gantt-card")).to_be_in_viewport(ratio=1)
    expect(page.locator(".gantt-card")).to_contain_text(MARKUP)
    expect(page.locator(".gantt-card")).to_contain_text("StartMon 9 Nov 06:00EndMon 9 Nov 08:00")
    expect(page.locator("img")).to_have_count(0)


def test_a_bars_details_lead_to_its_order(page):
    page.mouse.click(*bar_middle(page, "12", 1))
    page.click(".gantt-card >> text=Follow this order")
    assert machines_in_view(page) == ["M1", "B2"]


def test_arrows_go_along_a_machine_and_to_the_next(page):
    page.focus(".gantt-window")
    steps = []
    for key in ("ArrowRight", "ArrowRight", "ArrowRight", "ArrowDown", "ArrowDown", "ArrowUp", "Escape"):
        press(page, key)
        steps.append(selected(page))
    on_m1, on_b1 = [["007", "M1"], ["12", "M1"], ["12", "M1"]], ["007", "B1"]
    assert steps == [*on_m1, on_b1, ["=A1", "<i>M2"], on_b1, None]


def test_the_wheel_zooms_about_the_pointer_and_a_drag_pans(page):
    x, y = point_at(page, "M1", 2)
    width = bar_box(page, "12", 1)["width"]
    page.mouse.move(x, y)
    page.keyboard.down("Control")
    page.mouse.wheel(0, -100)
    page.keyboard.up("Control")
    page.wait_for_function(f"{CHART}.span[0] > 0")
    assert bar_box(page, "12", 1)["x"] == pytest.approx(x, abs=1)
    assert bar_box(page, "12", 1)["width"] > 1.2 * width

    page.mouse.down()
    page.mouse.move(x - 200, y, steps=3)
    page.mouse.up()
    assert bar_box(page, "12", 1)["x"] == pytest.approx(x - 200, abs=1)
    assert paint_at(page, x - 205, y) != paint_at(page, x - 195, y) == fill_of(page, "12", 1)


def test_a_drag_reports_its_places_and_shows_why_a_machine_may_not(board):
    board.mouse.move(*bar_middle(board, "12", 2))
    board.mouse.down()
    board.mouse.move(*point_at(board, "M1", 6))
    expect(board.locator(".gantt-card")).to_have_text("M1 draws, and <b>cannot</b> bunch.")
    for hours in (6.5, 6.2, 1):
        board.mouse.move(*point_at(board, "B1", hours))
    ghost = point_at(board, "B1", 0.5)
    before = paint_at(board, *ghost)
    board.evaluate("chart.preview({ ghosts: [{ machine_id: 'B1', start: 0, end: 7200 }], marks: { '007': 'worse' } })")
    assert paint_at(board, *ghost) != before
    assert fill_of(board, "007", 2) == LATE
    board.mouse.up()

    hovers = [f"hover {place}" for place in ("B2 after null", "M1 after 12", "B1 after 007", "B1 after null")]
    assert board.evaluate("log") == ["start 12", *hovers, "drop 12 on B1 after null"]
    assert paint_at(board, *ghost) == "#ffffff"


def test_a_finger_drags_the_selected_bar(board):
    start, end = bar_middle(board, "12", 2), point_at(board, "B1", 6)
    board.touchscreen.tap(*start)
    finger = board.context.new_cdp_session(board)
    for kind, points in (("touchStart", [start]), ("touchMove", [end]), ("touchEnd", [])):
        finger.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y} for x, y in points]})
    board.wait_for_function("log.at(-1) === 'drop 12 on B1 after 007'")


@pytest.mark.parametrize(
    ("order_id", "keys", "last"),
    [
        ("12", ("ArrowLeft", "Enter"), ["drop 12 on M1 after null"]),
        ("12", ("Shift+ArrowDown", "Shift+ArrowDown", "Space"), ["drop 12 on B2 after null"]),
        ("12", ("ArrowLeft", "Escape"), ["cancel"]),
        ("12", ("ArrowLeft", "ArrowRight", "Enter"), ["cancel"]),
        ("=A1", ("ArrowDown", "Escape"), []),
    ],
)
def test_the_keyboard_drags(board, order_id, keys, last):
    board.evaluate("(order_id) => (chart.reveal(order_id), chart.focus())", order_id)
    press(board, "Space", *keys)
    assert board.evaluate("log")[-1:] == last


def test_a_new_plan_keeps_the_view_and_the_selection_in_a_plant_of_174_machines(browser, tmp_path):
    plant = quick_plant()
    for number in range(1, 175):
        plant.buncher(f"B{number:03}").order(f"O{number}", {f"B{number:03}": number}, route="bunch")

    with opened(browser, write_files(planned(plant), tmp_path)[2]) as page:
        assert page.evaluate("schedule.zoom(0.5), schedule.reveal('O174')")
        machines, box = machines_in_view(page), bar_box(page, "O174", 2)
        assert len(machines) < 30
        assert machines[-1] == "B174"

        page.evaluate("DATA.operations.end[173] /= 2, schedule.setPlan(Wireplan.readPlan(DATA))")
        assert machines_in_view(page) == machines
        assert page.evaluate("schedule.selected.end") == 87 * 3600
        assert bar_box(page, "O174", 2) == pytest.approx(box | {"width": box["width"] / 2})
