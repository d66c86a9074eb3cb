"""Vector operations on 16 entries of an int32 array at once, without branches.

LLVM maps them to whatever vector instructions the processor has. Each entry of a vector is called a lane. All lanes are
always read, so an array needs the room after its end that `padded` leaves.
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
    """Return an int32 array of zeros that has room to read a vector past its end."""
    return np.zeros(length + LANES + 1, dtype=np.int32)[:length]


class _Lanes:
    """The few vector instructions that the intrinsics below are written in."""

    def __init__(self, context: Any, builder: Any) -> None:
        self.context, self.builder = context, builder

    def spread(self, number: Any) -> Any:
        """Return a vector that has `number` in every lane."""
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
        """Move the lanes up by `by` places, and fill the gap from the end of `filler`."""
        return self.builder.shuffle_vector(filler, vector, _VECTOR(list(range(LANES - by, 2 * LANES - by))))

    def running(self, vector: Any, combine: Any) -> Any:
        """Combine each lane with all those before it, as a cumulative sum does."""
        for by in (1, 2, 4, 8):
            vector = combine(vector, self.shifted(vector, by, _ZEROS))
        return vector

    def last(self, vector: Any) -> Any:
        return self.builder.sext(self.builder.extract_element(vector, _VECTOR.element(LANES - 1)), ir.IntType(64))

    def bits(self, flags: Any) -> Any:
        """Pack a vector of booleans into the low bits of an integer."""
        return self.builder.zext(self.builder.bitcast(flags, ir.IntType(LANES)), ir.IntType(64))


def _equal_lanes(context: Any, array: Any, first: Any, length: Any, value: Any) -> Any:
    """Compute a mask with a bit for each entry of ``array[first:first + min(length, LANES)]`` that equals `value`."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        v = _Lanes(context, builder)
        equal = builder.icmp_signed("==", v.load(array, args[0], args[1]), v.spread(args[3]))
        return v.bits(builder.and_(equal, v.above(v.spread(args[2]), _STAIRS)))

    return types.int64(array, types.int64, types.int64, types.int64), generate


def _violations(
    context: Any, falling: Any, above: Any, first: Any, k: Any, terms: Any, old: Any, new: Any, previous: Any
) -> Any:
    """Compute sixteen terms of the sum in `omega.omega_after`, starting with term k at slot `first`.

    The node has `terms` terms in all. The result holds the largest running sum, the whole sum, the last capacity kept,
    and a mask with a bit for each term that counts.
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
