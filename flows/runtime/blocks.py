"""Reads a block's fields from Prefect, or from the last copy if Prefect does not answer."""

from contextlib import closing
from typing import Any, NamedTuple

from ...schemas.errors import WireplanError
from .memory import forget, recall, remember
from .session import Session, impatient_client


class StoredBlock(NamedTuple):
    type: str
    fields: dict[str, Any]


def read_block(block: str) -> StoredBlock:
    """With no server configured, a temporary one is started for it."""
    key, (kind, name) = f"block {block}", block.split("/")
    try:
        with closing(Session()) as session, session.addressed():
            fields = _ask_prefect(kind, name)
    except Exception:
        if (fields := recall(key)) is None:
            raise WireplanError("Prefect does not answer, and wireplan has no copy of the block yet.") from None
    if fields is None:
        forget(key)
        raise WireplanError("Prefect has no such block. Add it under Blocks in its UI.")
    remember(key, fields)
    return StoredBlock(kind, fields)


def _ask_prefect(kind: str, name: str) -> dict[str, Any] | None:
    from prefect.exceptions import ObjectNotFound

    with impatient_client() as client:
        try:
            return client.read_block_document_by_name(name, kind).data
        except ObjectNotFound:
            return None
