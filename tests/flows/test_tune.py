import json
from pathlib import Path

import pytest
from support.random_plant import random_plant
from support.warehouse import query
from wireplan.schemas.measures import MEASURES
from wireplan.schemas.settings import Settings

SETTINGS = """
[tune]
temperature = [1e9, 100]
cooling_ratio = [1, 0.5]
cooling_interval = [50]
iterations = [400, 0]
"""


def test_each_sweep_keeps_the_winners_before_it(wireplan):
    random_plant(0, orders=30, rules=[]).write("week")
    Path("tune.toml").write_text(SETTINGS)
    options = "--config", "tune.toml", "--seeds", 2, "--seed", 5, "--label", "<b>x", "--untracked", "--json"
    result = wireplan("tune", "week", *options)

    assert result.exit_code == 0, result.output
    chosen = json.loads(result.stdout)["chosen"]
    assert (chosen["temperature"], chosen["cooling_interval"], chosen["iterations"]) == (100, 50, 400)
    db = Path("wireplan.duckdb")
    assert query(db, "select kind, solver from results.runs") == [("tuning", "sequential")]
    assert query(db, "select seed, count(*) from results.tuning_trials group by all order by all") == [(5, 7), (6, 7)]
    later = "select distinct temperature from results.tuning_trials where parameter != 'temperature'"
    assert query(db, later) == [(100,)]
    least = "select parameter, value, seed, {} from results.{} group by all order by all"
    assert query(db, least.format("min(objective)", "tuning_trace")) == query(
        db, least.format("least_objective", "tuning_trials")
    )
    page = Path("out/tuning.html").read_text(encoding="utf-8")
    assert page.count('<div class="convergence"') == 4
    assert "&lt;b&gt;x" in page


def test_the_scorecard_leads_and_the_cost_follows_the_goal_and_every_weight(wireplan):
    random_plant(0, orders=30, rules=[]).write("week")
    Path("tune.toml").write_text(f"{SETTINGS}[weights]\nfinish_days = 1e6\n")
    lines = wireplan("tune", "week", "--config", "tune.toml", "--goal", "balanced", "--seeds", 2, "--untracked").stdout
    db, weights = Path("wireplan.duckdb"), Settings(goal="balanced", weights={"finish_days": 1e6}).weights
    tuned = query(db, "select term, amount from results.tuning_scorecard")

    assert lines.splitlines()[1].startswith(MEASURES[tuned[0][0]].label)
    assert query(db, "select avg(cost) from results.tuning_trials where parameter = 'iterations' and chosen") == [
        (pytest.approx(sum(getattr(weights, term) * amount for term, amount in tuned)),)
    ]


def test_a_bad_value_is_refused_before_any_trial(wireplan):
    Path("tune.toml").write_text("[tune]\ncooling_ratio = [0.5, 1.5]\n")
    result = wireplan("tune", "week", "--config", "tune.toml", "--untracked")

    assert result.exit_code == 2
    assert "cooling_ratio" in result.output
