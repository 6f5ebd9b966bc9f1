"""Replaces files that people share: all of them or none, and each as the same people could reach it before."""

import errno
import os
import shutil
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from .access import copy_access

Writer = Callable[[Path], object]


def replace_together(writers: Mapping[Path, Writer], if_open: Callable[[Path], Path] | None = None) -> list[Path]:
    """Draft every file, and only then put the drafts in place. A link stays, and its target is replaced.

    Windows replaces no file that is open in Excel. `if_open` names another file for such a one.
    """
    try:
        for path, write in writers.items():
            with _blamed_on(path):
                _draft(_target(path), write)
        return _swap(writers, if_open)
    finally:
        for path in writers:
            for leftover in (_draft_of(_target(path)), _backup_of(_target(path))):
                with suppress(OSError):
                    leftover.unlink()


def remove_drafts(files: Iterable[Path], older_than: float) -> None:
    """Those that a killed process left behind."""
    for file in map(_target, files):
        for draft in file.parent.glob(f".{file.name}.[0-9]*"):
            with suppress(OSError):
                if draft.stat().st_mtime < older_than:
                    draft.unlink()


def _draft(target: Path, write: Writer) -> None:
    draft = _draft_of(target)
    if not target.exists():
        write(draft)
        return
    if not target.is_file():
        raise FileExistsError(errno.EEXIST, "Something other than a file has that name")
    draft.touch(0o600)
    write(draft)
    copy_access(target, draft)
    _backup_of(target).unlink(missing_ok=True)
    try:
        _backup_of(target).hardlink_to(target)
    except OSError:
        shutil.copy2(target, _backup_of(target))


def _swap(paths: Iterable[Path], if_open: Callable[[Path], Path] | None) -> list[Path]:
    placed: list[Path] = []
    try:
        for path in paths:
            draft = _draft_of(_target(path))
            with _blamed_on(path):
                try:
                    draft.replace(_target(path))
                    placed.append(path)
                except PermissionError:
                    if not if_open:
                        raise
                    placed.append(draft.replace(_target(if_open(path))))
    except BaseException:
        for target in map(_target, placed):
            with suppress(OSError):
                _backup_of(target).replace(target) if _backup_of(target).exists() else target.unlink()
        raise
    return placed


@contextmanager
def _blamed_on(path: Path) -> Iterator[None]:
    """The user knows the file, and not its draft."""
    try:
        yield
    except OSError as error:
        if not error.errno:
            raise
        raise OSError(error.errno, error.strerror, str(path)) from None


def _target(path: Path) -> Path:
    return Path(os.path.realpath(path))


def _draft_of(target: Path) -> Path:
    return target.with_name(f".{target.name}.{os.getpid()}")


def _backup_of(target: Path) -> Path:
    return target.with_name(f".{target.name}.{os.getpid()}.old")
