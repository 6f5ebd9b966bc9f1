"""All that a program can rely on, as facts of one line each. A later release may add facts, and may lose none."""

import dataclasses
import hashlib
import inspect
import json
import pkgutil
from importlib import metadata, resources
from pathlib import Path

import click
from promises.usage import QUICK, lay_out_inputs, query, wireplan
from wireplan.flows import api
from wireplan.flows.cli import main

CALLS = (
    "template example",
    "validate plant --json",
    "validate plant --strict --json",
    "validate nowhere",
    f"run plant --label first {QUICK} --json",
    f"run plant --strict {QUICK}",
    "run plant --seconds soon",
    "run plant --no-such-flag",
    "score plant --json",
    "score plant out/plan.csv --json",
    "score plant out/plan.xlsx --json",
    "score plant broken.csv --json",
    "explain 1 --json",
    "explain 2 --json",
    "explain 5 --json",
    "explain 999",
    f"what-if scenarios.toml {QUICK} --json",
    "compare first upset --json",
    "compare first nothing",
    "report first --out again",
    "runs --json",
    "export parquet",
    "dictionary",
    "tune plant --config tune.toml --seeds 1 --workers 1 --untracked --json",
    f"demo --scale 0.01 --db demo.duckdb --out demo {QUICK} --json",
    "serve --again",
    "publish",
    "prune --keep 1",
)


def commands():
    for name, command in {"wireplan": main, **main.commands}.items():
        yield f"{name} requires {[parameter.opts[0] for parameter in _options(command) if parameter.required]}"
        arguments = [parameter for parameter in command.params if isinstance(parameter, click.Argument)]
        yield f"{name} requires {sum(argument.required for argument in arguments)} arguments"
        yield from (f"{name} takes argument {place}" for place in range(1, len(arguments) + 1))
        for option in _options(command):
            default = f", by default {option.default}" if option.show_default else ""
            yield from (f"{name} {flag}{'' if option.is_flag else ' VALUE'}{default}" for flag in option.opts)


def settings():
    schema = api.Settings.model_json_schema()

    def keys(node, path):
        node = schema["$defs"][node["$ref"].rpartition("/")[2]] if "$ref" in node else node
        yield from (f"{path} may be {json.dumps(choice)}" for choice in node.get("enum", ()))
        if "type" in node:
            yield f"{path} takes {node['type']}"
        if "properties" in node:
            yield f"{path} requires {node.get('required', [])}"
        for name, child in node.get("properties", {}).items():
            yield from keys(child, f"{path}.{name}")
        for child in node.get("anyOf", ()):
            yield from keys(child, path)
        if "items" in node:
            yield from keys(node["items"], f"{path}[]")

    def defaults(value, path):
        if isinstance(value, dict) and value:
            for name, child in value.items():
                yield from defaults(child, f"{path}.{name}")
        else:
            yield f"{path} is by default {json.dumps(int(value) if _is_whole(value) else value)}"

    yield from keys(schema, "settings")
    yield from defaults(api.Settings().model_dump(mode="json"), "settings")


def python():
    (script,) = metadata.entry_points(group="console_scripts", name="wireplan")
    yield f"the command is {script.value}"
    for name in api.__all__:
        member, path = getattr(api, name), f"wireplan.flows.api.{name}"
        yield f"{path} is public"
        if inspect.isfunction(member):
            yield from _signature(path, member)
        elif dataclasses.is_dataclass(member):
            yield from (f"{path} has {field.name}" for field in dataclasses.fields(member))
        elif issubclass(member, Exception):
            yield from (f"{path} is caught as {base.__name__}" for base in member.__mro__[1:-2])
    weekly = pkgutil.resolve_name("wireplan.flows.deployment.weekly")
    yield f"wireplan.flows.deployment.weekly is the Prefect flow {weekly.name}"
    yield from _signature("wireplan.flows.deployment.weekly", weekly.fn)


def migrations():
    for folder in (resources.files("wireplan.sql") / "migrations").iterdir():
        files = sorted((file.name, file.read_text(encoding="utf-8")) for file in folder.iterdir())
        yield f"{folder.name} has the hash {hashlib.sha256(json.dumps(files).encode()).hexdigest()}"


def outputs():
    """Runs every command in the current folder, which must be empty."""
    lay_out_inputs()
    for call in CALLS:
        result, name = wireplan(call), call.replace(f" {QUICK}", "")
        yield f"{name}: exits {result.exit_code}"
        if "--json" in call and result.stdout:
            yield from (f"{name}: {key}" for key in _json_keys(json.loads(result.stdout), ""))
    for pattern in ("out/**/*.*", "again/*", "parquet/*"):
        yield from (f"writes {file.as_posix()}" for file in Path().glob(pattern))
    yield from (f"plan.csv has column {place}, {name}" for place, name in enumerate(_header("out/plan.csv"), 1))
    for file in Path("example").glob("*.csv"):
        yield from (f"a snapshot's {file.stem} has {name}" for name in _header(file))
    yield from (f"warehouse: {column}" for column in warehouse_columns())


def warehouse_columns():
    columns = query("select table_schema, table_name, column_name, data_type from information_schema.columns")
    return [f"{schema}.{table}.{column} {data_type}" for schema, table, column, data_type in columns]


PARTS = (commands, settings, python, migrations, outputs)


def _options(command):
    return [parameter for parameter in command.params if isinstance(parameter, click.Option)]


def _is_whole(value):
    return isinstance(value, float) and value.is_integer()


def _signature(path, function):
    parameters = inspect.signature(function).parameters.values()
    yield f"{path} requires {[parameter.name for parameter in parameters if parameter.default is parameter.empty]}"
    for place, parameter in enumerate(parameters, 1):
        yield f"{path} takes {parameter.replace(annotation=parameter.empty)} as {parameter.kind.description} {place}"


def _json_keys(value, path):
    if isinstance(value, dict):
        for key, child in value.items():
            yield f"{path}.{key}"
            yield from _json_keys(child, f"{path}.{key}")
    elif isinstance(value, list):
        for child in value:
            yield from _json_keys(child, f"{path}[]")
    elif value is not None:
        yield f"{path} is {({str: 'text', bool: 'a flag'}).get(type(value), 'a number')}"


def _header(file):
    return Path(file).read_text(encoding="utf-8-sig").splitlines()[0].split(",")
