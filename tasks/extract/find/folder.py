"""Lists the files of a snapshot: those of a folder or of a zip, or the one workbook."""

import zlib
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from io import BytesIO
from pathlib import Path, PurePosixPath
from zipfile import BadZipFile, ZipFile

from ....schemas.errors import InputError
from ....schemas.inputs.limits import MAX_BYTES
from ..formats.detect import ZIP, is_workbook
from ..grids.grid import UnreadableError, refuse_past

LOCK_FILES = ("~$", ".")
NOT_DATA = {".bak", ".crdownload", ".lock", ".log", ".md", ".old", ".part", ".pdf", ".py", ".sql", ".tmp", ".toml"}
WORKBOOK_MEMBERS = {"[Content_Types].xml", "mimetype"}


@dataclass(frozen=True)
class File:
    name: str
    size: int
    read: Callable[[int], bytes]
    """That many bytes from its start, or with -1 all."""

    @property
    def stem(self) -> str:
        return stem_of(self.name)


def stem_of(name: str) -> str:
    return PurePosixPath(name.removesuffix(".gz")).stem


def list_files(path: Path) -> list[File]:
    if path.is_dir():
        return [one_file(child) for child in sorted(path.iterdir()) if _is_data(child.name) and child.is_file()]
    if not path.exists():
        raise InputError(f"{path} does not exist. Give a folder, a zip, a workbook or a database URL.")
    file = one_file(path)
    if not file.size:
        raise InputError(f"{path} is empty. Export or copy it again.")
    try:
        if not is_workbook(start := file.read(8)):
            raise InputError(f"{path} is not a folder, a zip or a workbook. Give the folder that holds all the tables.")
        refuse_past(MAX_BYTES, file.size, "bytes", file.name)
        archive = ZipFile(BytesIO(file.read(-1))) if start.startswith(ZIP) else None
    except (UnreadableError, BadZipFile, NotImplementedError, ValueError) as error:
        raise InputError(f"{path} cannot be opened: {error}. Export or copy it again.") from None
    return [file] if archive is None or WORKBOOK_MEMBERS & set(archive.namelist()) else _members(archive)


def one_file(path: Path) -> File:
    return File(path.name, path.stat().st_size, partial(_read_path, path))


def _is_data(name: str) -> bool:
    return not name.startswith(LOCK_FILES) and not name.endswith("~") and Path(name).suffix.lower() not in NOT_DATA


def _members(archive: ZipFile) -> list[File]:
    paths = {member: PurePosixPath(member.filename.replace("\\", "/")) for member in archive.infolist()}
    return [
        File(str(path), member.file_size, partial(_read_member, archive, member.filename))
        for member, path in sorted(paths.items(), key=lambda item: item[1])
        if not member.is_dir() and _is_data(path.name) and "__MACOSX" not in path.parts
    ]


def _read_path(path: Path, size: int) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(size)
    except PermissionError:
        raise UnreadableError("may not be read", "Close it in other programs, and check its permissions.") from None


def _read_member(archive: ZipFile, name: str, size: int) -> bytes:
    try:
        with archive.open(name) as member:
            return member.read(size)
    except (BadZipFile, zlib.error, EOFError, RuntimeError, OSError, ValueError) as error:
        raise UnreadableError(f"cannot be unpacked: {error}", "Make the zip again, without a password.") from None
