"""Moving lanes to and from contiguous arrays. Indices count entries, whatever the array's shape, and are not checked.

Eight lanes are a column of a matrix tile. Four are the integration points of an element.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from girderlab.fem.kernels.lanes import LanesType, as_lanes, shuffle

WIDTH = 8
_EIGHT, _FOUR = LanesType(WIDTH), LanesType(4)
_START = ir.IntType(64)(0)


def _pointer(context: Any, builder: Any, kind: Any, array: Any, start: Any, width: int) -> Any:
    data = context.make_array(kind)(context, builder, array).data
    return builder.bitcast(
        builder.gep(data, [start]), ir.VectorType(context.get_data_type(kind.dtype), width).as_pointer()
    )


def _load(context: Any, builder: Any, kind: Any, array: Any, start: Any, width: int) -> Any:
    value = builder.load(_pointer(context, builder, kind, array, start, width), align=kind.dtype.bitwidth // 8)
    return builder.fpext(value, LanesType(width).llvm) if kind.dtype == types.float32 else value


def _store(context: Any, builder: Any, kind: Any, array: Any, start: Any, value: Any) -> Any:
    width = value.type.count
    if kind.dtype == types.float32:
        value = builder.fptrunc(value, ir.VectorType(ir.FloatType(), width))
    builder.store(value, _pointer(context, builder, kind, array, start, width), align=kind.dtype.bitwidth // 8)
    return context.get_dummy_value()


@intrinsic
def zeros(_: Any) -> Any:
    """Eight zeros."""
    return _EIGHT(), lambda *_: ir.Constant(_EIGHT.llvm, [0.0] * WIDTH)


@intrinsic
def load(_: Any, array: Any, start: Any) -> Any:
    """array[start : start + 8], of doubles or singles."""
    return _EIGHT(array, types.intp), lambda context, builder, _, args: _load(
        context, builder, array, args[0], args[1], WIDTH
    )


@intrinsic
def load_four(_: Any, array: Any, start: Any) -> Any:
    """array[start : start + 4]."""
    return _FOUR(array, types.intp), lambda context, builder, _, args: _load(
        context, builder, array, args[0], args[1], 4
    )


@intrinsic
def store(_: Any, array: Any, start: Any, value: Any) -> Any:
    """Put lanes into doubles or singles, from array[start] on."""
    return types.none(array, types.intp, value), lambda context, builder, _, args: _store(
        context, builder, array, *args
    )


@intrinsic
def spread(_: Any, array: Any, index: Any) -> Any:
    """array[index], eight times."""

    def build(context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        data = context.make_array(array)(context, builder, args[0]).data
        return as_lanes(context, builder, builder.load(builder.gep(data, [args[1]])), array.dtype, WIDTH)

    return _EIGHT(array, types.intp), build


@intrinsic
def transpose(_: Any, source: Any, start: Any, out: Any, target: Any) -> Any:
    """Copy the 8 x 8 tile at source[start] to out[target], transposed."""

    def build(context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        tile = _load(context, builder, source, args[0], args[1], WIDTH * WIDTH)
        order = [WIDTH * column + row for row in range(WIDTH) for column in range(WIDTH)]
        return _store(context, builder, out, args[2], args[3], shuffle(builder, tile, tile, order))

    return types.none(source, types.intp, out, types.intp), build


@intrinsic
def prefetch(_: Any, array: Any, index: Any) -> Any:
    """Start bringing array[index] into the cache. An index out of range does no harm."""

    def build(context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        address = builder.bitcast(_pointer(context, builder, array, args[0], args[1], 1), cgutils.voidptr_t)
        form = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, *[cgutils.int32_t] * 3])
        for_reading, every_level, as_data = map(cgutils.int32_t, (0, 3, 1))
        function = cgutils.get_or_insert_function(builder.module, form, "llvm.prefetch.p0")
        builder.call(function, [address, for_reading, every_level, as_data])
        return context.get_dummy_value()

    return types.none(array, types.intp), build


@intrinsic
def read(_: Any, field: Any) -> Any:
    """A record's field of four numbers."""
    return _FOUR(field), lambda context, builder, _, args: _load(context, builder, field, args[0], _START, 4)


@intrinsic
def write(_: Any, field: Any, value: Any) -> Any:
    """Set a record's field of four numbers."""

    def build(context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        return _store(context, builder, field, args[0], _START, as_lanes(context, builder, args[1], value, 4))

    return types.none(field, value), build


@intrinsic
def load_columns(_: Any, array: Any, element: Any) -> Any:
    """The three columns of an element's four rows in an array of shape (points, 3)."""

    def build(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        rows = _load(context, builder, array, args[0], builder.mul(args[1], args[1].type(12)), 12)
        columns = [shuffle(builder, rows, rows, range(k, 12, 3)) for k in range(3)]
        return context.make_tuple(builder, signature.return_type, columns)

    return types.UniTuple(_FOUR, 3)(array, types.intp), build


@intrinsic
def store_columns(_: Any, array: Any, element: Any, a: Any, b: Any, c: Any) -> Any:
    """The reverse of `load_columns`."""

    def build(context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        halves = shuffle(builder, args[2], args[3], range(8)), shuffle(builder, args[4], args[4], range(8))
        rows = shuffle(builder, *halves, [4 * column + point for point in range(4) for column in range(3)])
        return _store(context, builder, array, args[0], builder.mul(args[1], args[1].type(12)), rows)

    return types.none(array, types.intp, a, b, c), build
