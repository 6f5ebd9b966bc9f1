"""What must follow the one list of measures. tests/rules/test_agreement.py holds the SQL to the audit's names."""

import shutil

import polars as pl
import pytest
from promises.usage import HERE
from support.planned import planned, small_plant
from support.warehouse import query
from wireplan.flows.console.comparison import comparison_json
from wireplan.schemas.measures import MEASURES, Measure
from wireplan.solver.core.problem import ByMeasure
from wireplan.tasks.audit import audit
from wireplan.tasks.load import load, read_run
from wireplan.tasks.measure.figures import cost_at_weights_of, kpis_of
from wireplan.tasks.report import cost_table, write_files

FIRST_FORMAT = HERE / "releases" / "1.0.0" / "warehouse.tar.xz"


def test_the_solver_and_the_audit_know_every_measure():
    plant = small_plant()
    tables = plant.tables()
    assert set(ByMeasure._fields) == set(MEASURES)
    assert set(audit(tables, tables["clean.current_plan"], plant.settings).amounts) == set(MEASURES)


@pytest.mark.parametrize(("price", "listed"), [(0, 4), (5, 5)])
def test_a_measure_that_is_free_by_default_is_listed_only_with_a_price(price, listed):
    run = planned(small_plant(weights={"reassignment": price, "moves": 0}))
    assert [term.measure.name for term in cost_table(run).terms] == list(MEASURES)[:listed]
    assert kpis_of(run)["reassignment"] == (0 if price else None)


def test_a_run_from_before_a_measure_was_declared_still_reports_and_compares(tmp_path, monkeypatch):
    shutil.unpack_archive(FIRST_FORMAT, tmp_path, filter="data")
    db = tmp_path / "wireplan.duckdb"
    old = read_run(db)
    new = planned(small_plant())
    assert load(new, db) is None
    weights = "select run_id, term, weight from {} group by all order by all"
    assert query(db, weights.format("clean.measures")) == query(db, weights.format("kpi.costs"))

    monkeypatch.setitem(MEASURES, "scrap", Measure("scrap", "Scrap, kg", "Scrap", "kg", "Scrap.", default_weight=2))
    scrap = new["kpi.costs"].filter(term="moves").with_columns(term=pl.lit("scrap"))
    later = {**new, "kpi.costs": pl.concat([new["kpi.costs"], scrap])}
    assert "Weighted cost" in write_files(old, tmp_path / "out")[2].read_text(encoding="utf-8")
    assert comparison_json(old, later)["changes"]["added"] == 3
    assert cost_at_weights_of(old, later) == cost_at_weights_of(old, new)
