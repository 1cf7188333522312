import os
import stat

import pytest

from equivcheck.errors import EquivcheckError
from equivcheck.files import write_atomically


@pytest.mark.parametrize("mode", [0o600, 0o664, 0o755])
def test_a_file_keeps_its_mode_and_a_link_stays_a_link(tmp_path, mode):
    file, link = tmp_path / "file", tmp_path / "link"
    link.symlink_to("file")
    write_atomically(link, "through a link that leads nowhere yet")
    file.chmod(mode)
    write_atomically(link, "new")
    assert (link.is_symlink(), file.read_text(), stat.S_IMODE(file.stat().st_mode)) == (True, "new", mode)


def test_a_new_file_has_the_usual_mode(tmp_path):
    (tmp_path / "usual").touch()
    write_atomically(tmp_path / "new", "")
    assert (tmp_path / "new").stat().st_mode == (tmp_path / "usual").stat().st_mode


def test_an_interruption_leaves_the_earlier_file_and_no_draft(tmp_path, monkeypatch):
    def interrupt(descriptor):
        assert stat.S_IMODE(os.fstat(descriptor).st_mode) == 0o600
        raise KeyboardInterrupt

    (tmp_path / "file").write_text("old")
    monkeypatch.setattr(os, "fsync", interrupt)
    with pytest.raises(KeyboardInterrupt):
        write_atomically(tmp_path / "file", "new")
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


def test_a_loop_of_links_is_refused(tmp_path):
    (tmp_path / "link").symlink_to("link")
    with pytest.raises(EquivcheckError, match="cannot write the file"):
        write_atomically(tmp_path / "link", "")
