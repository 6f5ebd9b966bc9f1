"""The script and the style that report.html and the board share.

In assets/shared, the headers of gantt.js, papers.js and orders.js say how a page uses them.
"""

from pathlib import Path

_SHARED = Path(__file__).parent / "assets" / "shared"
_SCRIPTS = (
    *("text", "plan", "lists", "orders"),
    *("colours", "frame", "painter", "details", "drag", "gestures", "gantt", "schedule", "papers"),
)
_STYLES = ("base", "lists", "chart", "papers")
_EXPORTS = (
    *("Schedule", "readPlan", "findOrders", "rowsOf", "groupBy", "element", "colour"),
    *("Papers", "OrderSearch", "OrderList", "orderLink", "small", "alarming", "unlessNull"),
    *("folded", "distinctLabels", "figure", "counted", "HOUR"),
)


def shared_script() -> str:
    """It defines one name, `Wireplan`."""
    parts = "\n".join(_read(f"{name}.js") for name in _SCRIPTS)
    return f'globalThis.Wireplan = (() => {{\n"use strict";\n{parts}\nreturn {{ {", ".join(_EXPORTS)} }};\n}})();\n'


def shared_style() -> str:
    return "\n".join(_read(f"{name}.css") for name in _STYLES)


def _read(name: str) -> str:
    return (_SHARED / name).read_text(encoding="utf-8")
