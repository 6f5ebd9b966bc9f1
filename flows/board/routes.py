"""The board's routes. They are private: only the page of the same release calls them."""

from collections.abc import Callable
from dataclasses import asdict
from typing import Any

from pydantic_core import from_json
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import JSONResponse, Response
from starlette.routing import Route

from ...schemas.edits import Move, NewOrder
from ...schemas.errors import InputError, explain
from ...tasks.board import panels
from ...tasks.board.alternatives import alternatives
from ...tasks.board.effects import effects_of, standing_of
from ...tasks.board.pages import page, render, script, style
from ...tasks.board.preview import Key
from ...tasks.report.chart_data import Chart
from ...tasks.report.papers_data import papers_data
from ..runtime.engine import log
from . import requests
from .desk import ConflictError, Desk
from .look import Look, Shown

MOST_BYTES = 64_000
Answer = dict[str, Any] | Response


def board_app(desk: Desk) -> Starlette:
    board, nothing = _Board(desk), requests.Nothing
    return Starlette(
        routes=[
            _route("GET", "/", nothing, lambda _: Response(page(), media_type="text/html")),
            _route("GET", "/board.js", nothing, lambda _: Response(script(), media_type="text/javascript")),
            _route("GET", "/board.css", nothing, lambda _: Response(style(), media_type="text/css")),
            _route("GET", "/view", nothing, board.view),
            _route("GET", "/pulse", nothing, board.pulse),
            _route("GET", "/papers", nothing, lambda _: papers_data(desk.now.base.shown.run)),
            _route("GET", "/order", requests.Operation, board.order),
            _route("GET", "/alternatives", requests.Operation, board.alternatives),
            _route("GET", "/targets", requests.Operation, board.targets),
            _route("POST", "/preview", requests.Editing, board.preview),
            _route("POST", "/edit", requests.Editing, board.edit),
            _route("POST", "/go", requests.Going, lambda asked: desk.go_to(asked.done, asked.revision) or {}),
            _route("POST", "/catch-up", nothing, lambda _: desk.catch_up() or {}),
            _route("POST", "/dismiss", nothing, lambda _: desk.dismiss_notice() or {}),
            _route("POST", "/improve", requests.Improving, board.improve),
            _route("POST", "/stop", nothing, lambda _: desk.stop() or {}),
            _route("POST", "/quote", requests.Quoting, board.quote),
            _route("POST", "/accept", requests.Operation, lambda asked: board.outcome(desk.accept(asked.order_id))),
            _route("POST", "/release", requests.Releasing, board.release),
        ]
    )


class _Board:
    def __init__(self, desk: Desk) -> None:
        self._desk = desk

    def view(self, _: object) -> Answer:
        journal, base, look = self._desk.now
        shown, steps = look.shown, [step.words for step in journal.steps]
        draft = {"steps": steps, "done": journal.done, "revision": journal.revision, "notice": journal.notice}
        draft |= {"is_checked": not shown.sketch, "fault": shown.fault, "stamp": _stamp(journal.revision, shown)}
        html = panels.board_panels(base.shown.run, shown.tables, shown.run, draft)
        return draft | {"base_run_id": journal.base_run_id, "panels": html, "chart": Chart.of(shown.tables).as_json()}

    def pulse(self, _: object) -> Answer:
        (journal, _, look), work = self._desk.now, self._desk.work
        is_outdated = not work and self._desk.is_outdated
        return {
            "stamp": _stamp(journal.revision, look.shown),
            "work": work and asdict(work),
            "is_outdated": is_outdated,
        }

    def order(self, asked: requests.Operation) -> Answer:
        shown = self._desk.now.look.shown
        facts = panels.order_facts(shown.tables, asked.order_id, asked.stage, asked.lot, is_checked=not shown.sketch)
        return {"html": render("order", facts)}

    def alternatives(self, asked: requests.Operation) -> Answer:
        bench = self._desk.now.look.bench()
        return {
            "html": render(
                "alternatives", {"as_of": bench.shop.planning.as_of, "previews": alternatives(bench, _key(asked))}
            )
        }

    def targets(self, asked: requests.Operation) -> Answer:
        look = self._desk.now.look
        bench = look.bench()
        reasons = bench.obstacles(_key(asked), look.shown.tables)
        return {"lit": [name for name in bench.shop.planning.machine_ids if name not in reasons], "reasons": reasons}

    def preview(self, asked: requests.Editing) -> Answer:
        if not isinstance(move := asked.value, Move):
            raise InputError("Only a `move` has a preview.")
        look = self._desk.now.look
        bench = look.bench()
        preview = bench.preview(move, look.shown.tables)
        html = render("preview", {"as_of": bench.shop.planning.as_of, "preview": preview})
        return {"ghosts": preview.own.to_dicts(), "marks": preview.effects.marks, "html": html}

    def edit(self, asked: requests.Editing) -> Answer:
        answer = self.outcome(self._desk.edit(asked.value))
        if asked.revision not in (None, self._desk.now.journal.revision - 1):
            answer["notice"] = "Another tab or a new plan had changed the draft. Your edit is made on top of that."
        return answer

    def improve(self, asked: requests.Improving) -> Answer:
        return self.outcome(self._desk.improve(asked.seconds, asked.machine_ids, asked.start, asked.end))

    def outcome(self, before: Look) -> dict[str, Any]:
        journal, _, look = self._desk.now
        if look is before or not journal.last:
            return {"notice": "The search found nothing better, so the draft is as it was."}
        old, new = before.shown.tables, look.shown.tables
        warnings = [words for words in panels.warnings_of(new) if words not in panels.warnings_of(old)]
        effects = effects_of(standing_of(old), standing_of(new))
        facts = {"words": journal.last.words, "effects": effects, "warnings": warnings}
        return {"html": render("outcome", facts), "marks": effects.marks}

    def quote(self, asked: requests.Quoting) -> Answer:
        if not isinstance(order := asked.value, NewOrder) or order.due:
            raise InputError("A quote is for a `new_order` with no `due`.")
        offer, before = self._desk.quote(order, asked.answer)
        return {"html": render("offer", panels.offer_facts(offer.promise, before, offer.run))}

    def release(self, asked: requests.Releasing) -> Answer:
        adopted = self._desk.release(asked.by, asked.reason, asked.revision)
        warnings = [*filter(None, [adopted.unpublished]), *adopted.reconciled.warnings]
        facts = {"to_tell": adopted.to_tell, "done": adopted.reconciled.done, "warnings": warnings}
        return {"html": render("released", facts | {"changes": panels.changes_facts(adopted.run)})}


def _stamp(revision: int, shown: Shown) -> str:
    """Changes whenever the view does."""
    return f"{revision} {'failed' if shown.fault else 'sketched' if shown.sketch else 'checked'}"


def _key(asked: requests.Operation) -> Key:
    return Key(asked.order_id, asked.stage or 1, asked.lot)


def _route(method: str, path: str, model: type[requests.Asked], answer: Callable[[requests.Asked], Answer]) -> Route:
    async def endpoint(request: Request) -> Response:
        try:
            answered = await run_in_threadpool(answer, requests.read(model, await _given(request)))
        except Exception as error:
            status = 400 if isinstance(error, InputError) else 409 if isinstance(error, ConflictError) else 500
            log.debug("%s was answered with %d.", path, status, exc_info=True)
            words = explain(error)
            return JSONResponse({"error": words[:1].upper() + words[1:]}, status)
        return answered if isinstance(answered, Response) else JSONResponse(answered)

    return Route(path, endpoint, methods=[method])


async def _given(request: Request) -> Any:
    if request.method != "POST":
        return {name: value for name, value in request.query_params.items() if name != "key"}
    if request.headers.get("content-type", "").partition(";")[0] != "application/json":
        raise InputError("Send the request as application/json.")
    body = b""
    async for chunk in request.stream():
        if len(body := body + chunk) > MOST_BYTES:
            raise InputError(f"The request is over {MOST_BYTES:,} bytes long.")
    try:
        return from_json(body, allow_inf_nan=False)
    except ValueError as error:
        raise InputError(f"The request is not JSON: {error}.") from None
