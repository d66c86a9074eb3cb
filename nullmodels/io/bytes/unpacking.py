"""Unpacking gzip, bzip2, xz, zip and tar files in memory, within the limits on size and nesting."""

from __future__ import annotations

import importlib
import io
import re
import zlib
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from pathlib import Path, PurePosixPath
from typing import IO, TYPE_CHECKING

from nullmodels.errors import InputError
from nullmodels.io import limits
from nullmodels.io.bytes.source import Source
from nullmodels.io.members import ALL, choose
from nullmodels.io.options import find_name
from nullmodels.io.problems import FETCH_AGAIN, BadFile, listed, parsing, shown
from nullmodels.messages import Message

if TYPE_CHECKING:
    from zipfile import ZipFile

_STREAMS = {rb"\x1f\x8b": "gzip", rb"BZh[1-9](1AY&SY|\x17rE8P)": "bz2", rb"\xfd7zXZ\0": "lzma"}
_PACKED_SUFFIXES = re.compile(r"(?<=.)(\.(gz|gzip|bz2|xz|zip|tar|tgz))+$", re.I)
_CLUTTER = re.compile(r"(^|/)(__MACOSX/|\.[^./]|Thumbs\.db$)")
_PAPERWORK = re.compile(
    r"(^|/)((readme|licen[cs]e|citation)\b[^/]*|(meta|ent)\.[^/]*)$|\.(md|html?|pdf|png|clu|vec)$", re.I
)
_SENTENCE = re.compile(r" (the|is|are|was|were|for|with|from|this|that|please) |( [^\W\d]+){4}[.:](\s|$)", re.I)
_MAX_MEMBERS = 100_000
TRUSTED_BYTES = 2**25
"""The number of unpacked bytes that may be held in memory before the total size is known."""
PIECE = 2**22


def bytes_of(path: Path) -> bytes:
    try:
        limits.check_size(path.stat().st_size)
        return _join(_pieces(path.open("rb")))
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Check the path and its permissions.") from error


def unpack(source: Source) -> Source:
    """Return the innermost file of a compressed file or archive. The options must select no more than one."""
    return unpack_all(source)[0]


def unpack_all(source: Source, layer: int = 0) -> list[Source]:
    """Remove every layer of compression and archiving, and return the selected files.

    Workbooks and NumPy archives may be zip files too, but they are formats of their own and stay packed.
    """
    if layer > limits.MAX_LAYERS:
        raise BadFile(f"it is packed in more than the limit of {limits.MAX_LAYERS} layers. Unpack it first.")
    data = source.data
    if not data:
        raise BadFile("the file is empty. Copy or export it again.", 1)
    if module := next((module for magic, module in _STREAMS.items() if re.match(magic, data)), None):
        with parsing("a compressed file"):
            content = inflate(lambda: _pieces(importlib.import_module(module).open(io.BytesIO(data))))
        inner = [replace(source, name=plain_name(source.name), data=content)]
    elif data[257:263] in (b"ustar\0", b"ustar ") and b"\0" in data[:257]:
        inner = _from_tar(source)
    elif is_zip(data) and not (is_workbook(data) or is_numpy_archive(data)):
        inner = _from_zip(source)
    else:
        return [source]
    files, size = [], 0
    for each in inner:
        for file in unpack_all(each, layer + 1):
            limits.check_size(size := size + len(file.data))
            files.append(file)
    return files


def plain_name(name: str) -> str:
    """Return a file name without its compression and archive suffixes."""
    return _PACKED_SUFFIXES.sub("", name)


def inflate(pieces: Callable[[], Iterator[bytes]], used: int = 0) -> bytes:
    """Return the bytes that `pieces` yields, provided that they and the `used` bytes stay within the size limit.

    Content larger than `TRUSTED_BYTES` is unpacked twice: first only to measure it, and then to keep it.
    """
    kept, size = [], 0
    for piece in pieces():
        limits.check_size(used + (size := size + len(piece)))
        if size <= TRUSTED_BYTES:
            kept.append(piece)
    return _join(kept if size <= TRUSTED_BYTES else pieces())


def zlib_pieces(packed: memoryview) -> Iterator[bytes]:
    stream, step = zlib.decompressobj(), max(PIECE // 1024, 1)  # zlib compresses by at most about 1000 to 1.
    for at in range(0, len(packed), step):
        yield stream.decompress(packed[at : at + step])
    if not stream.eof:
        raise BadFile(f"a packed part of it ends early. {FETCH_AGAIN}")


def _pieces(stream: IO[bytes]) -> Iterator[bytes]:
    with stream:
        yield from iter(lambda: stream.read(PIECE), b"")


def _join(pieces: Iterable[bytes]) -> bytes:
    whole = io.BytesIO()
    for piece in pieces:
        limits.check_size(whole.tell() + len(piece))
        whole.write(piece)
    return whole.getvalue()


def is_zip(data: bytes) -> bool:
    return data.startswith((b"PK\3\4", b"PK\5\6"))


def open_zip(data: bytes) -> ZipFile:
    import zipfile

    with parsing("a zip archive"):
        return zipfile.ZipFile(io.BytesIO(data))


def is_workbook(data: bytes) -> bool:
    """Return whether `data` is an xls, xlsx or ods workbook.

    An xls file is a container with a stream called Workbook or Book. The other two are zip archives.
    """
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        return any(name.encode("utf-16-le") in data for name in ("Workbook\0", "Book\0"))
    names = open_zip(data).namelist() if is_zip(data) else []
    if "mimetype" in names and "content.xml" in names:
        with parsing("a zip archive"), open_zip(data).open("mimetype") as kind:
            return b"opendocument.spreadsheet" in kind.read(100)
    return "xl/workbook.xml" in names


def is_numpy_archive(data: bytes) -> bool:
    names = open_zip(data).namelist() if is_zip(data) else []
    return bool(names) and all(name.endswith(".npy") for name in names)


def _from_zip(source: Source) -> list[Source]:
    archive = open_zip(source.data)
    if any(name.startswith("CytoscapeSession") for name in archive.namelist()):
        raise BadFile("it is a Cytoscape session. In Cytoscape, export the network to a file, as GraphML or SIF.")
    if {"mimetype", "content.xml"} <= set(archive.namelist()) or "[Content_Types].xml" in archive.namelist():
        raise BadFile("it is an office document other than an xlsx, xls or ods workbook. Save it as one, or as CSV.")

    with parsing("a zip archive"):
        sizes = {entry.filename: entry.file_size for entry in archive.infolist() if not entry.is_dir()}
        return _take(source, sizes, archive.open)


def _from_tar(source: Source) -> list[Source]:
    import tarfile
    from itertools import islice

    with parsing("a tar archive"), tarfile.open(fileobj=io.BytesIO(source.data), mode="r:") as archive:
        files = {entry.name: entry for entry in islice(archive, _MAX_MEMBERS) if entry.isfile()}
        sizes = {name: entry.size for name, entry in files.items()}
        return _take(source, sizes, lambda name: archive.extractfile(files[name]) or io.BytesIO())


def _take(source: Source, sizes: dict[str, int], opened: Callable[[str], IO[bytes]]) -> list[Source]:
    """Extract the selected files from an archive.

    These are the file that the option `member` names, all files that could be networks if it is "all", or else the only
    file that could be one. If a file holds several networks itself, ``archive-member:inner`` selects the file and
    passes `inner` on as its option `member`.
    """
    names = [name for name in sizes if not _CLUTTER.search(name)]
    if not names:
        raise BadFile("the archive is empty. Copy or make it again.")
    wanted, inner = source.options.member, None
    if wanted is not None and _find_member(wanted, names) is None and ":" in wanted:
        file, _, rest = wanted.partition(":")
        wanted, inner = (file, rest) if _find_member(file, names) is not None else (wanted, None)
    prose = []
    if wanted is not None and (index := _find_member(wanted, names)) is not None:
        chosen = [names[index]]
    else:
        chosen = [name for name in names if not _PAPERWORK.search(name)] or names
        if len(chosen) > 1:
            prose = [name for name in chosen if _is_prose(name, sizes[name], opened)]
            chosen = [name for name in chosen if name not in prose] or chosen
        if len(chosen) == 1 or wanted == ALL:
            inner = wanted
        else:
            chosen = [chosen[i] for i in choose(wanted, chosen, "file")]
    limits.check_size(sum(sizes[name] for name in chosen))
    options = replace(source.options, member=inner or None)
    passed = f", and passed over {listed(prose, 3)} as prose" if prose and not set(prose) & set(chosen) else ""
    return [
        Source(
            PurePosixPath(name).name,
            _join(_pieces(opened(name))),
            options,
            [*source.notes, Message(f"Took {shown(name.lstrip('/'), 80)} from the archive{passed}.")],
        )
        for name in chosen
    ]


def _is_prose(name: str, size: int, opened: Callable[[str], IO[bytes]]) -> bool:
    """Return whether a file in an archive is mostly prose, such as a description of the data.

    A line counts as prose if it has five words or more, and either common English words or the end of a sentence. Such
    lines must make up more than half of the text. A quarter is enough if the file begins and ends with prose, since a
    legend may fill the rest.
    """
    if PurePosixPath(name).suffix.lower() not in ("", ".txt", ".text") or size > 2**16:
        return False
    with opened(name) as stream:
        text = stream.read(2**16).decode("utf-8", "replace")
    lines = [line.strip() for line in text.splitlines() if line.strip()]
    prose = [line for line in lines if line[0] not in "#%" and len(line.split()) > 4 and _SENTENCE.search(line)]
    share = 1 / 4 if prose[:1] == lines[:1] and set(lines[-2:]) & set(prose[1:]) else 1 / 2
    return not any("\t" in line for line in prose) and sum(map(len, prose)) > share * sum(map(len, lines))


def _find_member(wanted: str, names: list[str]) -> int | None:
    """Return the position of the file with the `wanted` path, or with that name if it is unique, or else None."""
    index = find_name(wanted, names)
    bare = [PurePosixPath(name).name for name in names]
    if index is None and (index := find_name(wanted, bare)) is not None and bare.count(bare[index]) > 1:
        return None
    return index
