"""The settings of a run that nobody watches. If they cannot be read, someone must still be told."""

import os
import re
import tomllib
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from ..schemas.errors import InputError
from ..schemas.settings import Settings
from ..schemas.settings.loading import CONFIG_VARIABLE, PREFIX, load_settings
from ..schemas.settings.notify import Notify
from .runtime.memory import recall, remember
from .runtime.notify import Herald

_ADDRESS = ("block", "email_to")


def settings_from(config: str | Path | None = None, overrides: Mapping[str, Any] | None = None, **_: Any) -> Settings:
    """From the parameters of the deployment's flow."""
    return load_settings(Path(config) if config else None, overrides)


def settings_or_notify(config: str | Path | None, overrides: Mapping[str, Any] | None) -> Settings:
    file = Path(config or os.environ.get(CONFIG_VARIABLE, "")).absolute()
    try:
        settings = settings_from(config, overrides)
    except InputError as error:
        if not (overrides or {}).get("untracked"):
            Herald(_whom_to_tell(file, overrides or {}), file.name).tell("cannot be used", f"No plan is made.\n{error}")
        raise
    if not settings.untracked:
        remember(f"notify {file}", settings.notify.model_dump(include=set(_ADDRESS)))
    return settings


def _whom_to_tell(file: Path, overrides: Mapping[str, Any]) -> Notify:
    """The block of the last settings that could be read, or else what can be made out in these."""
    if (last := recall(f"notify {file}")) and last["block"]:
        return Notify(**last)
    found = {}
    with suppress(OSError):
        for line in re.findall(rf"(?m)^\s*(?:notify\.)?((?:{'|'.join(_ADDRESS)})\s*=.*)$", file.read_text("latin-1")):
            with suppress(tomllib.TOMLDecodeError):
                found |= tomllib.loads(line)
    found |= {key: value for key in _ADDRESS if (value := os.environ.get(f"{PREFIX}NOTIFY__{key.upper()}"))}
    with suppress(TypeError, ValueError):
        found |= overrides.get("notify") or {}
        return Notify.model_validate({key: found.get(key) for key in _ADDRESS})
    return Notify()
