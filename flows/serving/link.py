"""The schedule's tie to Prefect, which may break and mend at any time."""

import time
from collections.abc import Callable
from typing import TypeVar
from uuid import UUID

import click
from prefect.deployments.runner import RunnerDeployment
from prefect.exceptions import ObjectNotFound

from ..runtime.local_server import LocalServer, PortTakenError
from ..runtime.messages import warn
from ..runtime.notify import Herald
from ..runtime.session import Session, impatient_client, outage
from .run_queue import RunQueue

Answer = TypeVar("Answer")

RESTART_SECONDS = 30
"""A server of our own that keeps dying is started no more often."""


class Link:
    def __init__(self, session: Session, ui_port: int, deployment: RunnerDeployment, herald: Herald) -> None:
        self.is_up = True
        self._session, self._port, self._deployment, self._herald = session, ui_port, deployment, herald
        self._deployment_id: UUID | None = None
        self._restarted = float("-inf")
        self._has_been_asked = False

    def ask(self, question: Callable[[RunQueue], Answer]) -> Answer | None:
        """None if Prefect is down. People are told when it goes, and when it is back."""
        is_first, self._has_been_asked = not self._has_been_asked, True
        try:
            if not is_first:
                self._revive_server()
            with self._session.addressed(), impatient_client() as client:
                self._deployment_id = self._deployment_id or self._deploy()
                answer = question(RunQueue(client, self._deployment_id))
        except Exception as fault:
            if is_first and isinstance(fault, PortTakenError):
                raise
            self._deployment_id = None  # The server may come back with an empty database.
            if not isinstance(fault, ObjectNotFound):
                self._went_down(outage(fault))
            return None
        if not self.is_up:
            self.is_up = True
            click.echo("Prefect answers again.")
            self._herald.tell("has Prefect again", "Prefect answers again, and runs are tracked.")
        return answer

    def _deploy(self) -> UUID:
        with impatient_client() as client:
            client.hello()  # `apply` would wait for minutes on a server that is silent.
        return self._deployment.apply(_sync=True)  # pyright: ignore[reportCallIssue, reportReturnType]

    def _revive_server(self) -> None:
        server = self._session.server
        if server and server.has_ended and time.monotonic() - self._restarted > RESTART_SECONDS:
            self._went_down("Prefect's server has ended, and is being started again.")
            server.close()
            self._session.server, self._restarted = LocalServer(self._port), time.monotonic()

    def _went_down(self, cause: str) -> None:
        if self.is_up:
            self.is_up = False
            message = f"{cause}\nUntil it is back, runs are made on time without it."
            warn(message)
            self._herald.tell("has lost Prefect", message)
