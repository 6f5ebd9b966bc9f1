"""The sheets for the floor and the search for an order, as a foreman and a sales clerk use them."""

import re
import shutil
import subprocess

import openpyxl
import polars as pl
import pytest
from playwright.sync_api import expect
from support.browser import CHART, opened
from support.planned import MARKUP, planned, quick_plant
from support.tiny import at
from wireplan.tasks.report import write_files
from wireplan.tasks.report.papers_data import shift_changes

LONG = "PRODUCTION-ORDER-2026-{}-NORTH-HALL-COPPER-STRAND"
BUNCHERS = [f"BUNCHER-OF-THE-NORTH-HALL-{number:02}-LINE-A-LEFT-SIDE" for number in range(1, 62)]


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    """At L1, 600 kg are drawn 0-2 and bunched 2-14 in two lots. L2 has 61 bunchers, each with an order that is late."""
    plant = quick_plant().drawer("M1").drawer("M2").buncher("B1").down("B1", 20, 21)
    facts = {"spool_count": 4, "spool_kg": 150, "wire_count": 7, "diameter_mm": 0.3, "fixed_lots": 2}
    plant.order("600", {"M1": 2, "B1": 12}, due=42, customer="Łódź Kable", material="CU-7X030", **facts)
    for number, buncher in enumerate(BUNCHERS, 1):
        customer = {1: "Ørsted", 2: MARKUP}.get(number, "Acme")
        plant.buncher(buncher, "L2")
        plant.order(LONG.format(f"{number:02}"), {buncher: 3}, route="bunch", due=1, customer=customer)
    write_files(planned(plant), out := tmp_path_factory.mktemp("papers"))
    return out


@pytest.fixture(scope="module")
def page(browser, files):
    with opened(browser, files / "report.html") as page:
        yield page


def choose(page, location, machines="All machines", period=0, apart=False):
    page.select_option(".papers [name=location]", location)
    page.select_option(".papers [name=machines]", machines)
    page.select_option(".papers [name=period]", index=period)
    page.set_checked(".papers [name=apart]", apart)


def printed_pages(page, sheets_only):
    """The text of each page, in the order of writing and without white space."""
    if not shutil.which("pdftotext"):
        pytest.skip("no pdftotext on PATH")
    if sheets_only:
        page.evaluate("void (window.print = () => {})")
        page.click(".papers .print")
    pdf = page.pdf(prefer_css_page_size=True)
    text = subprocess.run(["pdftotext", "-raw", "-", "-"], input=pdf, capture_output=True, check=True).stdout.decode()
    return [re.sub(r"\s", "", each) for each in text.split("\f")[:-1]]


def test_each_lot_has_its_own_weight_spools_and_length(page, files):
    # Seven wires of 0.3 mm are 0.4948 mm², and so weigh 4.399 kg a km.
    makes = "300 kg, 68.2 km\n2 spools of 150 kg"
    choose(page, "L1", "B1", period=-1 + page.locator(".papers [name=period] option").count())
    first, second, stop = (row.locator("td").all_text_contents() for row in page.locator(".sheet tbody tr").all())

    assert first[1:5] == ["600\nLot 1 of 2\nŁódź Kable", "CU-7X030\n7 x 0.3 mm", makes, "S"]
    assert first[5] == "1 × 300 kg from M1\nDrawn Mon 9 Nov 08:00"
    assert second[3] == makes
    assert stop == ["Stopped from Tue 10 Nov 02:00 to Tue 10 Nov 03:00"]
    header, *rows = openpyxl.load_workbook(files / "plan.xlsx")["Bunching"].values
    for row in rows[:2]:
        own = {"Makes": makes, "kg to make": 300, "Customer spools": 2, "Order, kg": 600}
        assert dict(zip(header, row, strict=True)).items() >= own.items()


@pytest.mark.parametrize(
    ("shift", "title", "listed", "idle"),
    [(0, "Mon 9 Nov 06:00 to 14:00", ["M1", "B1"], "M2"), (1, "Mon 9 Nov 14:00 to 22:00", ["B1"], "M1, M2")],
)
def test_a_shifts_sheet_has_its_work_and_names_the_machines_with_none(page, shift, title, listed, idle):
    choose(page, "L1", period=shift)

    expect(page.locator(".sheet thead")).to_contain_text(f"L1 · All machines · {title}")
    expect(page.locator(".sheet tbody th")).to_have_text(listed)
    expect(page.locator(".sheet tbody").last).to_have_text(f"No planned work: {idle}")


@pytest.mark.parametrize("apart", [False, True])
def test_printed_sheets_drop_nothing_and_each_page_says_what_it_is(page, apart):
    choose(page, "L2", apart=apart)
    pages = printed_pages(page, sheets_only=True)

    assert len(pages) == 61 if apart else 1 < len(pages) < 20
    assert all("Mon9Nov06:00to14:00" in each and "Scorecard" not in each for each in pages)
    for number, buncher in enumerate(BUNCHERS, 1):
        assert buncher + "Mon9Nov06:00Mon9Nov09:00" + LONG.format(f"{number:02}") in "".join(pages)
    expect(page.locator("img")).to_have_count(0)


def test_the_printed_page_has_every_row_of_its_lists_and_of_the_chart(page):
    choose(page, "L1")
    text = "".join(printed_pages(page, sheets_only=False))
    dates = text[text.index("Wheneachorderisready") :]
    assert all(LONG.format(f"{number:02}") in dates for number in range(1, 62))

    drawn = page.evaluate(f"""() => {{
      const written = new Set(), {{ prototype }} = CanvasRenderingContext2D, {{ fillText }} = prototype;
      prototype.fillText = (text) => written.add(text);
      {CHART}.pages();
      prototype.fillText = fillText;
      return [...{CHART}.names.values()].filter((name) => written.has(name));
    }}""")
    assert len(set(drawn)) == 64


@pytest.mark.parametrize(
    ("typed", "answer"),
    [
        ("lodz", ["600", "CU-7X030", "On time", "Tue 10 Nov 24:00", "Mon 9 Nov 20:00", "%", "Tue 10 Nov"]),
        (
            "orsted",
            [LONG.format("01"), "2.0 h late", "Mon 9 Nov 09:00", "under 1%", "Late even with the plant to itself"],
        ),
    ],
)
def test_one_search_gives_the_date_its_chance_and_the_cause(page, typed, answer):
    page.fill("#ask", typed)

    expect(page.locator("#order-list tbody tr")).to_be_in_viewport(ratio=1)
    expect(page.locator("#order-list tbody td")).to_contain_text(answer)
    page.fill("#ask", "")


@pytest.mark.parametrize("width", [768, 1024, 1366])
def test_nothing_is_cut_or_off_the_screen(page, width):
    choose(page, "L2")
    page.set_viewport_size({"width": width, "height": 768})
    too_wide = "(all) => all.filter((each) => each.scrollWidth > each.clientWidth + 1).map((each) => each.textContent)"
    assert page.locator("nav div, .table, .sheets, td, td .link").evaluate_all(too_wide) == []


def test_shortened_ids_stay_distinct(page):
    ids = [*BUNCHERS, "A" * 30 + "1", "A" * 30 + "2", "1" + "B" * 30, "2" + "B" * 30, "short"]
    labels = page.evaluate("(ids) => [...Wireplan.distinctLabels(ids, 14).values()]", ids)

    assert len(set(labels)) == len(ids)
    assert max(map(len, labels)) <= 14


@pytest.mark.parametrize(
    ("location", "hours"), [("Days", [0, 1, 25, 169, 193]), ("Other", [0, 16, 24, 32, 184, 192, 200])]
)
def test_sheets_change_with_the_locations_own_shifts_or_else_the_plants(location, hours):
    shifts = [(None, "Days", 7, 15), (None, "Days", 31, 43), (None, None, 22, 46), ("M1", None, 9, 17)]
    frame = pl.DataFrame(shifts, ["machine_id", "location", "start_seconds", "end_seconds"], orient="row")
    frame = frame.with_columns(pl.col("start_seconds", "end_seconds") * 3600)

    assert shift_changes(frame, location, at(0)) == [3600 * each for each in hours]
