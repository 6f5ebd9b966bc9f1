"""A planner's edits from run to run, and drafts and scenarios on their way into force."""

import json
import shutil
from pathlib import Path

import openpyxl
import polars as pl
import pytest
from click.testing import CliRunner
from support.planned import quick_plant
from support.tiny import at, hours_of
from support.warehouse import query
from wireplan.flows.cli import main

DB = "wireplan.duckdb"
QUICK = "--iterations 2000 --workers 1 --untracked"
SHIFTS = 'shifts = [{ start = "06:00", end = "22:00" }]\n'
RUSH = """
[[scenario]]
name = "Rush"
overtime = [{ start = 2026-11-09T22:00:00, end = 2026-11-11T06:00:00 }]
new_orders = [{ order_id = "R", like = "A", due = 2026-11-10 }]
orders = [{ order_id = "B", due = 2026-11-20 }]
"""


def plant():
    """M1 draws A, B and C just in time for B1, which is slow. C also fits M2, and B2."""
    made = quick_plant().drawer("M1").drawer("M2", "L2").buncher("B1").buncher("B2", "L2")
    made.order("A", {"M1": 2, "B1": 14}, due=17, spool_count=2).order("B", {"M1": 2, "B1": 14}, due=40)
    return made.order("C", {"M1": 2, "M2": 9, "B1": 4, "B2": 40}, due=100, spool_count=4)


@pytest.fixture(scope="module", autouse=True)
def quick():
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("WIREPLAN_INPUTS__STALE_AFTER_DAYS", "0")
        patch.setenv("WIREPLAN_SEQUENTIAL__ITERATIONS", "50")
        yield


@pytest.fixture(scope="module")
def monday(tmp_path_factory, quick):
    folder = tmp_path_factory.mktemp("monday")
    plant().write(folder / "week")
    (folder / "plant.toml").write_text(SHIFTS)
    (folder / "rush.toml").write_text(RUSH)
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        for command in ("run week --config plant.toml --goal balanced", "what-if rush.toml"):
            result = CliRunner().invoke(main, f"{command} {QUICK}")
            assert result.exit_code == 0, result.output
    return folder


@pytest.fixture
def ask(wireplan, monday, tmp_path):
    shutil.copytree(monday, tmp_path, dirs_exist_ok=True)

    def run(command, exit_code=0):
        result = wireplan(*command.split(), *(f"{QUICK} --goal balanced".split() if command.startswith("run") else ()))
        assert result.exit_code == exit_code, result.output
        return json.loads(result.stdout) if "--json" in command else result.output

    return run


def edit(*changes, source="out/plan.xlsx"):
    """Each change is a sheet, a text that its rows have, and their new cells by heading; or None to delete them."""
    book = openpyxl.load_workbook(source)
    for name, text, cells in changes:
        sheet = book[name]
        headings = [cell.value for cell in sheet[1]]
        for row in reversed([row for row in sheet.iter_rows(min_row=2) if any(cell.value == text for cell in row)]):
            for heading, value in (cells or {}).items():
                row[headings.index(heading)].value = value
            if cells is None:
                sheet.delete_rows(row[0].row)
    book.save("edited.xlsx")


def operations(order_id, folder="out"):
    plan = pl.read_csv(Path(folder, "plan.csv"), try_parse_dates=True).filter(order_id=order_id).sort("stage", "start")
    return [(machine_id, hours_of(start)) for machine_id, start in plan["machine_id", "start"].rows()]


def standing():
    return sorted(query(DB, "select verb, order_id from latest.edits"), key=str)


def test_a_pin_runs_next_and_lasts_through_a_second_workbook_and_a_replan(ask):
    assert operations("C")[0][1] > 24
    shutil.copy("out/plan.xlsx", "first.xlsx")
    edit(("Drawing", "C", {"Pinned": "yes", "End": None}), ("Orders", "B", {"Priority": 3}))
    assert "pin keeps no time" not in ask("run week --plan edited.xlsx")
    assert operations("C")[0] == ("M1", 0)

    edit(("Bunching", "C", {"Of": 2}), source="first.xlsx")
    ask("run week --plan edited.xlsx")
    assert "Order B: priority 3, not 1" in ask("run week --from-run latest")
    assert standing() == [("priority", "B"), ("run_next", "C"), ("split", "C")]
    assert operations("C")[0] == ("M1", 0)
    assert len(operations("C")) == 3
    assert "lacks 3 edits" in ask("run week --draft")


def test_deleted_rows_hold_an_order_and_a_moved_one_stays_until_that_is_taken_back(ask):
    edit(("Drawing", "B", None), ("Bunching", "B", None), ("Drawing", "C", {"Machine id": "M2", "End": None}))
    assert "the rows of order B are deleted, so it is on hold" in ask("run week --plan edited.xlsx")
    assert (operations("B"), operations("C")[0][0]) == ([], "M2")

    edit(("Edits", "Order B: on hold", {"Take back": "yes"}))
    ask("run week --plan edited.xlsx")
    assert (len(operations("B")), standing()) == (2, [("move", "C")])


def test_a_due_date_that_the_erp_pulls_in_is_met(ask):
    made = plant()
    made.rows["orders"][2]["due"], made.rows["orders"][0]["due"], made.rows["orders"][1]["due"] = 7, 200, 200
    made.write("week")
    assert ask("run week --from-run latest --json")["late_orders"] == 0


def test_only_a_command_line_without_a_settings_file_inherits_the_plants_rules(ask, wireplan):
    def shifts():
        return query(DB, "select count(*) from clean.shifts semi join latest.run using (run_id)")[0][0]

    said = wireplan("run", "week", "--from-run", "latest", *QUICK.split()).output
    assert "the plant's rules are those of run" in said
    assert "had the goal balanced, and this one has cost" in said
    assert shifts() == 7
    Path("other.toml").write_text("")
    assert "had shifts, and these settings have none" in ask("run week --from-run latest --config other.toml")
    assert shifts() == 0


def test_a_scenario_is_adopted_whole_and_its_edits_last_until_the_erp_has_them(ask):
    assert "wireplan adopt" in ask("run week --plan out/what-if/1-rush/plan.xlsx", exit_code=2)
    said = ask("adopt Rush --by Ayşe --why asked --json")

    assert [line.split()[0] for line in said["to_tell"]] == ["New", "Order", "Overtime"]
    assert Path("out/plan.csv").read_bytes() == Path("out/what-if/1-rush/plan.csv").read_bytes()
    assert query(DB, "select adopted_by, reason from results.adoptions join latest.run using (run_id)") == [
        ("Ayşe", "asked")
    ]
    assert "in force already" in ask("adopt Rush", exit_code=2)
    assert "Nothing has changed" in ask("run week --from-run latest")
    assert ask("score week out/plan.xlsx --config plant.toml --json")["broken"] == 0

    made = plant().order("R", {"M1": 2, "B1": 14}, due=42, spool_count=2)
    made.rows["snapshot"], made.rows["orders"][1]["due"] = [{"as_of": at(48)}], 282
    made.write("week")
    ask("run week --from-run latest")
    assert standing() == []


def test_a_draft_is_not_in_force_until_it_is_adopted_and_never_on_a_base_that_is_gone(ask):
    before = Path("out/plan.csv").read_bytes()
    edit(("Drawing", "C", {"Pinned": "yes"}))
    draft = ask("run week --plan edited.xlsx --draft --json")["run_id"]
    assert (Path("out/plan.csv").read_bytes(), operations("C", "out/draft")[0]) == (before, ("M1", 0))

    rush = ask("adopt Rush --json")["run_id"]
    again = ask(f"adopt {draft} --json", exit_code=2)
    assert (again["adopted"], again["base_run_id"], query(DB, "select run_id from latest.run")) == (
        False,
        rush,
        [(rush,)],
    )
    ask(f"adopt {again['draft_run_id']}")
    assert standing() == [("due", "B"), ("new_order", "R"), ("overtime", None), ("run_next", "C")]
    assert operations("C")[0] == ("M1", 0)
