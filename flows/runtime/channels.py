"""Sends a message through a block of any type, and says why it failed without giving away a secret."""

import json
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any
from urllib.parse import unquote
from urllib.request import getproxies, proxy_bypass

import httpx
from prefect.blocks.abstract import NotificationBlock, NotificationError
from prefect.blocks.core import Block, UnknownBlockType
from prefect.blocks.notifications import CustomWebhookNotificationBlock
from prefect.blocks.webhook import Webhook
from prefect.utilities.urls import SSRFProtectedHTTPTransport, validate_restricted_url
from pydantic import ValidationError

from ...schemas.errors import WireplanError
from ...schemas.patience import SilenceError, unless_silent
from ...schemas.settings.notify import Notify
from .blocks import StoredBlock
from .mail import recipients_in, send_mail

Sender = Callable[[str, str], None]
"""Takes the subject and the body."""

SEND_SECONDS = 30
"""For the whole of one message, however slowly the receiver answers."""
_NO_SECRETS = {"name", "method", "notify_type", "smtp_server", "smtp_type"}
_SHORTEST_SECRET = 4
_ANSWER_SHOWN = 200


def send(block: StoredBlock, settings: Notify, subject: str, body: str) -> None:
    with _faults_explained(block):
        unless_silent(partial(_sender(block, settings), subject, body), SEND_SECONDS)


def check(block: StoredBlock, settings: Notify) -> None:
    """Raise what can be known without sending."""
    with _faults_explained(block):
        _sender(block, settings)
        if block.type == "custom-webhook" and not re.search(r"\{\{ *body *\}\}", json.dumps(_with_payload(block))):
            raise WireplanError("it has no {{body}}, so what it sends lacks the message. Add that to its data.")


def _sender(block: StoredBlock, settings: Notify) -> Sender:
    if block.type == "email-server-credentials":
        return partial(send_mail, block.fields, recipients_in(settings.email_to or block.fields.get("username") or ""))
    if block.type == "webhook":
        return partial(_call, Webhook(**block.fields))
    if block.type == "custom-webhook":
        return partial(_notify, CustomWebhookNotificationBlock(**_with_payload(block)))
    try:
        kind = Block.get_block_class_from_key(block.type)
    except UnknownBlockType:
        kind = Block
    if not issubclass(kind, NotificationBlock):
        raise WireplanError("a block of this type sends no messages, or its Prefect package is not installed.")
    return partial(_notify, kind(**block.fields))


def _payload(subject: str, body: str) -> dict[str, str]:
    return {"subject": subject, "body": body, "text": f"{subject}\n{body}"}  # Chat tools read `text`.


def _with_payload(block: StoredBlock) -> dict[str, Any]:
    """A custom webhook that has no data of its own would post nothing."""
    if block.fields.get("json_data") or block.fields.get("form_data") or block.fields.get("method") == "GET":
        return block.fields
    return block.fields | {"json_data": _payload("{{subject}}", "{{body}}"), "form_data": None}


def _notify(block: NotificationBlock, subject: str, body: str) -> None:
    with block.raise_on_failure():
        block.notify(body, subject=subject, _sync=True)  # pyright: ignore[reportUnusedCoroutine, reportCallIssue]


def _call(webhook: Webhook, subject: str, body: str) -> None:
    """The block's own `call` takes no notice of a proxy."""
    url, guard = webhook.url.get_secret_value(), None
    if not webhook.allow_private_urls:
        validate_restricted_url(url)
        # It checks the address again as it connects, which through a proxy is for the proxy to do.
        guard = None if _is_proxied(httpx.URL(url)) else SSRFProtectedHTTPTransport(verify=webhook.verify)
    with httpx.Client(verify=webhook.verify, transport=guard) as client:
        headers = webhook.headers.get_secret_value()
        client.request(webhook.method, url, headers=headers, json=_payload(subject, body)).raise_for_status()


def _is_proxied(url: httpx.URL) -> bool:
    return bool(getproxies().keys() & {url.scheme, "all"}) and not proxy_bypass(url.host)


@contextmanager
def _faults_explained(block: StoredBlock) -> Iterator[None]:
    try:
        yield
    except WireplanError:
        raise
    except Exception as error:
        reason = re.sub(r"\w+://\S+", "its URL", _reason(error))
        for secret in sorted(_secrets(block.fields), key=len, reverse=True):
            reason = reason.replace(secret, "***")
        raise WireplanError(f"{' '.join(reason.split())[:_ANSWER_SHOWN].rstrip('.: ')}.") from None


def _reason(error: Exception) -> str:
    match error:
        case httpx.HTTPStatusError(response=answer):
            return f"the receiver answered {answer.status_code} {answer.reason_phrase}: {answer.text}"
        case httpx.TransportError():
            return f"the receiver cannot be reached ({type(error).__name__}): {error}"
        case SilenceError():
            return f"the receiver had not finished answering after {SEND_SECONDS:g} s"
        case NotificationError():
            return re.sub(r"(?m)^\[\w+\]: ", "", error.log) or "the service does not take the block's address"
        case ValidationError():
            return "; ".join(f"{'.'.join(map(str, fault['loc']))}: {fault['msg']}" for fault in error.errors())
        case _:
            return f"{type(error).__name__}: {error}"


def _secrets(fields: Any) -> set[str]:
    """Every text in a block, and its parts: a token may be anywhere, and a receiver may echo a piece of it."""
    match fields:
        case dict():
            return _secrets([value for name, value in fields.items() if name not in _NO_SECRETS])
        case list():
            return {secret for value in fields for secret in _secrets(value)}
        case str() if "{{" not in fields or "://" in fields:
            parts = [fields, *re.split(r"[\s/?&=:@]", fields)]
            return {form for part in parts for form in (part, unquote(part)) if len(form) >= _SHORTEST_SECRET}
        case _:
            return set()
