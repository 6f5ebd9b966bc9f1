"""The board's page, script and style, and the panels that are made from its templates."""

from functools import cache
from pathlib import Path
from typing import Any

from ..report.shared_assets import shared_script, shared_style
from ..report.templates import templates_in

ASSETS = Path(__file__).parent / "assets"
SCRIPTS = ("server", "redraw", "side", "moving", "forms", "board")


def render(name: str, facts: dict[str, Any]) -> str:
    return templates_in(ASSETS / "templates").get_template(f"{name}.html").render(facts)


@cache
def page() -> str:
    return render("board", {})


@cache
def script() -> str:
    own = ((ASSETS / "scripts" / f"{name}.js").read_text(encoding="utf-8") for name in SCRIPTS)
    return "\n".join(['"use strict";', shared_script(), *own])


@cache
def style() -> str:
    return shared_style() + (ASSETS / "board.css").read_text(encoding="utf-8")
