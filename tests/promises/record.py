"""Records the installed release in releases/VERSION, once: `cd tests && python -m promises.record`."""

import os
import shlex
import subprocess
import sys
import tarfile
from contextlib import chdir
from importlib.metadata import version
from pathlib import Path
from tempfile import TemporaryDirectory

import duckdb
from promises.surface import PARTS
from promises.usage import ENVIRONMENT, HERE, QUICK, lay_out_inputs, output_of


def record_warehouse(archive):
    """A warehouse with the run `published`, and the run `kept`, which found it held. Each has its plan.csv."""
    lay_out_inputs()
    output_of(f"run plant --label published --out published {QUICK}")
    with duckdb.connect("wireplan.duckdb"):
        arguments = shlex.split(f"run plant --label kept --out kept --from-run published {QUICK}")
        Path("held.toml").write_text("[weights]\nlate_hours = 50\n")
        command = [sys.executable, "-c", "from wireplan.flows.cli import main; main()"]
        subprocess.run([*command, *arguments, "--config", "held.toml"], env=os.environ | ENVIRONMENT, check=True)
    with tarfile.open(archive, "x:xz") as tar:
        for path in (*Path().glob("wireplan.duckdb*"), *Path().glob("*/plan.csv"), "published/plan.xlsx"):
            tar.add(path)


if __name__ == "__main__":
    release = HERE / "releases" / version("wireplan")
    release.mkdir(parents=True)
    for part in PARTS:
        with TemporaryDirectory() as folder, chdir(folder):
            facts = sorted(set(part()))
        (release / f"{part.__name__}.txt").write_text("\n".join(facts) + "\n", encoding="utf-8")
    with TemporaryDirectory() as folder, chdir(folder):
        record_warehouse(release / "warehouse.tar.xz")
