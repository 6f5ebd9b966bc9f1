"""`wireplan compile`."""

from click.testing import CliRunner
from wireplan.flows.cli import main
from wireplan.solver.compiling import folders
from wireplan.tasks.solve.kernels import SEARCH, start_compiling_the_search


def test_after_it_no_run_has_to_compile_the_search():
    result = CliRunner().invoke(main, ["compile"])
    assert result.exit_code == 0, result.output
    assert str(folders.folder_of(SEARCH).parent) in result.stdout
    assert folders.is_complete(SEARCH)
    assert not start_compiling_the_search.__wrapped__()


def test_it_refuses_a_folder_that_cannot_be_written(monkeypatch):
    monkeypatch.setattr(folders, "can_keep", lambda package: False)
    result = CliRunner().invoke(main, ["compile"])
    assert (result.exit_code, "Set NUMBA_CACHE_DIR" in result.stderr) == (1, True)
