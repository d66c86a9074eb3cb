"""Reading a three-dimensional array as a stack of adjacency matrices, such as one for each subject."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from nullmodels.graph import Array
from nullmodels.io.graphs.edges import numbered
from nullmodels.io.limits import check_nodes
from nullmodels.io.members import ALL
from nullmodels.io.options import ReadOptions
from nullmodels.io.problems import BadFile, listed


def is_stack(shape: Sequence[int]) -> bool:
    return len(shape) == 3 and min(shape) > 0 and shape[1] > 1 and shape[1] in (shape[0], shape[2])


def stack_size(shape: Sequence[int]) -> int:
    return shape[2] if shape[0] == shape[1] else shape[0]


def layers(stack: Array, usual_axis: int) -> Array:
    """Return the stack with its matrices along the first axis.

    If all three axes are equally long, the matrices are taken to lie along `usual_axis` (0 or 2), unless only the other
    of those two axes makes them symmetric.
    """
    first, last = stack, np.moveaxis(stack, 2, 0)
    if len(set(stack.shape)) > 1:
        return last if stack.shape[0] == stack.shape[1] else first
    usual, other = (first, last) if usual_axis == 0 else (last, first)
    return other if stack.dtype.kind in "biuf" and _symmetric(other) and not _symmetric(usual) else usual


def layer_names(stack: Array, member: str | None) -> list[str]:
    """Return the member names "1", "2" and so on for an input that consists of a single stack.

    Raise BadFile if the stack has several matrices and the option `member` is not given.
    """
    count = stack_size(stack.shape)
    if member is None and count > 1:
        raise BadFile(
            f"it is a stack of {count:,} matrices. Choose one by its number with the option member (--member 1), or "
            f"all as a group (--member {ALL})."
        )
    return numbered(count)


def matrices_among(
    shapes: Mapping[str, Sequence[int]], options: ReadOptions, what: str
) -> dict[str, tuple[str, int | None]]:
    """Return the variables of a file that could hold the network.

    The result maps each member name to the name of a variable and, if that is a stack, to a position in it. A matrix
    that is not square is included if the option `member` names it, if it is the only variable, if sides are asked for
    by name, or if sides are kept and nothing else qualifies.
    """
    found: dict[str, tuple[str, int | None]] = {}
    wanted = (options.member or "").casefold()
    for name, shape in shapes.items():
        if is_stack(shape):
            count = check_nodes(stack_size(shape))
            found.update({f"{name}:{layer + 1}": (name, layer) for layer in range(count)})
        elif len(shapes) == 1 or name.casefold() == wanted or (len(shape) == 2 and shape[0] == shape[1] > 1):
            found[name] = name, None
    oblong = [name for name, shape in shapes.items() if len(shape) == 2 and min(shape) > 1]
    if options.asks_for("sides") or (options.keeps("sides") and not found):
        found.update({name: (name, None) for name in oblong})
    if not found:
        names = f" ({listed(shapes)})" if shapes else ""
        two_mode = " or, for a two-mode matrix, keep its sides (--keep sides)" if oblong else ""
        raise BadFile(f"none of its {what}{names} is a square matrix. Save the adjacency matrix{two_mode}.")
    return found


def _symmetric(matrices: Array) -> bool:
    return all(np.allclose(matrix, matrix.T, equal_nan=True) for matrix in matrices)
