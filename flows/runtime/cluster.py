"""Runs independent jobs on a Dask cluster. Arguments and results travel over the network, so no disk is shared."""

import logging
import operator
import warnings
from collections.abc import Callable, Iterator, Mapping
from importlib.metadata import version
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any, TypeVar, cast
from urllib.parse import urlsplit

from ...schemas.errors import InputError, WireplanError
from ..console.terminal import warn
from .session import keep_prefect_quiet

if TYPE_CHECKING:
    from distributed import Client

    from .tracking import Tracker

Result = TypeVar("Result")

CONNECT_SECONDS = 10
WORKER_SECONDS = 120


def run_on_cluster(
    address: str, step_name: str, calls: Mapping[str, Callable[[], Result]], tracker: "Tracker[Any] | None"
) -> Iterator[tuple[str, Result]]:
    """Give each job's name and result as it finishes. Dask runs a lost worker's job again on another."""
    if tracker and not _workers_reach_prefect(address):
        warn("Workers on other machines cannot reach a Prefect server on loopback, so their jobs are not tracked.")
        tracker = None
    with _connect(address, tracked=tracker is not None) as client:
        from distributed import CancelledError, KilledWorker

        _prepare_workers(client, address)
        try:
            if tracker:
                yield from _run_tracked(client, address, step_name, calls, tracker)
            else:
                yield from _gather(client, address, {name: (operator.call, call) for name, call in calls.items()})
        except (CancelledError, KilledWorker) as error:
            raise WireplanError(f"The Dask cluster at {address} lost a job: {error}") from None


def _run_tracked(
    client: "Client", address: str, step_name: str, calls: Mapping[str, Callable[[], Result]], tracker: "Tracker[Any]"
) -> Iterator[tuple[str, Result]]:
    from .tracking import send_records

    # A worker outlives our runs, and would go on reporting to the temporary server of an earlier one.
    client.run(send_records, 0, on_error="ignore")
    jobs = {name: (tracker.task(step_name, name), call) for name, call in calls.items()}
    for name, result in _gather(client, address, jobs):
        tracker.ended.append(name)
        yield name, result


def _gather(client: "Client", address: str, jobs: Mapping[str, tuple[Any, Any]]) -> Iterator[tuple[str, Any]]:
    from distributed import wait

    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Sending large graph")
        names = {client.submit(*job, pure=False): name for name, job in jobs.items()}
    while names:
        try:
            finished, _ = cast(Any, wait(list(names), timeout=5, return_when="FIRST_COMPLETED"))
        except TimeoutError:
            _wait_for_a_worker(client, address)
            continue
        for future in finished:
            yield names.pop(future), future.result()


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
