"""How `wireplan explain` prints one choice: the reason, the options that were allowed, and those that were not."""

from ...tasks.explain import Topic
from .terminal import indented, prose

_COLUMNS = {
    "machine_id": ("machine", ""),
    "spool_type": ("type", ""),
    "components": ("strands", ""),
    "transfer_spool_kg": ("kg a\nspool", ",.1f"),
    "lots_cost": ("moves +\nrollers", ",.0f"),
    "lot_cost": ("moves +\nrollers", ",.0f"),
    "run_hours": ("hours", ",.1f"),
    "changeover_hours": ("change,\nhours", ",.1f"),
    "changeover_cost": ("change,\ncost", ",.0f"),
    "transport_hours": ("transport,\nhours", ",.1f"),
    "cheapest_buncher": ("cheapest\nbuncher", ""),
    "lot_hours": ("hours\na lot", ",.1f"),
    "quickest_buncher": ("quickest\nbuncher", ""),
    "quickest_lot_hours": ("hours\na lot", ",.1f"),
    "quickest_lots_cost": ("moves +\nrollers", ",.0f"),
    "tight_orders_after": ("tight orders\nafter", ","),
    "min_kg": ("min kg", ",g"),
    "max_kg": ("max kg", ",g"),
}
_ONLY_IF_ANY = ("changeover_hours", "lots", "cheapest_buncher", "lot_hours")


def topic_text(topic: Topic, limit: int | None) -> str:
    lines = [topic.name, prose(topic.why)]
    if len(topic.allowed) > 1:
        shown = [option for rank, option in enumerate(topic.allowed) if not limit or rank < limit or option["chosen"]]
        names = [name for name in shown[0] if name not in _ONLY_IF_ANY or any(option[name] for option in shown)]
        columns = {name: _column(name) for name in names if name != "chosen"}
        rows = [
            ["*" * option["chosen"], *(_cell(option[name], form) for name, (_, form) in columns.items())]
            for option in shown
        ]
        upper, _, lower = zip(*(title.rpartition("\n") for title, _ in columns.values()), strict=True)
        header = [["", *line] for line in (upper, lower) if any(line)]
        lines.append(indented([*header, *rows], left_columns=2) + more(len(topic.allowed) - len(shown)))
    for obstacle, options in topic.excluded.items():
        rest = f" and {len(options) - limit} more" if limit and len(options) > limit else ""
        lines.append(prose(f"Excluded {', '.join(options[:limit])}{rest}: {obstacle}."))
    return "\n".join(lines)


def more(count: int) -> str:
    return f"\n  and {count:,} more, which --all lists" if count else ""


def _column(name: str) -> tuple[str, str]:
    """Its title and its number format."""
    return _COLUMNS.get(name, (name.removesuffix("_cost").replace("_", " "), ",.0f" * name.endswith("cost")))


def _cell(value: object, form: str) -> str:
    return "–" if value is None else format(value, form)
