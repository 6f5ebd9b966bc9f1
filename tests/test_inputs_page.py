"""docs/inputs.md and docs/reference.md say what the schemas say."""

import re
import runpy
import tomllib
from pathlib import Path

from wireplan.schemas.inputs import INPUTS
from wireplan.schemas.inputs.units import UNITS
from wireplan.schemas.settings import Settings

DOCS = Path(__file__).parents[1] / "docs"
PAGE = (DOCS / "inputs.md").read_text(encoding="utf-8")


def test_the_generated_parts_are_current():
    script = runpy.run_path(str(DOCS / "update_inputs.py"))
    for page in (path.read_text(encoding="utf-8") for path in script["PAGES"]):
        assert script["updated"](page) == page, "run: python docs/update_inputs.py"


def test_every_setting_is_explained():
    reference = (DOCS / "reference.md").read_text(encoding="utf-8")
    assert not re.findall(r"^\| `\w+` \|[^|]*\|  \|$", reference, re.MULTILINE)


def test_every_alias_and_unit_is_named():
    aliases = {alias for table in INPUTS.values() for column in table.raw_columns.values() for alias in column.aliases}
    units = {unit for own, multiples in UNITS.items() for unit in multiples if unit != own}
    assert {name for name in aliases | units if f"`{name}`" not in PAGE} == set()


def test_the_example_settings_are_valid():
    examples = [Settings(**tomllib.loads(text)) for text in re.findall(r"```toml\n(.*?)```", PAGE, re.DOTALL)]
    assert {"hours": "minutes"} in [example.inputs.table("routings").units for example in examples]
