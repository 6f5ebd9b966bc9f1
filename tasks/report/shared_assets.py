"""The script and the style that report.html and the board share. assets/shared/gantt.js describes the chart."""

from pathlib import Path

_SHARED = Path(__file__).parent / "assets" / "shared"
_SCRIPTS = ("text", "plan", "colours", "frame", "painter", "details", "drag", "gestures", "gantt", "schedule")
_STYLES = ("base", "chart")
_EXPORTS = (
    *("Gantt", "Schedule", "readPlan", "findOrders", "rowsOf", "groupBy", "element", "factList", "colour"),
    *("folded", "distinctLabels", "figure", "hoursText", "counted", "HOUR", "DAY"),
)


def shared_script() -> str:
    """It defines one name, `Wireplan`."""
    parts = "\n".join(_read(f"{name}.js") for name in _SCRIPTS)
    return f'globalThis.Wireplan = (() => {{\n"use strict";\n{parts}\nreturn {{ {", ".join(_EXPORTS)} }};\n}})();\n'


def shared_style() -> str:
    return "\n".join(_read(f"{name}.css") for name in _STYLES)


def _read(name: str) -> str:
    return (_SHARED / name).read_text(encoding="utf-8")
