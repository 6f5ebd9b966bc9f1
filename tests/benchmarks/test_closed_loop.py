"""A few days of a small plant, replanned each morning from what the floor has done."""

import json
import subprocess
import sys
from pathlib import Path


def test_balanced_beats_the_due_date_rule_and_keeps_the_plan_steady():
    command = [sys.executable, "-m", "benchmarks.closed_loop", "due_date", "balanced", "--scale", "0.15", "--days", "4"]
    search = json.dumps({"iterations": 100_000, "workers": 1})
    played = subprocess.run(
        [*command, "--settings", search], cwd=Path(__file__).parents[2], capture_output=True, text=True, check=False
    )
    assert played.returncode == 0, played.stderr
    rule, balanced = map(json.loads, played.stdout.splitlines())
    for measure in ("late_orders", "late_hours", "wip_tonne_days", "setup_mm", "moves", "roller_mismatch"):
        assert balanced[measure] < rule[measure]
    # A change to next week's work is cheap by design; tomorrow's has to stay.
    assert balanced["drawings_kept"] >= 0.9
    assert balanced["changed_share"] < rule["changed_share"] / 4
