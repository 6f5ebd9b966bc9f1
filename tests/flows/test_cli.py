import subprocess
import sys

from support.warehouse import two_orders
from wireplan.flows.cli import COMMANDS
from wireplan.flows.pipeline import steps

HEAVY = {"duckdb", "numba", "numpy", "ortools", "pandera", "polars", "prefect", "pydantic"}


def imported_by(*arguments, cwd=None):
    script = "import sys; from wireplan.flows.cli import main; main(standalone_mode=False); print(*sys.modules)"
    process = subprocess.run([sys.executable, "-c", script, *arguments], cwd=cwd, capture_output=True, check=True)
    return set(process.stdout.decode().splitlines()[-1].split())


def test_help_imports_no_heavy_library():
    assert imported_by("--help") & HEAVY == set()


def test_an_untracked_run_imports_neither_prefect_nor_or_tools(tmp_path):
    two_orders().write(tmp_path / "week")
    imported = imported_by("run", "week", "--untracked", "--iterations", "10", cwd=tmp_path)
    assert {"polars", "prefect", "ortools"} & imported == {"polars"}


def test_every_command_has_help(wireplan):
    overview = wireplan("--help").output
    for name in COMMANDS:
        assert f"  {name} " in overview
        assert wireplan(name, "--help").exit_code == 0


def test_a_mistyped_command_or_flag_exits_2_with_the_nearest_name(wireplan):
    for arguments, nearest in ((["rnu"], "run"), (["run", "week", "--solver", "exakt"], "exact")):
        result = wireplan(*arguments)
        assert result.exit_code == 2
        assert "Did you mean" in result.stderr
        assert nearest in result.stderr.split("Did you mean")[1]


def test_an_unforeseen_fault_is_a_message_unless_debugging(wireplan, monkeypatch):
    monkeypatch.setattr(steps, "extract_snapshot", lambda *_: {}["\x1b[2J"])
    result = wireplan("run", "week", "--untracked")
    assert (result.exit_code, result.stdout) == (1, "")
    assert result.stderr.startswith("Error: KeyError")
    assert isinstance(wireplan("--debug", "run", "week", "--untracked").exception, KeyError)
