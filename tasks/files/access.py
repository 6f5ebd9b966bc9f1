"""Gives a new file the owner, the mode and the access list of the file that it replaces."""

import os
import stat
import struct
from contextlib import suppress
from pathlib import Path

# Linux keeps an access list in an extended attribute: a version, and then a tag, rights and an id for each entry.
_ACL, _VERSION, _ENTRY = "system.posix_acl_access", struct.pack("<I", 2), struct.Struct("<HHI")
_NAMED_USER, _NAMED_GROUP, _NO_ID = 0x02, 0x08, 0xFFFFFFFF
_OWNER, _GROUP, _MASK, _OTHERS = ((tag, _NO_ID) for tag in (0x01, 0x04, 0x10, 0x20))

Rights = dict[tuple[int, int], int]


def copy_access(old: Path, new: Path) -> None:
    """As far as the system allows. Nobody but the writer gains a right by it."""
    before = old.stat()
    for owner in (before.st_uid, -1):  # Only root may give a file away, but a member may keep its group.
        with suppress(OSError, AttributeError):
            os.chown(new, owner, before.st_gid)
    after, attributes = new.stat(), _attributes(old)
    rights = _rights(before.st_mode, attributes.pop(_ACL, None))
    if (after.st_uid, after.st_gid) != (before.st_uid, before.st_gid):
        rights = _under_new_owners(rights, before, after)
    for name, value in attributes.items():
        with suppress(OSError):
            os.setxattr(new, name, value)
    with suppress(OSError, AttributeError):
        os.removexattr(new, _ACL)  # One that it took from its folder.
    with suppress(PermissionError):  # Some shares have no modes.
        group = rights[_GROUP] & rights.get(_MASK, 0o7)
        new.chmod(stat.S_IMODE(before.st_mode) & ~0o070 | group << 3)
    if _MASK in rights:
        with suppress(OSError, AttributeError):
            entries = (_ENTRY.pack(tag, allowed, who) for (tag, who), allowed in sorted(rights.items()))
            os.setxattr(new, _ACL, _VERSION + b"".join(entries))


def _attributes(file: Path) -> dict[str, bytes]:
    found = {}
    with suppress(OSError, AttributeError):
        for name in os.listxattr(file):
            with suppress(OSError):
                found[name] = os.getxattr(file, name)
    return found


def _rights(mode: int, acl: bytes | None) -> Rights:
    """With an access list, the mode's middle digit is the list's mask, and not the group's rights."""
    if acl:
        return {(tag, who): allowed for tag, allowed, who in _ENTRY.iter_unpack(acl[len(_VERSION) :])}
    return {_OWNER: mode >> 6 & 0o7, _GROUP: mode >> 3 & 0o7, _OTHERS: mode & 0o7}


def _under_new_owners(rights: Rights, before: os.stat_result, after: os.stat_result) -> Rights:
    """The former owner and group keep their rights by name, and the new group gets none of them."""
    mask = rights.get(_MASK, 0o7)
    rights = {entry: allowed if entry in (_OWNER, _OTHERS) else allowed & mask for entry, allowed in rights.items()}
    if after.st_uid != before.st_uid:
        rights[_NAMED_USER, before.st_uid] = rights[_OWNER]
    if after.st_gid != before.st_gid:
        rights[_NAMED_GROUP, before.st_gid] = rights[_GROUP]
        rights[_GROUP] = rights.get((_NAMED_GROUP, after.st_gid), rights[_OTHERS])
    return rights | {_MASK: rights.get(_MASK, rights[_GROUP]) | rights[_OWNER]}
