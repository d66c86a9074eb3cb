"""Decoding bytes as text. Encodings and line endings are handled here and nowhere else."""

from __future__ import annotations

import codecs
import re

from nullmodels.io.problems import BadFile, shown

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CODE_PAGES = ["cp1251", "cp1253", "cp1255", "cp1256", "cp874", "cp932", "gbk", "cp949", "cp950"]
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f]")
_STRAY = re.compile(r"[\udc80-\udcff]")
_NOT_CONTROL = bytes(byte for byte in range(256) if not _CONTROL.match(chr(byte)))
_OTHER_FILES = {
    b"\x80": "a Python pickle, which is never loaded because it can run code",
    b"\xd0\xcf\x11\xe0": "a password-protected workbook, or an office document of another kind",
    b"\x28\xb5\x2f\xfd": "packed with Zstandard, and must be unpacked first",
    b"\x89HDF": "an HDF5 file",
    b"PAR1": "a Parquet file",
    b"RDX": "an R data file",
    b"X\n\0": "an R data file",
    b"%PDF": "a PDF document",
}


def decode(data: bytes, encoding: str | None) -> tuple[str, list[str]]:
    """Return the text with every line ending changed to LF, and a note if the encoding had to be guessed."""
    notes = []
    if encoding := encoding or _marked_encoding(data):
        text = _decode_as(data, encoding)
    else:
        if data.rstrip(b"\x1a\r\n \t").translate(None, _NOT_CONTROL):
            raise _binary(data, data.decode("latin-1"))
        try:
            text = data.decode("utf-8")
        except UnicodeDecodeError:
            text, encoding = _decode_code_page(data)
            notes.append(f"The text is not UTF-8 and was read as {encoding}; the option encoding sets another.")
    if "\x1a" in (tail := text[len(text.rstrip("\x1a\r\n \t")) :]):  # DOS marked the end of a file with this character.
        text = text.removesuffix(tail[tail.index("\x1a") :])
    text = text.replace("\ufeff", "").replace("\r\n", "\n").replace("\r", "\n")
    if encoding and _CONTROL.search(text):
        raise _binary(data, text)
    if not text or text.isspace():
        raise BadFile("the file is empty. Copy or export it again.", 1)
    return text, notes


def _marked_encoding(data: bytes) -> str | None:
    """Return the encoding that the first bytes reveal, or None if they reveal none.

    A byte-order mark decides. UTF-16 without such a mark is recognised by the zeros in every second byte.
    """
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[:4096:2].count(0), data[1:4096:2].count(0)
    if max(even, odd) > max(10 * min(even, odd), min(len(data), 4096) / 8):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _decode_as(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeError as error:
        start = getattr(error, "start", 0)
        line = data[:start].count(b"\n") + 1
        raise BadFile(
            f"it is not valid {encoding}. It is cut off, or needs the option encoding (--encoding NAME).", line
        ) from error


def _decode_code_page(data: bytes) -> tuple[str, str]:
    """Decode bytes that are not valid UTF-8, and return the text and the name of the encoding that was guessed.

    Single non-ASCII bytes among ASCII letters are taken as Western European accents. The encoding detector is used only
    if most non-ASCII bytes form whole words, because it has too little to go on otherwise.
    """
    sample = data[:200_000]
    declared = re.match(rb"""\s*<\?xml[^>]*encoding=["']([\w-]+)""", sample)
    guesses = [declared[1].decode()] if declared else []
    mixed = data.decode("utf-8", "surrogateescape")
    if not declared and len(_STRAY.findall(mixed)) <= len(re.findall(r"[\x80-\ud7ff]", mixed)) / 2:
        return _STRAY.sub(_as_western, mixed), "UTF-8 with some bytes of cp1252"
    if sum(map(len, re.findall(rb"[\x80-\xff]{3,}", sample))) > len(re.findall(rb"[\x80-\xff]", sample)) / 2:
        from charset_normalizer import from_bytes

        if best := from_bytes(sample, cp_isolation=_CODE_PAGES).best():
            guesses.append(best.encoding)
    for encoding in (*guesses, "cp1252", "cp1250"):
        try:
            return data.decode(encoding), encoding
        except (UnicodeError, LookupError):
            continue
    return data.decode("latin-1"), "latin-1"


def _as_western(stray: re.Match[str]) -> str:
    byte = stray[0].encode("utf-8", "surrogateescape")
    return byte.decode("cp1252", "ignore") or byte.decode("latin-1")


def _binary(data: bytes, text: str) -> BadFile:
    """Return the error for a file that is not text, naming the kind of file if its first bytes reveal it."""
    remedy = "Export the network as an edge list (CSV or xlsx) or as GraphML."
    for magic, what in _OTHER_FILES.items():
        if data.startswith(magic):
            return BadFile(f"this binary file is {what}. {remedy}")
    found = _CONTROL.search(text)
    start = found.start() if found else 0
    return BadFile(
        f"it holds the control character {shown(text[start : start + 1])}, so it is damaged or a binary file of a "
        f"kind that cannot be read. {remedy}",
        text.count("\n", 0, start) + 1,
    )
