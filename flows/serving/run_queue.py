"""The weekly deployment on the Prefect server: which run is due, and how each one ended."""

from datetime import UTC, datetime
from typing import Any
from uuid import UUID

from prefect.client.orchestration import SyncPrefectClient
from prefect.client.schemas import FlowRun
from prefect.client.schemas.filters import DeploymentFilter, FlowRunFilter
from prefect.client.schemas.objects import State
from prefect.deployments.runner import RunnerDeployment
from prefect.exceptions import ObjectNotFound
from prefect.schedules import Cron
from prefect.states import Cancelled, Pending
from prefect.types.entrypoint import EntrypointType

from ...schemas.settings import Settings
from ..deployment import weekly
from ..runtime.clock import utc_now
from ..runtime.cron import next_due, timezone_of


def weekly_deployment(settings: Settings, parameters: dict[str, Any]) -> RunnerDeployment:
    next_due(settings, utc_now())  # It refuses a cron that cannot be read.
    return RunnerDeployment.from_flow(
        weekly,
        "weekly",
        schedule=Cron(settings.schedule.cron, timezone=timezone_of(settings)),
        parameters=parameters,
        concurrency_limit=1,
        entrypoint_type=EntrypointType.MODULE_PATH,
    )


class RunQueue:
    def __init__(self, client: SyncPrefectClient, deployment_id: UUID) -> None:
        self._client, self._id = client, deployment_id

    def due_run(self, made_until_utc: datetime) -> FlowRun | None:
        """The run that has waited longest. Those that were made without Prefect are struck off."""
        due = self._client.get_scheduled_flow_runs_for_deployments([self._id], scheduled_before=datetime.now(UTC))
        for run in (self._client.read_flow_run(each.id) for each in due):
            made = run.expected_start_time and run.expected_start_time <= made_until_utc.replace(tzinfo=UTC)
            if not (made and run.auto_scheduled):
                return run
            self.set_state(run, Cancelled(message="This run was made without Prefect, which did not answer."))
        return None

    def new_run(self) -> FlowRun:
        return self._client.create_flow_run_from_deployment(self._id)

    def claim(self, run: FlowRun) -> None:
        """By force, which takes no concurrency slot: a server that dies while one is held never frees it."""
        self.set_state(run, Pending())

    def unfinished_runs(self) -> list[FlowRun]:
        return self._client.read_flow_runs(
            deployment_filter=DeploymentFilter.model_validate({"id": {"any_": [self._id]}}),
            flow_run_filter=FlowRunFilter.model_validate(
                {"state": {"type": {"any_": ["PENDING", "RUNNING", "CANCELLING"]}}}
            ),
        )

    def is_cancelled(self, run: FlowRun) -> bool:
        try:
            state = self._client.read_flow_run(run.id).state
        except ObjectNotFound:
            return True
        return bool(state and (state.is_cancelling() or state.is_cancelled()))

    def name_of(self, run: FlowRun) -> str:
        """A run takes its snapshot's name once it has found one."""
        return self._client.read_flow_run(run.id).name

    def set_state(self, run: FlowRun, state: State) -> None:
        self._client.set_flow_run_state(run.id, state, force=True)
