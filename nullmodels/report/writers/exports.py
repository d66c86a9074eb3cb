"""Functions that export a table as CSV, Markdown or LaTeX."""

from __future__ import annotations

import re

from nullmodels.files import csv_text
from nullmodels.report.blocks import Cell, Table
from nullmodels.report.wording.numbers import ascii_symbols

_LATEX = {
    **{char: f"\\{char}" for char in "&%$#_{}"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    # At the start of a row, LaTeX would read the next three as part of the preceding line break.
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
    "T̃": r"$\tilde{T}$",
    "C̃": r"$\tilde{C}$",
    "⟨d⟩": r"$\langle d \rangle$",
    "⟨d²⟩": r"$\langle d^2 \rangle$",
    "δ": r"$\delta$",
    "λ": r"$\lambda$",
    "ω": r"$\omega$",
    "−": "$-$",
    "±": r"$\pm$",
    "→": r"$\rightarrow$",
    "∞": r"$\infty$",
    "φ": r"$\varphi$",
    "ρ": r"$\rho$",
    "σ": r"$\sigma$",
    "…": r"\ldots{}",
    "≠": r"$\neq$",
    "≈": r"$\approx$",
}
_LATEX_PATTERN = re.compile("|".join(map(re.escape, _LATEX)))


def as_csv(table: Table) -> str:
    return csv_text([list(map(ascii_symbols, table.columns)), *(_plain(row, table.keys) for row in table.rows)])


def _plain(row: list[Cell], keys: int) -> list[str]:
    return [cell.text if k < keys else ascii_symbols(cell.text) for k, cell in enumerate(row)]


def as_markdown(table: Table) -> str:
    def escape(text: str) -> str:
        return re.sub(r"([\\`*_|<>&$~!#]|(?<=\])[(\[:])", r"\\\1", text)

    lines = [
        [escape(column) for column in table.columns],
        [":--" if k < table.keys else "--:" for k in range(len(table.columns))],
        *([f"**{escape(cell.text)}**" if cell.strong else escape(cell.text) for cell in row] for row in table.rows),
    ]
    body = "\n".join(f"| {' | '.join(line)} |" for line in lines)
    return f"{escape(table.caption)}\n\n{body}\n\n{escape(table.note)}".strip() + "\n"


def as_latex(table: Table) -> str:
    """Return the table as a bare ``tabular``, which users can put in their own ``table`` environment."""

    def escape(text: str, number: bool = False) -> str:
        text = _LATEX_PATTERN.sub(lambda found: _LATEX[found[0]], text)
        return re.sub(r"(?<![\w.])-(?=\d)", "$-$", text) if number else text.replace("--", "-{}-")

    def line(texts: list[str]) -> str:
        return " & ".join(texts) + r" \\"

    rows = [
        line([(r"\textbf{%s}" if c.strong else "%s") % escape(c.text, k >= table.keys) for k, c in enumerate(row)])
        for row in table.rows
    ]
    alignment = "l" * table.keys + "r" * (len(table.columns) - table.keys)
    head = [f"% {escape(table.caption)} {escape(table.note)}", r"% Needs \usepackage{booktabs}."]
    if any(ord(char) > 0x17F for char in "".join([*rows, *map(escape, table.columns)])):
        head.append("% Some names are not in Latin script: use XeLaTeX or LuaLaTeX, with a font that has them.")
    head += [rf"\begin{{tabular}}{{{alignment}}}", r"\toprule", line(list(map(escape, table.columns))), r"\midrule"]
    return "\n".join([*head, *rows, r"\bottomrule", r"\end{tabular}", ""])
