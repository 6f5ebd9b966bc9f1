"""Imports go one way, and the audit shares nothing with the solver."""

import ast
from graphlib import TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
MAY_IMPORT = {
    "flows": {"flows", "tasks", "schemas", "sql", "solver"},
    "tasks": {"tasks", "schemas", "sql", "solver"},
    "schemas": {"schemas"},
    "sql": {"sql", "schemas"},
    "solver": {"solver"},
}
ORDER = {
    "flows": "runtime pipeline console run score validate status tune what_if api weekly unattended deployment "
    "serving board commands",
    "tasks": "wording findings ledger numbering files extract validate inbox audit in_force derive solve explain "
    "measure load report deliver studies board samples",
    "tasks/extract": "grids formats qualifiers raw find",
    "tasks/validate": "report cells status checks mending outcome",
    "tasks/studies": "compare scenarios promise tune",
}
"""Within each folder, a package or module imports only those before it. Modules that are not listed come last."""


def modules(folder):
    """Each module's name, and the full name of all that it imports: at the top, in a function or only for types."""
    found = {}
    for path in (ROOT / folder).rglob("*.py"):
        package = ".".join(["wireplan", *path.parent.relative_to(ROOT).parts])
        names = found[f"{package}.{path.stem}".removesuffix(".__init__")] = set()
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                names |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                module = resolve_name("." * node.level + (node.module or ""), package)
                names |= {f"{module}.{alias.name}" for alias in node.names}
    assert found
    return found


def imports(folder):
    return set().union(*modules(folder).values())


def test_no_modules_import_each_other_in_a_circle():
    source = {name: names for folder in MAY_IMPORT for name, names in modules(folder).items()}
    graph = {
        module: {name if name in source else name.rpartition(".")[0] for name in names} & source.keys()
        for module, names in source.items()
    }
    assert "wireplan.flows.runtime.tracking" in graph["wireplan.flows.runtime.engine"]
    TopologicalSorter(graph).prepare()  # Raises, and names the circle.


@pytest.mark.parametrize("folder", MAY_IMPORT)
def test_imports_go_one_way(folder):
    assert {name.split(".")[1] for name in imports(folder) if name.startswith("wireplan.")} <= MAY_IMPORT[folder]


@pytest.mark.parametrize("folder", ORDER)
def test_imports_go_one_way_inside(folder):
    order, prefix = ORDER[folder].split(), f"wireplan.{folder.replace('/', '.')}."
    members = {path.stem for path in (ROOT / folder).glob("*.py")}
    packages = {path.parent.name for path in (ROOT / folder).glob("*/__init__.py")}
    assert packages <= set(order) <= packages | members

    def rank(name):
        member = name.removeprefix(prefix).partition(".")[0]
        return order.index(member) if member in order else len(order)

    upwards = [
        f"{module} imports {name}"
        for module, names in modules(folder).items()
        for name in sorted(names)
        if name.startswith(prefix) and rank(name) > rank(module)
    ]
    assert upwards == []


@pytest.mark.parametrize(
    ("folder", "strangers"),
    [
        ("solver", ("prefect", "duckdb", "polars", "pandera")),
        ("tasks", ("prefect",)),
        ("schemas", ("prefect", "duckdb")),
        ("sql", ("prefect",)),
        (
            "tasks/audit",
            ("wireplan.solver", "wireplan.tasks.solve", "wireplan.tasks.derive", "wireplan.tasks.in_force", "numba"),
        ),
    ],
)
def test_a_layer_knows_nothing_of(folder, strangers):
    assert [name for name in imports(folder) if name.startswith(strangers)] == []
