import ast
from importlib.util import resolve_name
from pathlib import Path

import pytest
from wireplan.solver.core import kernel_cache
from wireplan.solver.core.compiled import allocation_free_kernel
from wireplan.solver.core.rules import whole_seconds

SOLVER = kernel_cache.CORE.parent


def test_a_part_of_a_kernel_can_be_called_from_python():
    assert whole_seconds(1.5) == 2


@pytest.mark.parametrize("changed", ["package", "core"])
def test_a_change_to_a_package_or_to_the_core_gives_a_new_cache(tmp_path, monkeypatch, changed):
    for name in ("package", "core"):
        (tmp_path / name).mkdir()
        (tmp_path / name / "rules.py").write_text("A = 1")
    monkeypatch.setattr(kernel_cache, "CORE", tmp_path / "core")
    before = kernel_cache.folder_of.__wrapped__(tmp_path / "package")
    (tmp_path / changed / "rules.py").write_text("A = 2")
    assert kernel_cache.folder_of.__wrapped__(tmp_path / "package") != before


def test_kernels_call_only_into_the_sources_that_their_cache_is_named_by():
    with_kernels = [path for path in SOLVER.rglob("*.py") if "compiled import" in path.read_text(encoding="utf-8")]
    assert len(with_kernels) > 20
    for path in with_kernels:
        package = ".".join(["solver", *Path(path).parent.relative_to(SOLVER).parts])
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level:
                home = resolve_name("." * node.level + (node.module or ""), package).rpartition(".")[0]
                assert home in (package, "solver.core"), path


@pytest.mark.parametrize("damaged", ["*.nbi", "*.nbc"])
def test_a_damaged_cache_is_rebuilt(tmp_path, monkeypatch, damaged):
    def doubled(number):
        return 2 * number

    monkeypatch.setattr(kernel_cache, "folder_of", lambda _: tmp_path)
    allocation_free_kernel(doubled)(1)
    [file] = tmp_path.glob(damaged)
    file.write_bytes(file.read_bytes()[:40])
    rebuilt, cached = allocation_free_kernel(doubled), allocation_free_kernel(doubled)
    assert (rebuilt(2), cached(3)) == (4, 6)
    assert (len(rebuilt.stats.cache_hits), len(cached.stats.cache_hits)) == (0, 1)
