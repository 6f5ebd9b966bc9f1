"""The reference material that may lie beside the checkout. Tests that need it skip where it is absent."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

FOLDER = Path(__file__).resolve().parents[3] / "shared"


def reference(relative_path):
    """The path of a reference file or folder, such as "weeks/small"."""
    path = FOLDER / relative_path
    if not path.exists():
        pytest.skip(f"no reference material at {path}")
    return path


def check_plan(snapshot, plan_csv, overlap=False):
    """What the independent judge says of a plan: `broken`, `first_broken`, each term and `cost`."""
    command = [sys.executable, reference("check_plan.py"), snapshot, plan_csv, *["--overlap"] * overlap]
    judged = subprocess.run(command, capture_output=True, text=True, check=False)
    assert judged.stdout, judged.stderr
    return json.loads(judged.stdout)
