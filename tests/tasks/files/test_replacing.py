import errno
import os
import sys
from pathlib import Path

import pytest
from support.access import DEFAULT_ACL, NO_ID, access, let_read
from wireplan.tasks.files import replace_together

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's owners and access lists")
as_root = pytest.mark.skipif(sys.platform != "linux" or os.getuid() != 0, reason="only root gives a file away")


@pytest.fixture
def old(tmp_path):
    (file := tmp_path / "old").write_text("last week")
    return file


def renew(*files):
    return replace_together(dict.fromkeys(files, lambda draft: draft.write_text("this week")))


def contents(folder):
    return {file.name: file.read_text() for file in folder.iterdir() if file.is_file()}


@as_root
def test_a_link_stays_and_its_target_keeps_owner_mode_and_access_list(old, tmp_path):
    os.chown(old, 1234, 5678)
    let_read(old, user=4321)
    before = access(old)
    (link := tmp_path / "link").symlink_to(old)
    assert renew(link) == [link]
    assert (link.is_symlink(), access(old)) == (True, before)
    assert contents(tmp_path) == {"old": "this week", "link": "this week"}


def test_a_private_file_takes_no_rights_from_its_folder(old, tmp_path):
    old.chmod(0o640)
    before = access(old)
    let_read(tmp_path, user=4321, attribute=DEFAULT_ACL)
    renew(old)
    assert access(old) == before


@as_root
def test_owners_that_cannot_be_kept_keep_their_rights_and_the_writers_group_gains_none(old, monkeypatch):
    os.chown(old, 1234, 5678)
    old.chmod(0o640)
    monkeypatch.delattr(os, "chown")
    renew(old)
    owner, user, own_group, group, mask, others = access(old)[-1]
    assert (user, group) == ((0x02, 6, 1234), (0x08, 4, 5678))
    assert [entry[1:] for entry in (owner, own_group, mask, others)] == [(6, NO_ID), (0, NO_ID), (6, NO_ID), (0, NO_ID)]


def test_a_swap_that_fails_half_way_is_undone(old, tmp_path, monkeypatch):
    replace = Path.replace

    def failing(draft, target):
        if target.name == "last":
            raise OSError(errno.EIO, "Input/output error")
        return replace(draft, target)

    monkeypatch.setattr(Path, "replace", failing)
    with pytest.raises(OSError, match=r"error: '.*/last'"):
        renew(old, tmp_path / "new", tmp_path / "last")
    assert contents(tmp_path) == {"old": "last week"}


def test_what_is_not_a_file_is_never_replaced(old, tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    with pytest.raises(OSError, match="pipe"):
        renew(old, pipe)
    assert (contents(tmp_path), pipe.is_fifo()) == ({"old": "last week"}, True)
