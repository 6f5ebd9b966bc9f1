"""Whatever step fails, `status` says so, and one retry makes the warehouse, the files and `[delivery]` agree."""

import errno
import json
import shutil
from pathlib import Path

import polars as pl
import pytest
from support.databases import execute
from support.warehouse import id_of, new_run, query
from wireplan.flows.pipeline import delivery
from wireplan.flows.pipeline.delivery import put_in_force, reconcile
from wireplan.flows.serving.upkeep import Upkeep
from wireplan.schemas.errors import WireplanError
from wireplan.schemas.settings import Settings
from wireplan.schemas.settings.loading import load_settings
from wireplan.tasks.deliver import lags
from wireplan.tasks.load import amend_run, list_runs, load
from wireplan.tasks.report.files import run_in

DB, ERP, CONFIG = Path("wireplan.duckdb"), "sqlite:///erp/plans.db", ("--config", "plant.toml")


class Killed(BaseException):
    pass


def settings():
    return load_settings(Path("plant.toml"))


def plan():
    put_in_force(run := new_run(), settings())
    return id_of(run)


@pytest.fixture(scope="module")
def first_week(tmp_path_factory):
    """A folder in which one plan has gone everywhere, and its copy. Receipts hold paths, so the tests take turns."""
    folder, copy = tmp_path_factory.mktemp("plant"), tmp_path_factory.mktemp("copy")
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        Path("erp").mkdir()
        Path("plant.toml").write_text(f'out = "floor"\n[delivery]\ndatabase = "{ERP}"\nfolder = "bi"\n')
        run_id = plan()
    return folder, shutil.copytree(folder, copy, dirs_exist_ok=True), run_id


@pytest.fixture
def first(wireplan, first_week, monkeypatch):
    folder, copy, run_id = first_week
    shutil.rmtree(folder)
    monkeypatch.chdir(shutil.copytree(copy, folder))
    return run_id


def everywhere():
    """The plan in force, as the analyst, the planner, the ERP and the BI tool see it."""
    in_erp = execute(
        ERP, "select distinct run_id from wireplan_runs join wireplan_orders using (run_id) where is_latest"
    )
    in_bi = pl.read_parquet("bi/runs.parquet").filter("is_latest").select("run_id").rows()
    in_warehouse, in_erp, in_bi = (
        rows[0][0] if rows else None for rows in (query(DB, "select run_id from latest.run"), in_erp, in_bi)
    )
    return [in_warehouse, run_in(Path("floor")), in_erp, in_bi]


def problems(wireplan, *flags):
    result = wireplan("status", "--json", *flags)
    found = json.loads(result.stdout)["problems"]
    assert result.exit_code == bool(found)
    return " ".join(found)


def fail(patch, step, fault):
    def failing(*_, **__):
        raise fault

    patch.setattr(f"wireplan.tasks.{step}", failing)


NO_ROOM = OSError(errno.ENOSPC, "No space left on device")
STEPS = {
    "publishing": "load.swap._swap",
    "files": "report.workbook.write_workbook",
    "database": "deliver.database._fitted",
    "folder": "deliver.folder.replace_together",
}


@pytest.mark.parametrize(("step", "fault"), [*((step, NO_ROOM) for step in STEPS), ("database", Killed())], ids=str)
def test_one_retry_mends_a_step_that_fails_or_is_killed(wireplan, first, step, fault):
    with pytest.MonkeyPatch.context() as patch:
        fail(patch, STEPS[step], fault)
        if isinstance(fault, Killed):
            with pytest.raises(Killed):
                plan()
        else:
            second = plan()
            assert everywhere() == [first if each == step else second for each in STEPS]
    assert problems(wireplan) and problems(wireplan, *CONFIG)

    assert wireplan("publish", *CONFIG).exit_code == 0
    assert everywhere() == [list_runs(DB)["run_id"][0]] * 4 != [first] * 4
    assert problems(wireplan) == problems(wireplan, *CONFIG) == ""


def test_a_plan_that_cannot_be_stored_replaces_none(first, monkeypatch):
    fail(monkeypatch, "load.load", NO_ROOM)
    with pytest.raises(WireplanError, match=r"(?s)No space left.*the plan in force stays.*floor.unstored"):
        plan()
    assert (everywhere(), lags(settings())) == ([first] * 4, [])
    assert run_in(Path("floor", delivery.UNSTORED)) not in (None, first)


def test_a_first_run_that_is_killed_once_it_is_kept_is_known_to_be_undelivered(wireplan, monkeypatch):
    with monkeypatch.context() as patch, pytest.raises(Killed):
        fail(patch, STEPS["publishing"], Killed())
        put_in_force(run := new_run(), Settings(out="floor", delivery={"database": "postgresql://u:hunter2@127.0.0.1"}))
    published = wireplan("publish")
    assert run_in(Path("floor")) == id_of(run)
    assert "is not delivered to wireplan_* in postgresql://u:***@127.0.0.1" in published.stderr
    assert "--config" in problems(wireplan)
    receipt = Path("wireplan.duckdb.pending/destinations/database.json")
    assert "hunter2" not in receipt.read_text()
    receipt.unlink()
    assert problems(wireplan) == ""


def test_a_withdrawal_without_the_settings_mends_the_files_and_leaves_the_rest_to_the_schedule(wireplan, first):
    second = plan()
    assert f"which has the withdrawn run {second}" in wireplan("withdraw", "latest").stderr
    assert everywhere() == [first, first, second, second]
    assert "--config" in problems(wireplan)

    Upkeep(settings(), {"config": "plant.toml"}).tick()
    assert (everywhere(), problems(wireplan)) == ([first] * 4, "")
    assert execute(ERP, "select kind from wireplan_runs order by finished_utc") == [("plan",), ("withdrawn",)]


def test_the_only_plan_is_withdrawn_from_everywhere_and_comes_back(wireplan, first):
    wireplan("withdraw", "latest", *CONFIG)
    assert (everywhere(), lags(settings())) == ([None] * 4, [])
    assert sorted(file.stem.partition("-")[2] for file in Path("floor").iterdir()) == [f"withdrawn-{first}"] * 3
    wireplan("withdraw", "latest", "--undo", *CONFIG)
    assert everywhere() == [first] * 4


def test_plans_made_while_the_database_was_away_arrive_but_not_those_that_it_deleted(first):
    Path("erp").rename("away")
    missed = [plan(), plan()]
    Path("away").rename("erp")
    execute(ERP, "delete from wireplan_runs")
    assert reconcile(settings()).warnings == []
    assert execute(ERP, "select run_id from wireplan_runs order by finished_utc") == [(each,) for each in missed]


def test_what_a_destination_holds_counts_for_more_than_its_receipt(wireplan, first):
    shutil.copy("erp/plans.db", "backup.db")
    second = plan()
    shutil.copy("backup.db", "erp/plans.db")
    assert "no longer holds the plan in force" in wireplan("report", first, *CONFIG).stderr
    assert problems(wireplan, *CONFIG).count(f"which has run {first}") == 2
    reconcile(settings())
    assert everywhere() == [second] * 4


def test_a_database_that_has_had_the_plan_may_be_away(first, monkeypatch):
    fail(monkeypatch, "deliver.database.transact", WireplanError("Is the server up?"))
    assert (reconcile(settings()).warnings, lags(settings())) == ([], [])


def test_files_that_were_edited_or_fetched_are_left_alone(first):
    Path("floor/plan.csv").write_text("the planner's")
    Path("floor/report.html").unlink()
    assert reconcile(settings()).done == []
    assert Path("floor/plan.csv").read_text() == "the planner's"


def test_a_lost_folder_is_filled_again_if_the_settings_name_it(first):
    shutil.rmtree("floor")
    assert (len(lags(Settings())), len(lags(settings()))) == (0, 1)
    reconcile(settings())
    assert everywhere() == [first] * 4


def test_a_second_warehouse_takes_a_destination_over_only_when_told_to(wireplan, first):
    other = settings().model_copy(update={"db": Path("other.duckdb"), "out": Path("other")})
    _, reconciled = put_in_force(run := new_run(), other)
    assert [f"run {first}, from another warehouse" in warning for warning in reconciled.warnings] == [True, True]
    assert (everywhere(), len(lags(other))) == ([first] * 4, 2)

    assert f"Run {first} was the latest there" in wireplan("export", ERP, "--db", other.db).stderr
    assert f"run {id_of(run)}, from another warehouse" in problems(wireplan, *CONFIG)


def test_a_copy_of_the_warehouse_does_not_write_to_the_plants_folder(first, tmp_path):
    copy = Settings(db=shutil.copytree(Path(), tmp_path / "copy") / DB)
    amend_run(copy.db, first, kind="withdrawn")
    assert (reconcile(copy).done, run_in(Path("floor"))) == ([], first)


def test_a_run_that_another_has_overtaken_still_writes_its_own_folder(first):
    slow, quick = new_run(), plan()
    put_in_force(slow, settings())
    assert everywhere() == [quick] * 4
    put_in_force(slow, settings().model_copy(update={"out": Path("mine")}))
    assert run_in(Path("mine")) == id_of(slow)


def test_a_delivery_that_a_release_noted_as_failed_is_still_owed(wireplan):
    load(run := new_run(), DB)
    (notes := Path("wireplan.duckdb.pending/undelivered")).mkdir()
    (notes / id_of(run)).write_text("The server is away.")
    assert "is not delivered" in problems(wireplan)
    reconcile(Settings(delivery={"folder": "bi"}))
    assert (problems(wireplan), Path("out").exists(), Path("bi/runs.parquet").exists()) == ("", False, True)
