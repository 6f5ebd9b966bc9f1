"""report.html in headless Chromium."""

import re
import shutil
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect, sync_playwright
from support.planned import MARKUP, planned, quick_plant
from support.tiny import at
from wireplan.tasks.report import write_files

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
BARS = "#gantt .bars .point path"

pytestmark = pytest.mark.skipif(not CHROMIUM, reason="no Chromium on PATH")
expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=OFFLINE)


@contextmanager
def opened(browser, path, width=1366):
    """The page, which must neither log an error nor ask for anything. The reader's zone is not the plant's."""
    page = browser.new_page(viewport={"width": width, "height": 768}, timezone_id="America/Chicago")
    faults = []
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on("pageerror", faults.append)
    page.on("request", lambda request: request.url != path.as_uri() and faults.append(request.url))
    page.goto(path.as_uri())
    page.wait_for_selector("body[data-ready]")
    yield page
    page.close()
    assert faults == []


@pytest.fixture(scope="module")
def small_page(browser, small_files):
    with opened(browser, small_files / "report.html") as page:
        yield page


@pytest.fixture
def page(small_page):
    small_page.fill("#find", "")
    small_page.uncheck("#late-only")
    for select in ("#stage", "#location", "#colouring"):
        small_page.select_option(select, index=0)
    expect(small_page.locator(BARS)).to_have_count(5)
    return small_page


def machines(page):
    return page.locator("#gantt .ytick text").filter(has_text=re.compile("."))


def settle(page):
    page.evaluate("new Promise((done) => requestAnimationFrame(() => setTimeout(done)))")


def fills(page):
    settle(page)
    return page.locator(BARS).evaluate_all("(bars) => bars.map((bar) => bar.style.fill)")


def middle(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def test_the_first_screen_says_whether_the_week_is_all_right(page):
    page.evaluate("scrollTo(0, 0)")
    overview = page.locator("#overview")

    expect(overview.locator(".verdict")).to_contain_text("1 of 3 orders will be late, 1 of them in any plan.")
    expect(overview.locator(".verdict b")).to_contain_text("No worse than the ERP's plan on any of 8 measures")
    expect(page.locator("#scorecard tbody tr").first.locator("td")).to_have_text(["Orders late", "1", "2", "−50%", ""])
    expect(overview.locator(".tile b")).to_have_text(["66.7%", "66.7%", "1", "1"])
    expect(page.locator("#cost tfoot td")).to_have_text(["Total", "", "3,972", "4,404"])
    expect(page.locator("#scorecard")).to_be_in_viewport(ratio=1)


def test_the_other_sections_show_the_run(page):
    expect(page.locator("#late")).to_contain_text("Late even with the plant to itself.")
    expect(page.locator("#set-aside tbody tr")).to_contain_text(["99"])
    expect(page.locator("#changes tbody tr").filter(has_text="Çınar")).to_contain_text("No longer late")
    expect(page.locator("#findings tbody tr")).to_contain_text(["Set aside"])
    for chart in ("waiting", "drawing-load", "bunching-load", "diameters", "setup", "d-min-slack", "annealing"):
        expect(page.locator(f"#{chart} .trace").first).to_be_attached()


def test_sales_looks_up_a_customers_finish_date_and_a_tile_filters_the_changes(page):
    page.fill("#order-list input", "cinar")
    expect(page.locator("#order-list tbody td")).to_contain_text(
        ["12", "On time", "Tue 10 Nov 24:00", "Mon 9 Nov 13:00"]
    )
    page.click("#changes [data-filter='No longer late']")
    expect(page.locator("#change-list [data-order]")).to_have_text(["12"])
    page.click("#changes [data-filter='No longer late']")
    expect(page.locator("#change-list [data-order]")).to_have_count(2)


def test_on_a_phone_nothing_is_off_the_screen(browser, small_files):
    with opened(browser, small_files / "report.html", width=360) as page:
        cells = page.locator("#scorecard td, #late td, #changes td, #orders td")
        assert max(cells.evaluate_all("(cells) => cells.map((cell) => cell.getBoundingClientRect().right)")) <= 360
        expect(page.locator(BARS).first).to_be_visible()


def test_the_chart_shows_the_state_of_the_floor_and_the_calendar(browser, midweek_files):
    with opened(browser, midweek_files / "report.html") as page:
        expect(page.locator("#gantt")).to_contain_text("R, 75 kg left")
        expect(page.locator("#gantt .annotation").filter(has_text="Out of service")).to_have_count(1)
        traces = page.evaluate("Object.fromEntries(byId('gantt').data.map((trace) => [trace.name, trace]))")
        assert traces["marks"]["marker"]["symbol"] == ["triangle-right", "diamond"]
        assert traces["overtime"]["x"][:2] == [f"{at(hours):%Y-%m-%dT%H:%M}:00.000" for hours in (1, 3)]
        expect(page.locator("#order-list")).to_contain_text("Sun 31 Jan 2027 14:00")
        page.fill("#find", "D")
        expect(page.locator("#found")).to_have_text("D is finished, and not in the plan.")


def test_waits_for_a_setter_show_in_the_chart_the_reasons_and_the_load(browser, crew_files):
    with opened(browser, crew_files / "report.html") as page:
        expect(page.locator("#gantt-key")).to_contain_text("Waits for a setter")
        waits = page.evaluate("document.getElementById('gantt').data.find((trace) => trace.name === 'setter waits').x")
        assert [time[11:16] for time in waits[:2]] == ["06:00", "08:00"]
        expect(page.locator("#late")).to_contain_text("B1 waited for a setter for 2.0 h.")
        expect(page.locator("#crews td.name")).to_have_text(["Bunching at <i>L2", "Bunching at L1"])
        expect(page.locator("#crews .week span")).to_have_text(["25Mon", "50Mon"])


def test_filters_choose_the_machines(page):
    expect(machines(page)).to_have_text(["M1", "B1", "<i>M2", "B2"])
    page.select_option("#stage", "2")
    expect(machines(page)).to_have_text(["B1", "B2"])
    page.select_option("#location", "L2")
    expect(machines(page)).to_have_text(["B2"])
    page.check("#late-only")
    expect(page.locator("#found")).to_have_text("Nothing matches.")
    page.select_option("#location", "")
    expect(machines(page)).to_have_text(["B1"])


@pytest.mark.parametrize(("typed", "rows"), [("7", ["M1", "B1"]), ("cinar", ["M1", "B2"])])
def test_finding_an_order_lights_up_all_its_operations_and_no_other(page, typed, rows):
    page.fill("#find", typed)

    expect(machines(page)).to_have_text(rows)
    expect(page.locator("#found")).to_contain_text("2 operations on 2 machines")
    assert sorted(map(fills(page).count, set(fills(page)))) == [1, 2]


def test_looking_for_an_order_that_is_set_aside_says_so(page):
    page.fill("#find", "99")
    expect(page.locator("#found")).to_have_text("99 is set aside, and not in the plan.")


def test_an_order_in_a_list_leads_to_the_chart(page):
    page.click("#late [data-order]")

    expect(page.locator("#find")).to_have_value("007")
    expect(page.locator("#gantt")).to_be_in_viewport()


@pytest.mark.parametrize(
    ("colouring", "like_the_first"),
    # The bars are 007 and 12 on M1, 007 on B1, =A1 on M2 and 12 on B2.
    [("diameter", [1, 0, 1, 1, 0]), ("lateness", [1, 0, 1, 0, 0]), ("move", [1, 1, 1, 1, 0])],
)
def test_bars_are_coloured_by_the_chosen_property(page, colouring, like_the_first):
    page.select_option("#colouring", colouring)
    colours = fills(page)
    assert [fill == colours[0] for fill in colours] == like_the_first


def test_hovering_shows_details_and_markup_stays_text(page):
    page.locator("#gantt").scroll_into_view_if_needed()
    settle(page)
    page.mouse.move(*middle(page.locator(BARS).first), steps=3)

    expect(page.locator("#tip")).to_contain_text(MARKUP)
    expect(page.locator("#tip")).to_contain_text("StartMon 9 Nov 06:00EndMon 9 Nov 08:00")
    expect(page.locator("#late td.name").first).to_have_text(MARKUP)
    expect(page.locator("img")).to_have_count(0)


def test_clicking_a_bar_follows_its_order_and_the_wheel_zooms(page):
    page.click("#zoom button:text('All')")
    page.locator("#gantt").scroll_into_view_if_needed()
    settle(page)
    bar = page.locator(BARS).first
    width = bar.bounding_box()["width"]
    page.mouse.move(*middle(bar), steps=3)
    page.keyboard.down("Control")
    page.mouse.wheel(0, -100)
    page.keyboard.up("Control")
    page.wait_for_function(
        "(before) => document.querySelector('#gantt .bars path').getBBox().width > before", arg=width + 9
    )
    page.mouse.click(*middle(bar))

    expect(page.locator("#find")).to_have_value("007")


def test_bars_and_stops_stay_under_their_times_when_zoomed_and_dragged(page):
    def left_of(selector):
        return page.locator(selector).evaluate("(shape) => shape.getBoundingClientRect().left")

    def tick(hours):
        labels = page.locator("#gantt .xtick text").filter(has_text=f"{at(hours):%H:%M}")
        return labels.evaluate("(label) => label.getScreenCTM().e + Number(label.getAttribute('x'))")

    page.click("#zoom button:text('All')")
    page.click("#zoom [aria-label='Zoom in']")
    settle(page)
    before = tick(2)
    x, y = middle(page.locator("#gantt"))
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x - 300, y, steps=3)
    page.mouse.up()
    settle(page)

    assert tick(2) == pytest.approx(before - 300, abs=3)
    assert left_of(f"{BARS} >> nth=1") == pytest.approx(tick(2), abs=4)
    assert left_of("#gantt .js-fill") == pytest.approx(tick(3), abs=4)


def test_a_plant_of_174_machines_scrolls_to_its_last_with_the_axis_in_view(browser, tmp_path):
    plant = quick_plant()
    for number in range(1, 175):
        plant.buncher(f"B{number:03}").order(f"O{number}", {f"B{number:03}": number}, route="bunch")

    with opened(browser, write_files(planned(plant), tmp_path)[2]) as page:
        page.locator("#gantt-window").evaluate("(window) => window.scrollTo(0, window.scrollHeight)")
        expect(machines(page).last).to_have_text("B174")
        window = page.locator("#gantt-window").bounding_box()
        assert middle(page.locator(BARS).last)[1] == pytest.approx(middle(machines(page).last)[1], abs=2)
        assert window["y"] < middle(page.locator("#gantt .xtick").first)[1]
        assert middle(machines(page).last)[1] < window["y"] + window["height"]


def test_a_plant_with_no_orders_has_a_page(browser, tmp_path):
    report = write_files(planned(quick_plant().buncher("B1")), tmp_path)[2]
    with opened(browser, report) as page:
        expect(page.locator(".verdict")).to_have_text("There are no orders to plan.")
