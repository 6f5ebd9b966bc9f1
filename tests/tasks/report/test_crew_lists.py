"""Waits for a setter on the lists, and each crew's own."""

from openpyxl import load_workbook


def rows(sheet, *titles):
    header, *body = sheet.iter_rows(values_only=True)
    return [tuple(row[header.index(title)] for title in titles) for row in body]


def test_each_crew_has_its_list_on_a_page_of_its_own_and_its_load(crew_files):
    book = load_workbook(crew_files / "plan.xlsx")
    assert rows(book["Crews"], "Crew", "Machine id", "To order", "Machine has waited, h") == [
        ("Bunching at <i>L2", "B3", "C", 0),
        ("Bunching at L1", "B2", "B", 0),
        ("Bunching at L1", "B1", "A", 2),
    ]
    assert [page.id for page in book["Crews"].row_breaks.brk] == [2]
    assert rows(book["Crew load"], "Crew", "Changeovers", "Busy") == [
        ("Bunching at <i>L2", 1, 0.25),
        ("Bunching at L1", 2, 0.5),
    ]
    assert ("B1", 2) in rows(book["Bunching"], "Machine id", "Wait for a setter, h")


def test_a_plant_with_no_crews_has_no_such_sheets(small_files):
    assert not {"Crews", "Crew load"} & set(load_workbook(small_files / "plan.xlsx").sheetnames)
