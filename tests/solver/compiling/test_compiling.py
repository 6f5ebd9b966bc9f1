import ast
import os
import subprocess
import sys
from importlib.util import resolve_name
from pathlib import Path

import pytest
from wireplan.solver.compiling import folders, kernel
from wireplan.solver.core.rules import whole_seconds

SOLVER = folders.CORE.parent


def test_a_part_of_a_kernel_can_be_called_from_python():
    assert whole_seconds(1.5) == 2


@pytest.mark.parametrize("changed", ["package", "core"])
def test_a_change_to_a_package_or_to_the_core_gives_a_new_cache(tmp_path, monkeypatch, changed):
    for name in ("package", "core"):
        (tmp_path / name).mkdir()
        (tmp_path / name / "rules.py").write_text("A = 1")
    monkeypatch.setattr(folders, "CORE", tmp_path / "core")
    before = folders.folder_of.__wrapped__(tmp_path / "package")
    (tmp_path / changed / "rules.py").write_text("A = 2")
    assert folders.folder_of.__wrapped__(tmp_path / "package") != before


def test_kernels_call_only_into_the_sources_that_their_cache_is_named_by():
    with_kernels = [path for path in SOLVER.rglob("*.py") if "compiling import" in path.read_text(encoding="utf-8")]
    assert len(with_kernels) > 20
    for path in with_kernels:
        package = ".".join(["solver", *Path(path).parent.relative_to(SOLVER).parts])
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level:
                module = resolve_name("." * node.level + (node.module or ""), package)
                assert module == "solver.compiling" or module.rpartition(".")[0] in (package, "solver.core"), path


@pytest.mark.parametrize("damaged", ["*.nbi", "*.nbc"])
def test_a_damaged_cache_is_rebuilt(tmp_path, monkeypatch, damaged):
    def doubled(number):
        return 2 * number

    monkeypatch.setattr(folders, "folder_of", lambda _: tmp_path)
    kernel(doubled)(1)
    [file] = tmp_path.glob(damaged)
    file.write_bytes(file.read_bytes()[:40])
    rebuilt, cached = kernel(doubled), kernel(doubled)
    assert (rebuilt(2), cached(3)) == (4, 6)
    assert (len(rebuilt.stats.cache_hits), len(cached.stats.cache_hits)) == (0, 1)


def test_another_numba_gives_the_same_plan_by_documented_means(tmp_path):
    program = """
import numba
numba.__version__ = "0.99.0"
from wireplan.solver import compiling
from wireplan.solver.core.example import example
print(compiling.compiler.__name__.split(".")[-1], example()[1].operations["end"])
"""
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    printed = subprocess.run(
        [sys.executable, "-c", program], env=environment, capture_output=True, text=True, check=True
    )
    assert printed.stdout == "plain [1 2]\n"
    assert list(tmp_path.rglob("*.nbc"))
