"""A scenario's inputs: the base run's, with the base plan in force and the scenario's edits made."""

from ....schemas.errors import InputError
from ....schemas.scenarios import Scenario
from ....sql.runner import Tables
from ...in_force.edits import with_edits
from ...in_force.edits.machines import check_working_hours, machines_at
from ...in_force.edits.orders import known_order
from ...in_force.from_run import inputs_of


def apply_scenario(base: Tables, scenario: Scenario) -> Tables:
    """Raises InputError, with every fault of the scenario, if it names what the base run does not have."""
    tables, faults = inputs_of(base), []
    checks = (
        lambda: tables.update(with_edits(tables, scenario.as_edits())),
        *(lambda change=change: known_order(tables, change.order_id) for change in scenario.orders if not change.edits),
        *(lambda hours=hours: check_working_hours(tables, hours) for hours in scenario.shifts or ()),
        *(lambda crew=crew: machines_at(tables, crew.location) for crew in scenario.crews),
    )
    for check in checks:
        try:
            check()
        except InputError as error:
            faults += [f'Scenario "{scenario.name}": {fault}' for fault in str(error).splitlines()]
    if faults:
        raise InputError("\n".join(faults))
    return tables
