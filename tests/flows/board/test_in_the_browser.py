"""Whole pieces of a planner's work, in headless Chromium."""

from contextlib import contextmanager

import pytest
from playwright.sync_api import expect
from support.browser import CHART, bar_middle, chromium, point_at, settle
from support.planned import MARKUP
from support.warehouse import query

LAPTOP, TABLET = {"width": 1366, "height": 768}, {"width": 820, "height": 1180}


@pytest.fixture(scope="module")
def browser():
    with chromium() as launched:
        yield launched


@contextmanager
def on_the_board(browser, tab, viewport=LAPTOP, **options):
    """The page must raise no error, break no policy, and ask no other server for anything."""
    page = browser.new_page(viewport=viewport, timezone_id="America/Chicago", **options)
    faults = []
    page.on("pageerror", faults.append)
    page.on("console", lambda message: "Content Security" in message.text and faults.append(message.text))
    page.on("request", lambda request: request.url.startswith(str(tab.base_url)) or faults.append(request.url))
    page.on("response", lambda response: response.status == 500 and faults.append(response.text()))
    page.goto(str(tab.address))
    page.wait_for_selector("body[data-ready]")
    yield page
    assert page.title() == "Board · wireplan"  # MARKUP would change it.
    page.close()
    assert faults == []


def press(page, name, within="body"):
    page.locator(within).get_by_role("button", name=name, exact=True).click()


def has_steps(page, count):
    expect(page.locator("#step-count")).to_have_text(str(count))
    expect(page.locator("body")).not_to_have_attribute("aria-busy", "true")


def open_order(page, order_id):
    page.get_by_label("Find an order").fill(order_id)
    expect(page.locator("#order h2")).to_contain_text(order_id)


def test_a_drag_is_priced_before_the_drop_and_survives_a_reload_and_is_released(browser, folder, tab):
    with on_the_board(browser, tab) as page:
        assert "key" not in page.url
        expect(page.locator(".counts b")).to_have_text(["1", "1", "2", "1", "0", "0"])
        expect(page.locator("#late")).to_contain_text("Late even with the plant to itself.")

        page.mouse.move(*bar_middle(page, "A", 1))
        page.mouse.down()
        page.mouse.move(*point_at(page, "M2", 5), steps=2)
        expect(page.locator(".gantt-card")).to_have_text("M2 cannot take it: no routing for this order.")
        page.mouse.move(*point_at(page, "M1", 12), steps=2)
        expect(page.locator(".gantt-card")).to_contain_text("M1, after B")
        expect(page.locator(".gantt-card li").first).to_contain_text(f"A {MARKUP} becomes")
        priced = page.locator(".gantt-card .measures").text_content()
        assert tab.view()["steps"] == []
        page.mouse.up()

        expect(page.locator("#outcome .measures")).to_have_text(priced)
        expect(page.locator("#scores .tiles div").first).to_have_text("Orders late2 +1")
        page.keyboard.press("Control+z")
        expect(page.locator("#status .chip")).to_have_text("In force")
        page.reload()
        press(page, "Redo")
        expect(page.locator("#status .chip")).to_have_text("Draft, audited")

        press(page, "Release", "header")
        expect(page.locator("#review")).to_contain_text("Order A: moved to M1, after B")
        expect(page.locator("#review")).to_contain_text("Became late1 order")
        page.get_by_label("Your name").fill("A. Kaya")
        page.get_by_label("Reason").fill(MARKUP)
        press(page, "Release", "#release-form")
        expect(page.locator("#released")).to_contain_text("Wrote plan.csv")
        press(page, "Close", "#released")

        page.locator('[data-show="today"]').click()
        page.locator('[data-show="changed"]').click()
        expect(page.locator("#changed")).to_contain_text(f"A. Kaya released it: {MARKUP}")
        page.get_by_role("tab", name="Sheets").click()
        expect(page.locator(".sheet tbody").first.locator("b")).to_have_text(["B", "A"])
    assert query(folder.db, "select order_id from latest.operations where machine_id = 'M1' order by start")[0] == (
        "B",
    )


def test_the_keyboard_moves_work_and_the_panel_has_the_verbs(browser, tab):
    with on_the_board(browser, tab) as page:
        page.evaluate(f"{CHART}.select({{order_id: 'B', stage: 1}}), {CHART}.focus()")
        for key in ("Space", "ArrowLeft"):
            page.keyboard.press(key)
        expect(page.locator(".gantt-card")).to_contain_text("M1, first")
        page.keyboard.press("Enter")
        has_steps(page, 1)
        assert tab.queue("M1") == ["B", "A", "C"]

        open_order(page, "C")
        expect(page.locator("#order .reasons")).to_contain_text("Drawing machine")
        page.locator("#alternatives button", has_text="M2").click()
        has_steps(page, 2)
        assert tab.queue("M2") == ["C"]

        forms = {"Run after": "B", "Split into lots": "2", "Change due date": "2026-11-12"}
        for count, (verb, value) in enumerate((forms | {"Fix the start": "2026-11-10T08:00"}).items(), 3):
            page.locator("summary", has_text=verb).click()
            page.locator("details[open] input").fill(value)
            page.keyboard.press("Enter")
            has_steps(page, count)
        assert ("M1", "C", 26, 30) in tab.plan()
        assert sum(order_id == "C" for _, order_id, *_ in tab.plan()) == 3

        open_order(page, "A")
        for count, verb in enumerate(("Must be on time", "Keep on this machine", "Run next", "Hold"), 7):
            press(page, verb, "#order")
            has_steps(page, count)
        assert "A" not in tab.queue("M1")
        page.locator("#order li", has_text="on hold").get_by_role("button", name="Take back").click()
        has_steps(page, 11)
        assert "A" in tab.queue("M1")


def test_on_a_tablet_a_machine_goes_down_an_order_is_quoted_and_the_plan_is_improved(browser, tab):
    with on_the_board(browser, tab, TABLET, has_touch=True) as page:
        press(page, "Machine down")
        page.locator("#stop-form").get_by_label("Machine").fill("M9")
        press(page, "Add the stop")
        expect(page.locator("#stop-form [role=alert]")).to_contain_text("M9")
        page.locator("#stop-form").get_by_label("Machine").fill("M1")
        press(page, "Add the stop")
        expect(page.locator("#outcome")).to_contain_text("Stop at M1 from Mon 9 Nov 06:00 until Mon 9 Nov 14:00")

        press(page, "Overtime")
        press(page, "Add the overtime")
        has_steps(page, 2)

        press(page, "New order")
        page.get_by_label("Its id").fill("Q")
        page.get_by_label("Same product as order").fill("B")
        press(page, "Fit it in")
        expect(page.locator("#offer")).to_contain_text("Order Q can be promised for")
        press(page, "Accept this date")
        has_steps(page, 3)

        page.locator('[data-show="down"]').tap()
        page.locator("#down li", has_text="M1").get_by_role("button", name="Lift the stop").tap()
        has_steps(page, 4)
        press(page, "Improve", "header")
        press(page, "Improve", "#improve-form")
        expect(page.locator("#outcome")).to_contain_text("Improved the whole plan")

        page.get_by_role("tab", name="Orders", exact=True).tap()
        page.get_by_placeholder("Order, customer or article").fill("lodz")
        expect(page.locator("#orders tbody tr")).to_contain_text(["Łódź Kabel"])
        for view in ("orders", "load", "papers", "schedule"):
            page.locator(f'[data-show="{view}"]').tap()
            settle(page)
            assert page.locator(f"#{view}").evaluate("(view) => view.scrollWidth <= view.clientWidth"), view
        assert page.evaluate("document.documentElement.scrollWidth") == TABLET["width"]


def test_an_open_page_follows_another_tab_and_a_scheduled_run(browser, folder, tab):
    with on_the_board(browser, tab) as page:
        tab.edit("move", order_id="C", machine_id="M2")
        has_steps(page, 1)

        folder.run(folder.plant().order("N", {"M3": 1}, route="draw"), "--from-run", "latest")

        expect(page.locator("#scores")).to_contain_text("The draft's 1 edit is made again on it.")
        press(page, "Got it")
        expect(page.locator("#scores .caution")).to_have_count(0)
        page.locator('[data-show="new"]').click()
        expect(page.locator("#new li").first).to_contain_text("New.")
        assert (tab.queue("M2"), tab.queue("M3")) == (["C"], ["L", "N"])


def test_news_from_the_server_takes_neither_what_is_being_typed_nor_a_press(browser, tab):
    with on_the_board(browser, tab) as page:
        open_order(page, "C")
        page.locator("summary", has_text="Run after").click()
        page.get_by_label("The order that it is to follow").press("A")

        tab.edit("must_be_on_time", order_id="C", value=True)

        expect(page.locator("#order")).to_contain_text("Need not be on time")
        page.keyboard.press("Enter")
        has_steps(page, 2)
        assert tab.queue("M1") == ["A", "C", "B"]

        page.locator('[data-show="today"]').click()
        page.locator('#late [data-order="L"]').hover()
        page.mouse.down()
        tab.edit("move", order_id="C", machine_id="M2")
        has_steps(page, 3)
        expect(page.locator("#status .chip")).to_have_text("Draft, audited")
        page.mouse.up()
        expect(page.locator("#order h2")).to_have_text("L")


def test_a_panel_that_is_redrawn_reads_as_if_it_were_new(browser, tab):
    def panels():
        return [page.locator(f"#{name}").inner_html() for name in ("status", "scores", "draft", "load", "order")]

    def look_at_c():
        expect(page.locator("#status .chip")).to_have_text("Draft, audited")
        expect(page.locator("#order .reasons")).to_be_visible()
        expect(page.locator("#alternatives button").first).to_contain_text("M1")

    with on_the_board(browser, tab) as page:
        open_order(page, "C")
        expect(page.locator("#alternatives")).to_contain_text("M2")
        tab.edit("hold", order_id="A")
        has_steps(page, 1)
        page.locator("#alternatives button", has_text="M2").click()
        has_steps(page, 2)
        look_at_c()
        redrawn = panels()

        page.reload()
        open_order(page, "C")
        look_at_c()
        assert panels() == redrawn
