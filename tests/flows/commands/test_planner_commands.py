"""A planner's Monday: read the plan, question it, edit it, and try scenarios."""

import json
import shutil
from pathlib import Path

import openpyxl
import pytest
from click.testing import CliRunner
from support.planned import quick_plant
from support.tiny import at
from support.warehouse import new_run, query
from wireplan.flows.cli import main
from wireplan.tasks.load import load

SETTINGS = "iterations = 2000\nworkers = 1\nsequential = {iterations = 50}\ninputs = {stale_after_days = 0}\n"
SCENARIOS = """
[[scenario]]
name = "M1 down"
downtime = [{ machine_id = "M1", start = 2026-11-09, end = 2026-11-12 }]

[[scenario]]
name = "../Rush"
new_orders = [{ order_id = "R", like = "01", due = 2026-11-09T07:00:00 }]
weights = { late_hours = 10 }
"""


@pytest.fixture(scope="module")
def monday(tmp_path_factory):
    """The best plan draws 01 on M1 and costs nothing. On M2 it would be an hour late."""
    folder = tmp_path_factory.mktemp("monday")
    plant = quick_plant().drawer("M1").drawer("M2").buncher("B1")
    plant.order("01", {"M1": 2, "M2": 3, "B1": 4}, due=6, customer="\x1b[2JMeriç").write(folder / "week")
    (folder / "settings.toml").write_text(SETTINGS)
    (folder / "scenarios.toml").write_text(SCENARIOS)
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        result = CliRunner().invoke(main, "run week --config settings.toml --label monday --untracked")
    assert result.exit_code == 0, result.output
    return folder


@pytest.fixture
def ask(wireplan, monday, tmp_path):
    """Runs a command in a copy of Monday's folder, and gives what it printed."""
    shutil.copytree(monday, tmp_path, dirs_exist_ok=True)

    def run(command, exit_code=0):
        result = wireplan(*command.split(), "--config", "settings.toml")
        assert result.exit_code == exit_code, result.output
        return json.loads(result.stdout) if "--json" in command else result.output

    return run


def edit(**cells):
    book = openpyxl.load_workbook("out/plan.xlsx")
    for place, value in cells.items():
        sheet, cell = place.split("_")
        book[sheet][cell] = value
    book.save("edited.xlsx")


def test_report_writes_the_same_files_from_the_warehouse_alone(ask):
    shutil.rmtree("week")
    ask("report monday --out again")

    for name in ("plan.csv", "plan.xlsx", "report.html"):
        assert Path("again", name).read_bytes() == Path("out", name).read_bytes()


def test_explain_speaks_to_people_and_to_programs(ask):
    text = ask("explain 1")

    assert "done Mon 9 Nov 12:00: on time" in text
    assert "\x1b" not in text
    assert [topic["name"] for topic in ask("explain 01 --json")["choices"]][:2] == ["Drawing machine", "Lots"]
    assert "has no order `02`" in ask("explain 02", exit_code=2)


def test_a_run_with_no_plan_is_refused(ask):
    load({"results.runs": new_run("failed", label="broken")["results.runs"]}, Path("wireplan.duckdb"))
    assert "is a failed run, and has no plan" in ask("report broken", exit_code=2)


def test_an_edited_workbook_is_scored_against_the_plan_that_it_was_written_from(ask):
    edit(Drawing_A2="M2", Drawing_C2=None)
    assert "before" in ask("score week edited.xlsx --json", exit_code=1)["first_broken"][0]

    edit(Drawing_A2="M2", Drawing_C2=None, Bunching_B2=at(3), Bunching_C2=None)
    assert ask("score week edited.xlsx --json")["cost_change"] == {"unedited": 36}


def test_a_pinned_edit_holds_in_the_next_run_and_compare_shows_its_price(ask):
    edit(Drawing_A2="M2", Drawing_C2=None, Drawing_D2="yes")
    ask("run week --plan edited.xlsx --untracked")
    row = [cell.value for cell in openpyxl.load_workbook("out/plan.xlsx")["Drawing"][2]]
    lines = [" ".join(line.split()) for line in ask("compare monday latest").splitlines()]

    assert row[:4] == ["M2", at(0), at(3), "yes"]
    assert "Order 01: runs next on M2" in Path("out/report.html").read_text(encoding="utf-8")
    assert "Cost 0 36 +36" in lines
    assert "01 became late M1 -> M2 B1 Mon 9 Nov 12:00 -> Mon 9 Nov 13:00 0.0 -> 1.0" in lines
    assert ask("compare monday monday --json")["orders"] == []


def test_edited_orders_and_fixed_starts_last_until_they_are_taken_back(ask):
    def word():
        book = openpyxl.load_workbook("out/plan.xlsx")
        return [book["Drawing"][cell].value for cell in ("B2", "E2")] + [book["Orders"][f"{c}2"].value for c in "CDE"]

    edit(Drawing_B2=at(2), Drawing_C2=None, Drawing_E2="yes", Orders_C2=at(7), Orders_D2=3, Orders_E2="yes")
    printed = ask("run week --plan edited.xlsx --untracked")
    assert "Order 01 must be on time, but ends" in printed
    ask("run week --from-run latest --untracked")
    assert word() == [at(2), "yes", at(7), 3, "yes"]
    assert "Order 01: starts Mon 9 Nov 08:00 on M1" in Path("out/report.html").read_text(encoding="utf-8")
    assert ask("score week out/plan.xlsx --json")["late_hours"] == 3

    edit(Drawing_E2=None, Orders_C2=None, Orders_E2=None)
    ask("run week --plan edited.xlsx --untracked")
    assert word() == [at(0), None, at(6), 3, None]


def test_scenarios_stand_side_by_side_and_never_become_the_plan_in_force(ask):
    plan_in_force = Path("out/plan.csv").read_text()
    lines = [" ".join(line.split()) for line in ask("what-if scenarios.toml --untracked").splitlines()]

    # R is 5 hours late in any plan, and whichever of the two is bunched second loses 4 more.
    assert lines[0] == "Base No change M1 down ../Rush †"
    assert {"Cost 0 0 36 90", "Cost at the first run's weights 0 0 36 324", "Became late: 01 (1.0 h)"} <= set(lines)
    assert Path("out/plan.csv").read_text() == plan_in_force
    assert sorted(path.parent.name for path in Path("out").glob("*/*/report.html")) == ["1-m1-down", "2-rush"]
    assert query("wireplan.duckdb", "select drawing_machine_id from latest.orders") == [("M1",)]
    assert ask("explain R --run ../Rush --json")["lateness"]["unavoidable_late_hours"] == 5
    assert "only a plan can be the plan in force" in ask("run week --from-run ../Rush --untracked", exit_code=2)


def test_no_scenario_is_planned_if_one_is_faulty(ask):
    Path("scenarios.toml").write_text(SCENARIOS.replace('like = "01"', 'like = "02"'))

    assert 'Scenario "../Rush": the base run has no order `02`' in ask("what-if scenarios.toml --untracked", 2)
    assert query("wireplan.duckdb", "select label from results.runs") == [("monday",)]


def test_what_if_is_one_flow_run(ask, prefect_api):
    scenarios = ask("what-if scenarios.toml --json")["scenarios"]
    [flow_run] = [run for run in prefect_api.read_flow_runs() if run.name == "M1 down, ../Rush"]

    assert flow_run.state.is_completed()
    assert [(each["label"], each["kpis"]["cost"]) for each in scenarios] == [("M1 down", 36), ("../Rush", 90)]
