"""Work on 16 entries of an int32 array at once, with no branch. LLVM maps it to whatever vectors the processor has.

All lanes are read, so an array needs `padded` room after its end.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from nullmodels.graph import Array
from nullmodels.kernels import numba_internals as internals

LANES = 16
_VECTOR = ir.VectorType(ir.IntType(32), LANES)
_ZEROS, _STAIRS = _VECTOR([0] * LANES), _VECTOR(list(range(LANES)))


def padded(length: int) -> Array:
    """Zeros, with room to read past the end."""
    return np.zeros(length + LANES + 1, dtype=np.int32)[:length]


class _Lanes:
    """The few vector instructions that the intrinsics below are written in."""

    def __init__(self, context: Any, builder: Any) -> None:
        self.context, self.builder = context, builder

    def spread(self, number: Any) -> Any:
        narrow = self.builder.trunc(number, _VECTOR.element)
        one = self.builder.insert_element(_VECTOR(ir.Undefined), narrow, _VECTOR.element(0))
        return self.builder.shuffle_vector(one, one, _ZEROS)

    def load(self, kind: Any, array: Any, first: Any) -> Any:
        data = internals.array_data(self.context, self.builder, kind, array)
        return self.builder.load(self.builder.bitcast(self.builder.gep(data, [first]), _VECTOR.as_pointer()), align=4)

    def above(self, a: Any, b: Any) -> Any:
        return self.builder.icmp_signed(">", a, b)

    def larger(self, a: Any, b: Any) -> Any:
        return self.builder.select(self.above(a, b), a, b)

    def shifted(self, vector: Any, by: int, filler: Any) -> Any:
        return self.builder.shuffle_vector(filler, vector, _VECTOR(list(range(LANES - by, 2 * LANES - by))))

    def running(self, vector: Any, combine: Any) -> Any:
        """Each lane combined with all before it."""
        for by in (1, 2, 4, 8):
            vector = combine(vector, self.shifted(vector, by, _ZEROS))
        return vector

    def last(self, vector: Any) -> Any:
        return self.builder.sext(self.builder.extract_element(vector, _VECTOR.element(LANES - 1)), ir.IntType(64))

    def bits(self, flags: Any) -> Any:
        return self.builder.zext(self.builder.bitcast(flags, ir.IntType(LANES)), ir.IntType(64))


def _equal_lanes(context: Any, array: Any, first: Any, length: Any, value: Any) -> Any:
    """A bit for each of ``array[first:first + min(length, LANES)]`` that equals `value`."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        v = _Lanes(context, builder)
        equal = builder.icmp_signed("==", v.load(array, args[0], args[1]), v.spread(args[3]))
        return v.bits(builder.and_(equal, v.above(v.spread(args[2]), _STAIRS)))

    return types.int64(array, types.int64, types.int64, types.int64), generate


def _violations(
    context: Any, falling: Any, above: Any, first: Any, k: Any, terms: Any, old: Any, new: Any, previous: Any
) -> Any:
    """Sixteen terms of `omega.omega_after`, from term k at slot `first`, of a node with `terms` of them.

    Returns the largest running sum, the whole sum, the last capacity kept, and a bit for each term that counts.
    """

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        v, first = _Lanes(context, builder), args[2]
        k, terms, old, new, previous = map(v.spread, args[3:])
        k = builder.add(k, _STAIRS)
        here, after = (v.load(falling, args[0], builder.add(first, first.type(by))) for by in (0, 1))
        kept = builder.select(v.above(here, old), here, after)
        before = v.shifted(kept, 1, previous)
        cap = v.larger(kept, builder.select(v.above(before, new), new, before))
        counts = builder.and_(v.above(cap, k), v.above(terms, k))
        moved = builder.sub(*(builder.zext(v.above(end, k), _VECTOR) for end in (new, old)))
        term = builder.sub(builder.add(cap, _VECTOR([1] * LANES)), builder.add(v.load(above, args[1], first), moved))
        sums = v.running(builder.select(counts, term, _ZEROS), builder.add)
        found = v.last(v.running(sums, v.larger)), v.last(sums), v.last(kept), v.bits(counts)
        return internals.make_tuple(context, builder, signature.return_type, found)

    return types.UniTuple(types.int64, 4)(falling, above, *[types.int64] * 6), generate


equal_lanes: Any = intrinsic(_equal_lanes)
violations: Any = intrinsic(_violations)
