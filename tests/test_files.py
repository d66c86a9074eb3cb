import errno
import io
import os
import subprocess
import sys
import unicodedata

import pytest

import nullmodels as nm
from nullmodels.files import encodable, printable, safe_name, write_atomically, write_error
from nullmodels.kernels import warmup
from nullmodels.study.storage.locking import locked


@pytest.mark.parametrize("name", ["aux", "CON", "Nul", "prn", "com1", "LPT9", "com²", "(aux)", "nul."])
def test_no_name_is_a_device_on_windows(name):
    assert safe_name(name) == name.strip("().") + "_"


def test_names_that_only_begin_like_a_device_are_kept():
    assert [safe_name(name) for name in ("contacts", "com10", "aux.1")] == ["contacts", "com10", "aux-1"]


def test_every_character_that_sets_the_direction_is_escaped():
    explicit = {"LRE", "RLE", "LRO", "RLO", "PDF", "LRI", "RLI", "FSI", "PDI", "B"}
    steering = [chr(code) for code in range(0x3000) if unicodedata.bidirectional(chr(code)) in explicit]
    assert printable("".join([*steering, "\u200e\u200f\u061c"])).isascii()
    assert printable("a\u202eb") == "a\\u202eb"
    assert printable("רשת می\u200cخواهم") == "רשת می\u200cخواهم"


@pytest.mark.parametrize(
    ("encoding", "expected"),
    [
        ("utf-8", "T̃ − δ ± 1 é 网"),
        ("cp1252", "T~ - delta ± 1 é \\u7f51"),
        ("ascii", "T~ - delta +/- 1 \\xe9 \\u7f51"),
    ],
)
def test_text_is_fitted_to_its_stream(encoding, expected):
    assert encodable("T̃ − δ ± 1 é 网", io.TextIOWrapper(io.BytesIO(), encoding)) == expected


@pytest.mark.parametrize("code", [errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP])
def test_a_file_system_without_locks_or_sync_is_used(code, tmp_path, monkeypatch):
    def unsupported(*arguments):
        raise OSError(code, "Not supported")

    monkeypatch.setattr(pytest.importorskip("fcntl"), "flock", unsupported)
    monkeypatch.setattr("os.fsync", unsupported)
    with pytest.warns(nm.NullModelsWarning, match="has no locks"), locked(tmp_path):
        write_atomically(tmp_path / "f", "text")
    assert (tmp_path / "f").read_text() == "text"


@pytest.mark.parametrize(
    ("code", "remedy"),
    [
        (errno.ENOSPC, "Free some space"),
        (errno.EROFS, "another place"),
        (errno.EACCES, "another place"),
        (errno.EIO, "disk"),
    ],
)
def test_a_failed_write_gets_the_remedy_of_its_cause(code, remedy, tmp_path):
    assert remedy in str(write_error(tmp_path / "new", OSError(code, "cause")))


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere, the next run removes the draft")
def test_a_kill_while_writing_leaves_nothing(tmp_path):
    try:
        os.close(os.open(tmp_path, os.O_TMPFILE | os.O_WRONLY))
    except OSError:
        pytest.skip("this file system has no unnamed files")
    script = "import os, pathlib, nullmodels.files as f; f.sync = lambda _: os.kill(os.getpid(), 9)\n"
    script += "f.write_atomically(pathlib.Path('results.json'), 'text')"
    assert subprocess.run([sys.executable, "-c", script], cwd=tmp_path).returncode == -9
    assert not list(tmp_path.iterdir())


def test_the_next_run_removes_our_drafts_and_nothing_else(tmp_path):
    others = ["mine.part", ".notes.part", "other/.lock", "other/.0123456789ab.part"]
    for name in [".0123456789ab.part", "figures/.ba9876543210.part", *others]:
        write_atomically(tmp_path / name, "")
    with locked(tmp_path):
        left = {path.relative_to(tmp_path).as_posix() for path in tmp_path.rglob("*") if path.is_file()}
    assert left - {".lock"} == set(others)


def test_a_full_disk_under_the_kernels_is_named(monkeypatch):
    def fail():
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setitem(warmup.GROUPS, "more", fail)
    with pytest.raises(nm.NullModelsError, match=r"No space.*NUMBA_CACHE_DIR") as caught:
        warmup.ensure_compiled("more")
    assert str(warmup.cache_folder()) in str(caught.value)
