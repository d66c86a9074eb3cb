"""This module typesets a document, and each of its pictures, as PDF."""

from __future__ import annotations

import importlib.util
import re
import threading
import warnings
from concurrent.futures import Future
from importlib.resources import files
from pathlib import Path

import msgspec
import typst
from msgspec.structs import replace

from nullmodels.errors import NullModelsError, NullModelsWarning
from nullmodels.report.blocks import Block, Document, Picture, Table, fenced
from nullmodels.report.wording.numbers import minus

_TABLE_ROOM = 136  # The number of characters that fit across the page.
_PICTURE = b"""#set document(date: none)
#set page(width: auto, height: auto, margin: 0pt)
#image(bytes(sys.inputs.svg), format: "svg", width: float(sys.inputs.width) * 1in)"""
_UNUSUAL = re.compile("[^\x00-\u024f\u0303\u200e\u0391-\u03a1\u03a3-\u045f–—‘’“”…−∞≠≈≤≥→⟨⟩₀-₉]")


class Typesetter:
    """A typesetter that makes the PDF files of one document with Typst.

    It uses the fonts that come with Typst and matplotlib. System fonts are used only for characters that those lack.
    """

    def __init__(self, document: Document) -> None:
        blocks = [part for block in document.printed() for part in _fitted(block)]
        printed = Document(document.title, document.subtitle, blocks)
        self.data = fenced(msgspec.json.encode(printed, enc_hook=str).decode())  # A Message becomes its text.
        fonts = _font_folder()
        loose = [picture.svg for block in document.extras for picture in getattr(block, "pictures", [])]
        if foreign := _lacking(fonts / "DejaVuSans.ttf", "".join([self.data, *loose])):
            warnings.warn(
                f"The PDF can show {''.join(foreign[:12])} only if a font on this computer has those characters. Check "
                "it; if they are missing, install such a font (Noto, say) and run 'nullmodels report' again.",
                NullModelsWarning,
                stacklevel=2,
            )
        self.fonts = typst.Fonts(include_system_fonts=bool(foreign), font_paths=[str(fonts)])

    def begin_report(self) -> Future[bytes]:
        """Start to typeset the report on another thread, and return a future that will hold the PDF.

        The thread lets the other files be made in the meantime, and lets Ctrl-C interrupt a long report.
        """
        source = (files("nullmodels.report.writers") / "templates" / "report.typ").read_bytes()
        done: Future[bytes] = Future()

        def work() -> None:
            try:
                done.set_result(self._compile(source, document=self.data))
            except BaseException as error:
                done.set_exception(error)

        threading.Thread(target=work, daemon=True).start()
        return done

    def picture(self, picture: Picture) -> bytes:
        return self._compile(_PICTURE, svg=picture.svg, width=str(picture.width))

    def _compile(self, source: bytes, **inputs: str) -> bytes:
        try:
            return bytes(typst.compile(source, font_paths=self.fonts, sys_inputs=inputs))
        except typst.TypstError as error:
            raise NullModelsError(f"The PDF could not be typeset: {error}.") from error


def _fitted(block: Block) -> list[Block]:
    """Give a table true minus signs and split it into parts that fit the page. Other blocks are left as they are."""
    if not isinstance(block, Table):
        return [block]
    keys = block.keys
    rows = [[*row[:keys], *(replace(cell, text=minus(cell.text)) for cell in row[keys:])] for row in block.rows]
    table = replace(block, rows=rows)
    return [table] if table.wide else [*table.split(_TABLE_ROOM)]


def _font_folder() -> Path:
    """Return the folder that holds matplotlib's fonts.

    Importing matplotlib is slow, so it is imported only if a distribution has moved its data from the usual place.
    """
    spec = importlib.util.find_spec("matplotlib")
    if spec and spec.origin and (folder := Path(spec.origin).parent / "mpl-data" / "fonts" / "ttf").is_dir():
        return folder
    import matplotlib

    return Path(matplotlib.get_data_path()) / "fonts" / "ttf"


def _lacking(font: Path, text: str) -> list[str]:
    """Return the characters of `text` that the font does not have."""
    if not (unusual := set(_UNUSUAL.findall(text))):
        return []
    from matplotlib.ft2font import FT2Font

    known = FT2Font(str(font)).get_charmap()
    return sorted(char for char in unusual if ord(char) not in known and char.isprintable())
