"""Runs that report to a Prefect server."""

import json
import logging
from datetime import timedelta
from pathlib import Path

import pytest
from prefect.blocks.notifications import CustomWebhookNotificationBlock
from prefect.client.orchestration import SyncPrefectClient
from prefect.client.schemas.filters import ArtifactFilter, FlowRunFilter, LogFilter
from prefect.client.schemas.sorting import FlowRunSort, TaskRunSort
from prefect.settings import temporary_settings
from prefect.states import Crashed
from support.receivers import webhook_receiver
from support.tiny import AS_OF
from support.warehouse import two_orders
from wireplan.flows.deployment import weekly
from wireplan.flows.pipeline import steps
from wireplan.flows.run import plan_snapshot
from wireplan.flows.runtime import engine
from wireplan.flows.tune import tune_annealing
from wireplan.flows.what_if import run_scenarios
from wireplan.schemas.errors import InputError, WireplanError
from wireplan.schemas.scenarios import Scenario
from wireplan.sql import external


@pytest.fixture
def plan(tmp_path, monkeypatch, prefect_api):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(engine, "RETRY_DELAYS_SECONDS", (0.0, 0.0))
    return lambda plant, name: plan_snapshot(plant.settings, str(plant.write(name)))


@pytest.fixture
def newest(prefect_api):
    """The newest flow run, its tasks in order, and its artifacts by key."""

    def read():
        [run] = prefect_api.read_flow_runs(sort=FlowRunSort.EXPECTED_START_TIME_DESC, limit=1)
        its_own = FlowRunFilter(id={"any_": [run.id]})
        tasks = prefect_api.read_task_runs(flow_run_filter=its_own, sort=TaskRunSort.EXPECTED_START_TIME_ASC)
        artifacts = prefect_api.read_artifacts(artifact_filter=ArtifactFilter(flow_run_id={"any_": [run.id]}))
        return run, tasks, {artifact.key: artifact.data for artifact in artifacts}

    return read


@pytest.fixture
def graph(prefect_api, newest):
    """The newest flow run as the UI draws it: the parents of each task."""

    def read():
        run, tasks, _ = newest()
        nodes = dict(prefect_api.request("GET", f"/flow_runs/{run.id}/graph-v2").json()["nodes"])
        names = {str(task.id): task.name for task in tasks}
        return {names[key]: {names[parent["id"]] for parent in node["parents"]} for key, node in nodes.items()}

    return read


@pytest.fixture
def logs(prefect_api, newest):
    """What each task of the newest flow run logged, but for Prefect's own lines."""

    def read(level=logging.INFO):
        run, tasks, _ = newest()
        lines = prefect_api.read_logs(LogFilter(flow_run_id={"any_": [run.id]}))
        ours = [line for line in lines if (line.name, line.level) == ("wireplan", level)]
        return {task.name: [line.message for line in ours if line.task_run_id == task.id] for task in tasks}

    return read


@pytest.fixture
def messages(prefect_api):
    """What a loopback receiver gets through the block custom-webhook/planning."""
    with webhook_receiver() as receiver:
        url, body = f"http://127.0.0.1:{receiver.port}", {"subject": "{{subject}}", "body": "{{body}}"}
        CustomWebhookNotificationBlock(name="planning", url=url, json_data=body).save("planning", overwrite=True)
        yield receiver.received


def tracked(**notify):
    return two_orders(untracked=False, notify={"block": "custom-webhook/planning"} | notify)


def test_a_run_is_named_by_its_snapshot_and_shows_its_steps_and_its_kpis_beside_last_weeks(plan, newest, messages):
    plan(two_orders(as_of=AS_OF - timedelta(days=7)), "45")
    plan(tracked(max_late_orders=1, min_on_time_share=0.5, max_cost=36, max_set_aside_orders=0), "{46}")
    run, tasks, artifacts = newest()
    assert (run.name, run.state.name, run.parameters) == ("{46}", "Completed", {})
    names = [task.name for task in tasks if task.state.is_completed()]
    assert names[:2] == ["Extract the snapshot", "Validate the data"]
    assert names.index("Improve both stages") < names.index("Audit the plan") < names.index("Load the warehouse")
    assert len(names) == len(tasks)
    assert {"kpi": "cost", "this week": "36", "last week": "0", "change": "36"} in json.loads(artifacts["kpis"])
    assert json.loads(artifacts["scorecard"])[0].items() >= {"measure": "Orders late", "This plan": "1"}.items()
    assert artifacts["search-progress"] == 100
    assert json.loads(artifacts["search-trace"])[-1]["cost"] == 36
    assert messages == []


def test_each_task_shows_what_it_depends_on_and_logs_what_it_found(plan, graph, logs):
    plan(two_orders(), "45")
    plant = two_orders(untracked=False, from_run="latest", max_set_aside_share=0.5, searches=2)
    plan(plant.order("C", {"M1": 1}), "46")
    problem, drawing, bunching = "Frame the problem", "Stage 1: plan drawing", "Stage 2: plan bunching"
    goal = "Set the goal"
    assert graph() == {
        "Extract the snapshot": set(),
        "Validate the data": {"Extract the snapshot"},
        "Stop on bad data": {"Validate the data"},
        "Read an earlier run": set(),
        "Carry over the earlier plan": {"Stop on bad data", "Read an earlier run"},
        "Derive what is feasible": {"Stop on bad data", "Carry over the earlier plan"},
        problem: {"Derive what is feasible"},
        goal: {problem},
        drawing: {problem},
        bunching: {problem, drawing},
        "Bound the cost": {goal},
        "Search with seed 0": {goal, bunching},
        "Search with seed 1": {goal, bunching},
        "Keep the best search": {"Search with seed 0", "Search with seed 1"},
        "Tabulate the plans": {goal, drawing, bunching, "Keep the best search"},
        "Audit the plan": {"Tabulate the plans"},
        "Forecast the floor": {goal, "Keep the best search", "Tabulate the plans"},
        "Measure the KPIs": {"Forecast the floor", "Bound the cost"},
        "Explain lateness": {"Measure the KPIs"},
        "Check the plan against its aims": {"Explain lateness", "Keep the best search"},
        "Load the warehouse": {"Audit the plan", "Check the plan against its aims"},
        "Write the plan's files": {"Load the warehouse"},
    }
    said = logs()
    assert {len(lines) for lines in said.values()} == {1}
    assert "orders 3," in said["Extract the snapshot"][0]
    assert said["Audit the plan"] == ["The plan breaks no rule, and costs 36."]
    warnings = [line for lines in logs(logging.WARNING).values() for line in lines]
    assert sum(line.startswith("set aside order C") for line in warnings) == 1


def test_the_studies_show_their_dependencies_too(plan, graph, logs):
    plan(two_orders(), "46")
    sweeps = {"temperature": [100], "cooling_ratio": [0.5], "cooling_interval": [5], "iterations": [10], "seeds": 1}
    settings = two_orders(untracked=False, tune=sweeps).settings
    run_scenarios(settings, [Scenario(name="Same")])
    assert graph()["Scenario 1: Same"] == {"Apply the scenarios", "Read the base run"}
    assert graph()["Load the warehouse"] == {"Scenario 1: Same", "Scenario 2: No change"}
    assert graph()["Write the plan's files"] == {"Scenario 1: Same"}
    assert all(logs().values())
    tune_annealing(settings, "46")
    assert [name for name, parents in graph().items() if not parents] == ["Extract the snapshot"]
    assert all(logs().values())


def test_a_password_is_in_none_of_prefects_records(plan, newest, prefect_api, free_port, monkeypatch):
    monkeypatch.setattr(external, "RETRY_SECONDS", ())
    with pytest.raises((WireplanError, OSError)):
        plan_snapshot(two_orders(untracked=False).settings, f"postgresql://erp:hunter2@127.0.0.1:{free_port}/erp")
    run, tasks, artifacts = newest()
    lines = prefect_api.read_logs(LogFilter(flow_run_id={"any_": [run.id]}))
    assert "127.0.0.1" in run.name
    assert "hunter2" not in str([record.model_dump() for record in (run, *tasks, *lines)]) + str(artifacts)


def test_bad_data_fails_the_run_at_once_with_its_cause_first_and_notifies(plan, newest, messages):
    with pytest.raises(InputError):
        plan(tracked().drawer("M1", location="L2"), "46")
    run, tasks, artifacts = newest()
    assert run.state.is_failed()
    assert run.state.message.startswith("The snapshot has")
    assert "machines.csv" in run.state.message.splitlines()[0]
    assert [task.name for task in tasks if task.state.is_failed()] == ["Stop on bad data"]
    assert json.loads(artifacts["data-findings"])[0]["file"] == "machines.csv"
    assert [message["subject"] for message in messages] == ["wireplan: 46 failed"]
    assert messages[0]["body"].startswith(run.state.message)


def test_a_passing_fault_is_retried_and_kpis_past_their_thresholds_notify(plan, logs, messages, monkeypatch):
    faults, extract = [ConnectionResetError("The line dropped")], steps.extract.extract

    def flaky(*arguments):
        if faults:
            raise faults.pop()
        return extract(*arguments)

    monkeypatch.setattr(steps.extract, "extract", flaky)
    finished = plan(tracked(max_late_orders=0, min_on_time_share=0.9), "46")
    assert logs(logging.WARNING)["Extract the snapshot"] == ["The line dropped. Trying again in 0.0 s."]
    assert finished.alerts == [
        "on_time_share is 50.0%, below the threshold of 90.0%.",
        "late_orders is 1, above the threshold of 0.",
    ]
    assert [message["body"].splitlines()[:2] for message in messages] == [finished.alerts]


def test_bad_input_is_not_retried_and_a_missing_block_does_not_hide_it(plan, logs, capsys):
    with pytest.raises(InputError, match="absent"):
        plan_snapshot(tracked(block="slack-webhook/absent").settings, "absent")
    assert logs(logging.WARNING) == {"Extract the snapshot": []}
    assert "Could not notify" in capsys.readouterr().err


def test_a_deployed_run_that_crashes_notifies_under_its_snapshots_name(prefect_api, messages):
    run = prefect_api.create_flow_run(
        weekly, parameters={"overrides": {"notify": {"block": "custom-webhook/planning"}}}
    )
    prefect_api.set_flow_run_name(run.id, "46")
    [hook] = weekly.on_crashed_hooks
    hook(weekly, run, Crashed(message="Out of memory."))
    assert [message["subject"] for message in messages] == ["wireplan: 46 crashed"]
    assert messages[0]["body"].startswith("Out of memory.")


def test_with_prefect_down_the_plan_is_made_and_people_are_told_through_a_copy_of_the_block(
    plan, wireplan, messages, free_port
):
    Path("plant.toml").write_text('[notify]\nblock = "custom-webhook/planning"')
    assert wireplan("notify", "--config", "plant.toml").stdout == "Sent through custom-webhook/planning.\n"
    url = f"http://127.0.0.1:{free_port}/api"
    with temporary_settings({"api.url": url}):
        plan(tracked(on_success=True), "46")
    test, outage, success = messages
    assert "notifications work" in test["body"]
    assert f"{url} does not answer" in outage["body"]
    assert success["subject"] == "wireplan: 46 is planned"
    assert Path("out/plan.csv").exists()


def test_a_run_that_prefect_refuses_is_made_without_it(plan, messages, monkeypatch):
    def refuse(*_, **__):
        raise ConnectionError("The database is locked.")

    monkeypatch.setattr(SyncPrefectClient, "create_flow_run", refuse)
    assert plan(tracked(), "46").verdict.cost == 36
    [told] = messages
    assert told["body"] == "Prefect did not take the run: The database is locked. The run goes on without Prefect."


def test_a_search_that_made_no_move_and_a_failed_delivery_are_no_success(plan, messages, monkeypatch):
    search = steps.improve.improve
    monkeypatch.setattr(steps.improve, "improve", lambda *arguments: search(*arguments)._replace(iterations=0))
    notify = {"block": "custom-webhook/planning", "on_success": True}
    plan(two_orders(untracked=False, notify=notify, delivery={"database": "sqlite:///absent/erp.db"}), "46")
    [told] = messages
    assert told["subject"] == "wireplan: 46 needs attention"
    assert "The search made no move" in told["body"]
    assert "stored, but not delivered" in told["body"]


@pytest.mark.parametrize("typo", ["secnds = 5", "seconds = 5 5"])
def test_a_typo_in_the_settings_of_an_unattended_run_notifies(plan, wireplan, messages, typo):
    Path("plant.toml").write_text(f'{typo}\n[notify]\nblock = "custom-webhook/planning"')
    assert wireplan("serve", "--once", "--config", "plant.toml").exit_code == 2
    assert weekly("plant.toml", return_state=True).is_failed()
    assert [(each["subject"], "line 1" in each["body"]) for each in messages] == 2 * [
        ("wireplan: plant.toml cannot be used", True)
    ]


def test_a_typo_in_the_name_of_the_block_is_told_through_the_last_good_one(plan, wireplan, messages):
    Path("plant.toml").write_text('[notify]\nblock = "custom-webhook/planning"\n[schedule]\nwait_minutes = 0')
    wireplan("serve", "--once", "--config", "plant.toml")
    Path("plant.toml").write_text('[notify]\nblok = "custom-webhook/planning"')
    wireplan("serve", "--once", "--config", "plant.toml")
    assert [each["subject"] for each in messages] == ["wireplan: inbox failed", "wireplan: plant.toml cannot be used"]
