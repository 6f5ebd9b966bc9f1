"""Runs independent jobs on a Dask cluster. Arguments and results travel over the network, so no disk is shared."""

import asyncio
import logging
import operator
import warnings
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from importlib.metadata import version
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any, TypeVar, cast
from urllib.parse import urlsplit

from ...schemas.errors import InputError, WireplanError
from .messages import warn
from .session import keep_prefect_quiet

if TYPE_CHECKING:
    from distributed import Client

    from .tracking import Tracker

Result = TypeVar("Result")

CONNECT_SECONDS = 10
WORKER_SECONDS = 120


def run_on_cluster(
    address: str,
    calls: Mapping[str, "partial[Result]"],
    task_name: str,
    after: Sequence[str],
    tracker: "Tracker | None",
) -> Iterator[tuple[str, Result]]:
    """Give each job's name and result as it finishes. Dask runs a lost worker's job again on another."""
    if tracker and not _workers_reach_prefect(address):
        warn("Workers on other machines cannot reach a Prefect server on loopback, so their jobs are not tracked.")
        tracker = None
    with _connect(address, tracked=tracker is not None) as client:
        from distributed import CancelledError, KilledWorker

        def submit(name: str) -> Any:
            if not tracker:
                return client.submit(operator.call, calls[name], pure=False)
            run = tracker.describe(task_name, after, name, calls[name])
            return client.submit(run["task"], **run["parameters"], dependencies=run["dependencies"], pure=False)

        _prepare_workers(client, address)
        if tracker:  # A worker outlives our runs, and would go on reporting to the temporary server of an earlier one.
            _send_workers_records(client, seconds=0)
        try:
            with warnings.catch_warnings():
                warnings.filterwarnings("ignore", "Sending large graph")
                names = {submit(name): name for name in calls}
            for future in _as_completed(client, address, set(names)):
                name, result = names.pop(future), future.result()
                yield name, tracker.receive(task_name, future.task_run_id, result) if tracker else result
        except (CancelledError, KilledWorker) as error:
            raise WireplanError(f"The Dask cluster at {address} lost a job: {error}") from None
        if tracker:
            _send_workers_records(client, CONNECT_SECONDS)


def _as_completed(client: "Client", address: str, futures: set[Any]) -> Iterator[Any]:
    from distributed import wait

    while futures:
        try:
            finished, futures = cast(Any, wait(futures, timeout=5, return_when="FIRST_COMPLETED"))
        except TimeoutError:
            _wait_for_a_worker(client, address)
        else:
            yield from finished


def _connect(address: str, tracked: bool) -> "Client":
    if not find_spec("prefect_dask"):
        raise InputError("A Dask address needs the dask extra. Install it with: pip install 'wireplan[dask]'")
    if tracked:
        from prefect_dask.client import PrefectDaskClient as Client
    else:
        from distributed import Client

    logging.getLogger("distributed").setLevel(logging.CRITICAL)
    try:
        return Client(address, timeout=CONNECT_SECONDS)
    except (OSError, ValueError) as error:
        raise WireplanError(f"Cannot reach a Dask scheduler at {address}: {error}. Check --dask-address.") from None


def _prepare_workers(client: "Client", address: str) -> None:
    _wait_for_a_worker(client, address)
    client.run(keep_prefect_quiet, on_error="ignore")
    versions: Any = client.run(version, "wireplan", on_error="return")
    for worker, installed in versions.items():
        if installed != version("wireplan") and not isinstance(installed, OSError):  # OSError: it has just died.
            raise WireplanError(f"The Dask worker {worker} lacks wireplan {version('wireplan')}. Install it there.")


def _send_workers_records(client: "Client", seconds: float) -> None:
    from .flow_runs import send_records

    client.run(asyncio.to_thread, send_records, seconds, on_error="ignore")


def _wait_for_a_worker(client: "Client", address: str) -> None:
    try:
        client.wait_for_workers(1, timeout=WORKER_SECONDS)
    except (OSError, RuntimeError):
        raise WireplanError(
            f"The Dask scheduler at {address} has no worker. Start one: dask worker {address}"
        ) from None


def _workers_reach_prefect(address: str) -> bool:
    from prefect.settings import get_current_settings

    return _is_loopback(address) or not _is_loopback(get_current_settings().api.url or "")


def _is_loopback(url: str) -> bool:
    host = urlsplit(url if "://" in url else f"//{url}").hostname or ""
    return host in ("localhost", "::1") or host.startswith("127.")
