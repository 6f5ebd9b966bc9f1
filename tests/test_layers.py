"""Imports go one way, and the audit shares nothing with the solver."""

import ast
from importlib.util import resolve_name
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
MAY_IMPORT = {
    "flows": {"flows", "tasks", "schemas", "sql", "solver"},
    "tasks": {"tasks", "schemas", "sql", "solver"},
    "schemas": {"schemas"},
    "sql": {"sql"},
    "solver": {"solver"},
}


def imports(folder):
    """The full name of everything that the folder's modules import, at the top or in a function."""
    names = set()
    for path in (ROOT / folder).rglob("*.py"):
        package = ".".join(["wireplan", *path.parent.relative_to(ROOT).parts])
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                names |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                module = resolve_name("." * node.level + (node.module or ""), package)
                names |= {f"{module}.{alias.name}" for alias in node.names}
    assert names
    return names


@pytest.mark.parametrize("folder", MAY_IMPORT)
def test_imports_go_one_way(folder):
    assert {name.split(".")[1] for name in imports(folder) if name.startswith("wireplan.")} <= MAY_IMPORT[folder]


@pytest.mark.parametrize(
    ("folder", "strangers"),
    [
        ("solver", ("prefect", "duckdb", "polars", "pandera")),
        ("tasks", ("prefect",)),
        ("schemas", ("prefect", "duckdb")),
        ("sql", ("prefect",)),
        (
            "tasks/audit",
            ("wireplan.solver", "wireplan.tasks.solve", "wireplan.tasks.derive", "numba"),
        ),
    ],
)
def test_a_layer_knows_nothing_of(folder, strangers):
    assert [name for name in imports(folder) if name.startswith(strangers)] == []
