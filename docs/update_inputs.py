"""Rewrites the generated parts of reference.md and model.md from the schemas: `python docs/update_inputs.py`."""

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, Literal, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo
from wireplan.schemas.measures import MEASURES
from wireplan.schemas.settings import Settings
from wireplan.tasks.samples.template.explanation import columns_in_markdown

PAGES = [Path(__file__).with_name(name) for name in ("reference.md", "model.md")]
BY_MEASURE = {
    "weights": "The price of one unit of each [measure](model.md#measures), by its name. That table has the defaults.",
    "limits": "The most of each measure that the plan may have, by its name. By default, only the goal's limits hold.",
}


def updated(page: str) -> str:
    parts = {"columns": columns_in_markdown("###"), "settings": "\n\n".join(sections(Settings, "", "Top level"))}
    measures = (
        f"| `{m.name}` | {m.meaning} | {m.default_weight:,g} | {m.balanced_weight or m.default_weight:,g} |"
        for m in MEASURES.values()
    )
    header = ["| measure | amount | default weight | under `balanced` |", "| --- | --- | ---: | ---: |"]
    parts["measures"] = "\n".join([*header, *measures])
    pattern = r"(<!-- generated: (\w+) -->\n).*?(<!-- end -->)"
    return re.sub(pattern, lambda found: f"{found[1]}\n{parts[found[2]]}\n\n{found[3]}", page, flags=re.DOTALL)


def sections(model: type[BaseModel], prefix: str, title: str) -> Iterator[str]:
    """A table of the model's own settings, then one for each section inside it."""
    fields = {field.alias or name: field for name, field in model.model_fields.items()}
    rows = [row(name, field) for name, field in fields.items() if not section_in(field.annotation)]
    yield "\n".join([f"### {title}\n", "| setting | default | meaning |", "| --- | --- | --- |", *rows])
    for name, field in fields.items():
        if name in BY_MEASURE:
            yield f"### `[{name}]`\n\n{BY_MEASURE[name]}"
        elif section := section_in(field.annotation):
            key = prefix + name + ".<table>" * (get_origin(field.annotation) is dict)
            heading = f"[[{key}]]" if get_origin(field.annotation) is tuple else f"[{key}]"
            yield from sections(section, f"{key}.", f"`{heading}`")


def section_in(annotation: Any) -> type[BaseModel] | None:
    kinds = (annotation, *get_args(annotation))
    return next((kind for kind in kinds if isinstance(kind, type) and issubclass(kind, BaseModel)), None)


def row(name: str, field: FieldInfo) -> str:
    default = None if field.is_required() else field.get_default(call_default_factory=True)
    shown = "" if default in (None, {}, ()) else f"`{json.dumps(default, default=str)}`"
    literals = [kind for kind in (field.annotation, *get_args(field.annotation)) if get_origin(kind) is Literal]
    choices = ", ".join(f"`{json.dumps(choice)}`" for literal in literals for choice in get_args(literal))
    meaning = " ".join((field.description or "").split()) + (f" Choices: {choices}." if choices else "")
    return f"| `{name}` | {'required' if field.is_required() else shown} | {meaning} |"


if __name__ == "__main__":
    for page in PAGES:
        page.write_text(updated(page.read_text(encoding="utf-8")), encoding="utf-8")
