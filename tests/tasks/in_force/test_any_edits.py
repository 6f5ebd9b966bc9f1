"""Random edits of random plants: each is honoured or warned of, idles no machine in vain, and can be taken back."""

import random
from datetime import timedelta

import polars as pl
import pytest
from support.planned import planned
from support.random_plant import random_plant
from support.tiny import at
from support.warehouse import QUICK
from wireplan.flows.pipeline.drafts import make_draft
from wireplan.schemas import edits as verbs
from wireplan.schemas.edits import from_json, taking_back, to_json
from wireplan.schemas.settings import Settings
from wireplan.tasks.in_force.edits import edits_of, unedited
from wireplan.tasks.in_force.edits.undo import EDITABLE
from wireplan.tasks.in_force.from_run import inputs_of
from wireplan.tasks.solve.tabulate import final_plan

SETTINGS = Settings(workers=1)
SEEDS = (0, 1, 2, 3, 9, 13)


def random_edits(rng, base):
    """Each of another order, and each placing on another machine, so that none overrules another."""
    operations = base["results.operations"].filter(~pl.col("running"), ~pl.col("paused"))
    rows = operations.sample(fraction=1, shuffle=True, seed=rng.randrange(1000)).unique("order_id", maintain_order=True)
    machines, used = base["clean.machines"].to_dicts(), set()
    for row in rows.head(5).to_dicts():
        order = {"order_id": row["order_id"]}
        others = [each["machine_id"] for each in machines if each["stage"] == row["stage"]]
        machine_id = rng.choice([row["machine_id"], rng.choice(others)])
        place = order | {"machine_id": machine_id, "lot": row["lot"]}
        ahead = operations.filter(pl.col("order_id") != row["order_id"], machine_id=machine_id)["order_id"].to_list()
        edit = rng.choice([
            verbs.RunNext(**place),
            verbs.FixStart(**place, start=at(rng.randrange(60))),
            verbs.Keep(**place),
            verbs.Move(**place, after=rng.choice(ahead or [None])),
            verbs.Move(**place, start=at(rng.randrange(60))),
            verbs.Split(**order, value=rng.randint(1, 4)),
            verbs.Hold(**order),
            verbs.SetDue(**order, value=row["end"].replace(second=1) - timedelta(hours=2)),
            verbs.MustBeOnTime(**order),
            verbs.Stop(machine_id=machine_id, start=at(3), end=at(9)),
            verbs.NewOrder(order_id=f"N{row['order_id']}", like=row["order_id"], due=at(25)),
        ])  # fmt: skip
        if getattr(edit, "machine_id", id(edit)) not in used:
            used.add(getattr(edit, "machine_id", id(edit)))
            yield edit


def is_honoured(edit, draft):
    operations = draft["results.operations"].sort("position")
    own = operations.filter(order_id=getattr(edit, "order_id", ""), running=False)
    there = own.filter(machine_id=getattr(edit, "machine_id", ""))
    order = draft["results.orders"].filter(order_id=getattr(edit, "order_id", "")).to_dicts()
    match edit:
        case verbs.RunNext():
            ahead = operations.filter(pl.col("position") < (there["position"].min() or 0), machine_id=edit.machine_id)
            return there["pinned"].any() and (ahead["pinned"] | ahead["running"] | ahead["paused"]).all()
        case verbs.FixStart():
            return edit.start in there["start"]
        case verbs.Keep() | verbs.Move():
            return there.height > 0
        case verbs.Split():
            return order[0]["lots"] == edit.value
        case verbs.Hold():
            return own.is_empty() and "on hold" in order[0]["set_aside_reason"]
        case verbs.SetDue():
            return order[0]["due"] == edit.value
        case verbs.MustBeOnTime():
            return order[0]["status"] != "late"
        case verbs.Stop():
            stops = draft["derived.downtime"].filter(machine_id=edit.machine_id)
            return stops.filter(pl.col("start") <= edit.start, pl.col("end") >= edit.end).height > 0
    return own.height > 0


def idle_seconds_before(draft, order_id, machine_id):
    """While the machine is up and the order released, before a drawing."""
    queue = draft["results.operations"].filter(machine_id=machine_id, stage=1).sort("position")
    if (own := queue.filter(order_id=order_id, fixed_start=False, running=False)).is_empty():
        return 0
    machine = draft["clean.machines"].filter(machine_id=machine_id)
    release = draft["clean.orders"].filter(order_id=order_id)["release"]
    ahead = queue.filter(pl.col("position") < own["position"].item())["end"]
    free = max(at(0), *machine["available_from"], *release.drop_nulls(), *ahead)
    for start, end in draft["derived.downtime"].filter(machine_id=machine_id).sort("start")["start", "end"].rows():
        free = end if start <= free < end else free
    return (own["start"].item() - free).total_seconds()


@pytest.fixture(scope="module", params=SEEDS)
def edited(request):
    rng, goal = random.Random(request.param), ("balanced", "cost")[request.param % 3 == 2]
    base = planned(random_plant(request.param, orders=14, without=["just_in_time"], goal=goal, **QUICK))
    edits = list(random_edits(rng, base))
    return base, edits, make_draft(base, edits, SETTINGS, lenient=True, search=request.param % 2 == 1)


def test_each_edit_is_honoured_or_warned_of(edited):
    _, edits, draft = edited
    findings = draft["results.findings"]
    about_edits = ("edit_dropped", "edit_not_met", "pin_released", "fixed_start_missed", "must_be_on_time_missed")
    warned = set(findings.filter(pl.col("check_name").is_in([*about_edits, "unmakeable"]))["order_id"])
    assert [
        edit for edit in edits if getattr(edit, "order_id", "") not in warned and not is_honoured(edit, draft)
    ] == []


def test_no_machine_idles_for_an_edit(edited):
    _, edits, draft = edited
    is_unsearched = not draft["results.runs"]["iterations"].item()
    standing = [edit for edit in edits_of(draft) if edit.verb == "run_next" or (edit.verb == "move" and is_unsearched)]
    is_hurried = any(edit.verb in ("due", "must_be_on_time", "new_order") for edit in edits)
    waits = (idle_seconds_before(draft, edit.order_id, edit.machine_id) for edit in standing)
    assert not any(
        wait for wait, edit in zip(waits, standing, strict=True) if edit.verb == "run_next" or not is_hurried
    )


def test_a_plan_in_the_list_is_given_back_exactly(edited):
    base, edits, draft = edited
    whole = verbs.Planned(operations=final_plan(draft).rows())
    again = make_draft(base, from_json(map(to_json, [*edits, whole])), SETTINGS, lenient=True)
    assert final_plan(again).equals(final_plan(draft))
    assert edits_of(again) == edits_of(draft)


def test_edits_can_be_taken_back_without_the_snapshot(edited):
    base, _, draft = edited
    before, after = inputs_of(base), inputs_of(draft)
    after |= unedited(after)
    assert [
        name for name in EDITABLE.values() if not after[name].sort(pl.all()).equals(before[name].sort(pl.all()))
    ] == []
    assert edits_of(make_draft(draft, [taking_back(edit) for edit in reversed(edits_of(draft))], SETTINGS)) == []
