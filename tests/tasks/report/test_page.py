"""report.html in headless Chromium."""

import pytest
from playwright.sync_api import expect
from support.browser import bar_box, machines_in_view, opened, paint_at, point_at
from support.planned import MARKUP, planned, quick_plant
from wireplan.tasks.report import write_files

SETTER = "#d6338f"


@pytest.fixture(scope="module")
def page(browser, small_files):
    with opened(browser, small_files / "report.html") as page:
        yield page


def test_the_first_screen_says_whether_the_week_is_all_right(page):
    page.evaluate("scrollTo(0, 0)")
    overview = page.locator("#overview")

    expect(overview.locator(".verdict")).to_contain_text("1 of 3 orders will be late, 1 of them in any plan.")
    expect(overview.locator(".verdict b")).to_contain_text("No worse than the ERP's plan on any of 8 measures")
    expect(page.locator("#scorecard tbody tr").first.locator("td")).to_have_text(["Orders late", "1", "2", "−50%", ""])
    expect(overview.locator(".tile b")).to_have_text(["66.7%", "50.0%", "1", "1"])
    expect(page.locator("#cost tfoot td")).to_have_text(["Total", "", "3,972", "4,404"])
    expect(page.locator("#scorecard")).to_be_in_viewport(ratio=1)


def test_the_other_sections_show_the_run(page):
    expect(page.locator("#late")).to_contain_text("Late even with the plant to itself.")
    expect(page.locator("#late td.name").first).to_have_text(MARKUP)
    expect(page.locator("#set-aside tbody tr")).to_contain_text(["99"])
    expect(page.locator("#changes tbody tr").filter(has_text="Çınar")).to_contain_text("No longer late")
    expect(page.locator("#findings tbody tr")).to_contain_text(["Set aside"])
    for chart in ("waiting", "drawing-load", "bunching-load", "diameters", "setup", "d-min-slack", "annealing"):
        expect(page.locator(f"#{chart} .trace").first).to_be_attached()


def test_a_tile_filters_the_changes(page):
    page.click("#changes [data-filter='No longer late']")
    expect(page.locator("#change-list [data-order]")).to_have_text(["12"])
    page.click("#changes [data-filter='No longer late']")
    expect(page.locator("#change-list [data-order]")).to_have_count(2)


def test_on_a_phone_nothing_is_off_the_screen(browser, small_files):
    with opened(browser, small_files / "report.html", width=360) as page:
        cells = page.locator("#scorecard td, #late td, #changes td, #orders td")
        assert max(cells.evaluate_all("(cells) => cells.map((cell) => cell.getBoundingClientRect().right)")) <= 360
        assert bar_box(page, "007", 1)["width"] > 50


def test_waits_for_a_setter_show_in_the_chart_the_reasons_and_the_load(browser, crew_files):
    with opened(browser, crew_files / "report.html") as page:
        expect(page.locator("#gantt .key")).to_contain_text("Waits for a setter")
        assert [paint_at(page, *point_at(page, "B1", hours)) == SETTER for hours in (0.1, 1.9, 2.1)] == [1, 1, 0]
        expect(page.locator("#late")).to_contain_text("B1 waited for a setter for 2.0 h.")
        expect(page.locator("#crews td.name")).to_have_text(["Bunching at <i>L2", "Bunching at L1"])
        expect(page.locator("#crews .week span")).to_have_text(["25Mon", "50Mon"])
        page.locator("#crews .week span").last.focus()
        assert "2 changeovers" in page.evaluate("getComputedStyle(document.activeElement, '::after').content")


def test_looking_for_an_order_that_is_set_aside_says_so(page):
    page.fill("[name=find]", "99")
    expect(page.locator("#gantt [role=status]")).to_have_text("99 is set aside, and not in the plan.")


def test_an_order_in_a_list_leads_to_the_chart(page):
    page.click("#late [data-order]")

    expect(page.locator("[name=find]")).to_have_value("007")
    assert machines_in_view(page) == ["M1", "B1"]
    expect(page.locator("#gantt")).to_be_in_viewport()


def test_a_plant_with_no_orders_has_a_page(browser, tmp_path):
    report = write_files(planned(quick_plant().buncher("B1")), tmp_path)[2]
    with opened(browser, report) as page:
        expect(page.locator(".verdict")).to_have_text("There are no orders to plan.")


def test_a_time_in_another_year_has_its_year(browser, midweek_files):
    with opened(browser, midweek_files / "report.html") as page:
        expect(page.locator("#order-list")).to_contain_text("Sun 31 Jan 2027 14:00")
