import re
from pathlib import Path

from wireplan.schemas.inputs import INPUTS
from wireplan.schemas.settings import Settings
from wireplan.tasks.audit import rules

PAGE = Path(__file__).parents[2] / "docs" / "properties.md"


def test_the_page_names_every_property_rule_and_test_and_nothing_that_is_gone():
    rows = [line for line in PAGE.read_text(encoding="utf-8").splitlines() if line.startswith("|")]
    named = set(re.findall(r"`([\w.]+)`", "\n".join(rows)))
    sources = "".join(file.read_text(encoding="utf-8") for file in Path(__file__).parent.glob("test_*optima.py"))
    tests = re.findall(r"def (test_\w+)", sources)
    checks = [
        rules.BALANCE_RULE,
        *rules.CREW_RULES,
        rules.ROUTE_RULE,
        *rules.ORDER_RULES,
        *rules.MACHINE_RULES,
        *rules.PIN_ORDER_RULES,
        *rules.PIN_MACHINE_RULES,
        *rules.WARNING_RULES,
    ]
    required = {*tests, *(rule.__name__ for rule in checks)}
    terms = [term for term, _ in Settings().weights]
    columns = [f"{table}.{column}" for table in INPUTS for column in INPUTS[table].columns]
    allowed = {*INPUTS, *columns, *Settings.model_fields, *terms, *(f"weights.{term}" for term in terms)}

    assert re.findall(r"^\| (\d+)\.", "\n".join(rows), re.MULTILINE) == [str(number) for number in range(1, 15)]
    assert named - allowed - {rule.__name__ for rule in rules.ROW_RULES} == required
