"""Several doubles as one value, so that kernels run on vector instructions.

Lanes work with + − * /, comparisons, min, max, abs and math.sqrt, and mix with plain numbers. `where` takes the place
of `if`. LLVM maps them onto whatever the processor has: eight lanes are one AVX-512 register, two of AVX2 or four
of NEON. Its own vectoriser does not help here, because the loops are short and full of branches.
"""

import math
import operator
from collections.abc import Callable
from typing import Any, TypeAlias

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

Lanes: TypeAlias = Any  # or one float, in the curves that serve both
Mask: TypeAlias = Any

# No reordering: numba optimises a routine again in each caller, and a first run would round otherwise than later ones.
_FLAGS = ["contract", "arcp", "nsz"]


class LanesType(types.Type):
    def __init__(self, width: int) -> None:
        self.width, self.llvm = width, ir.VectorType(ir.DoubleType(), width)
        super().__init__(name=f"Lanes{width}")


class MaskType(types.Type):
    def __init__(self, width: int) -> None:
        self.width, self.llvm = width, ir.VectorType(ir.IntType(1), width)
        super().__init__(name=f"Mask{width}")


@register_model(LanesType)
@register_model(MaskType)
class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, numba_type.llvm)


def shuffle(builder: Any, a: Any, b: Any, order: range | list[int]) -> Any:
    """The lanes of a and then b, picked in this order."""
    return builder.shuffle_vector(a, b, ir.Constant(ir.VectorType(ir.IntType(32), len(order)), list(order)))


def as_lanes(context: Any, builder: Any, value: Any, given: Any, width: int) -> Any:
    """Lanes as they are, or a number in every lane."""
    if isinstance(given, LanesType):
        return value
    number = context.cast(builder, value, given, types.float64)
    one = builder.insert_element(LanesType(width).llvm(None), number, cgutils.int32_t(0))
    return shuffle(builder, one, one, [0] * width)


def _define(function: Any, build: Callable[[Any, Any, Any], Any], result: type = LanesType) -> None:
    """Extend a function of two numbers to lanes."""

    def result_type(a: Any, b: Any) -> Any:
        widths = {one.width for one in (a, b) if isinstance(one, LanesType)}
        fits = len(widths) == 1 and all(isinstance(one, LanesType | types.Number) for one in (a, b))
        return result(*widths) if fits else None

    def lower(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        width = signature.return_type.width
        a, b = (as_lanes(context, builder, *pair, width) for pair in zip(args, signature.args, strict=True))
        return build(builder, a, b)

    type_callable(function)(lambda _: result_type)
    for pair in ((LanesType, LanesType), (LanesType, types.Number), (types.Number, LanesType)):
        lower_builtin(function, *pair)(lower)


def _arithmetic(name: str) -> Callable[[Any, Any, Any], Any]:
    return lambda builder, a, b: getattr(builder, name)(a, b, flags=_FLAGS)


def _comparison(sign: str) -> Callable[[Any, Any, Any], Any]:
    return lambda builder, a, b: builder.fcmp_ordered(sign, a, b)


def _define_unary(function: Any, name: str) -> None:
    """Extend a function of one number to lanes, as one of LLVM's own functions."""

    def lower(_context: Any, builder: Any, signature: Any, args: Any) -> Any:
        kind = signature.return_type
        form = ir.FunctionType(kind.llvm, [kind.llvm])
        return builder.call(cgutils.get_or_insert_function(builder.module, form, f"llvm.{name}.v{kind.width}f64"), args)

    type_callable(function)(lambda _: lambda a: a if isinstance(a, LanesType) else None)
    lower_builtin(function, LanesType)(lower)


def _define_logic(function: Any, name: str) -> None:
    type_callable(function)(lambda _: lambda a, b: a if isinstance(a, MaskType) and a == b else None)
    lower_builtin(function, MaskType, MaskType)(lambda _context, builder, _types, args: getattr(builder, name)(*args))


for _name, _instruction in {"add": "fadd", "sub": "fsub", "mul": "fmul", "truediv": "fdiv"}.items():
    _define(getattr(operator, _name), _arithmetic(_instruction))
    _define(getattr(operator, f"i{_name}"), _arithmetic(_instruction))
for _name, _sign in {"lt": "<", "le": "<=", "gt": ">", "ge": ">="}.items():
    _define(getattr(operator, _name), _comparison(_sign), MaskType)
_define(min, lambda builder, a, b: builder.select(builder.fcmp_ordered("<", b, a), b, a))
_define(max, lambda builder, a, b: builder.select(builder.fcmp_ordered(">", b, a), b, a))
_define_unary(abs, "fabs")
_define_unary(math.sqrt, "sqrt")
_define_logic(operator.and_, "and_")
_define_logic(operator.or_, "or_")


@intrinsic
def where(_: Any, mask: Any, yes: Any, no: Any) -> Any:
    """`yes` in the lanes where the mask holds, and `no` in the others. A plain condition picks one number."""
    if not isinstance(mask, MaskType):
        signature = types.float64(types.boolean, types.float64, types.float64)
        return signature, lambda _context, builder, _signature, args: builder.select(*args)

    def build(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        choices = (as_lanes(context, builder, args[k], signature.args[k], mask.width) for k in (1, 2))
        return builder.select(args[0], *choices)

    return LanesType(mask.width)(mask, yes, no), build


@intrinsic
def anywhere(_: Any, mask: Any) -> Any:
    """Whether the mask holds in any lane."""

    def build(_context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        bits = ir.IntType(mask.width)
        return builder.icmp_unsigned("!=", builder.bitcast(args[0], bits), bits(0))

    return types.boolean(mask), build


@intrinsic
def pair_sums(_: Any, a: Any, b: Any) -> Any:
    """The sums of neighbouring lanes, first of a and then of b. Nested, it sums the lanes of many values at once."""

    def build(_context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        return builder.fadd(*(shuffle(builder, args[0], args[1], range(odd, 2 * a.width, 2)) for odd in (0, 1)))

    return a(a, b), build


@intrinsic
def lane(_: Any, value: Any, index: Any) -> Any:
    """One lane, as a number."""
    return types.float64(value, types.intp), lambda _context, builder, _signature, args: builder.extract_element(*args)
