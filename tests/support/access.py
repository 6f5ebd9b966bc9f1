"""Who may reach a file. Access lists are written as Linux stores them, so that the tests need no setfacl."""

import os
import struct

import pytest

ACL, DEFAULT_ACL, NO_ID = "system.posix_acl_access", "system.posix_acl_default", 2**32 - 1


def let_read(file, user, attribute=ACL):
    """Beside its owner, only this user may read it. Its mode then reads 640, though the group has no rights."""
    entries = [(0x01, 6, NO_ID), (0x02, 4, user), (0x04, 0, NO_ID), (0x10, 4, NO_ID), (0x20, 0, NO_ID)]
    try:
        os.setxattr(file, attribute, struct.pack("<I", 2) + b"".join(struct.pack("<HHI", *entry) for entry in entries))
    except (OSError, AttributeError):
        pytest.skip("no access lists here")


def access(file):
    status = file.stat()
    entries = list(struct.iter_unpack("<HHI", os.getxattr(file, ACL)[4:])) if ACL in os.listxattr(file) else None
    return status.st_uid, status.st_gid, status.st_mode & 0o7777, entries
