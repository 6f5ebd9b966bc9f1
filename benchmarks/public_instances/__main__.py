"""Turn public scheduling instances into snapshots: `python -m benchmarks.public_instances PUBLIC OUT`."""

import json
import sys
from pathlib import Path

from . import SETS, convert_set

if len(sys.argv) != 3:
    sys.exit(__doc__)
public, out = map(Path, sys.argv[1:])
print("| set | instance | settings | best known cost |\n|---|---|---|---:|")
for name in (*SETS, "pcb"):
    if (public / name).is_dir():
        for one in convert_set(public / name, out / name):
            best = "" if one.best is None else f"{one.best:.2f}"
            print(f"| {name} | {one.name} | {json.dumps(one.settings)} | {best} |")
