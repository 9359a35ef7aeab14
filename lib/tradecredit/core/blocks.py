"""Running one formula over many scenarios, a cache-sized block at a time."""

import math
from collections.abc import Callable
from typing import Any, TypeVar

from .elementwise import Value, is_plain, numpy
from .parameters import Checked, ParameterError, common_shape

#: Scenarios per block: few enough that a formula's temporaries stay in the processor's cache.
BLOCK = 16_000

OUT_OF_RANGE = "the parameters are too large or too small to compute with; try other units"

M = TypeVar("M", bound=Checked)


def evaluate(model: M, formula: Callable[..., tuple[Value, ...]], *extra: Value) -> tuple[Any, ...]:
    """``formula(model, *extra)``, as plain values or as arrays of the full broadcast shape."""
    try:
        if model._has_arrays or (extra and not all(map(is_plain, extra))):
            return _in_blocks(model, formula, extra)
        return formula(model, *extra)
    except (OverflowError, ZeroDivisionError):
        raise ParameterError(OUT_OF_RANGE) from None


def _kind(value: Value) -> Any:
    """The type of a result's elements. Whole numbers only count branches and cases."""
    return "int8" if type(value) is int else numpy().asarray(value).dtype


def _in_blocks(
    model: M, formula: Callable[..., tuple[Value, ...]], extra: tuple[Value, ...]
) -> tuple[Any, ...]:
    np = numpy()
    arguments = {f"argument {i + 1}": value for i, value in enumerate(extra)}
    inputs = vars(model) | arguments
    arrays = {name: value for name, value in inputs.items() if isinstance(value, np.ndarray)}
    shape = common_shape(arrays)
    size = math.prod(shape)
    blocks = [[np.empty(0, array.dtype) for array in arrays.values()]]
    if size:
        flags = ["external_loop", "buffered"]
        blocks = np.nditer(list(arrays.values()), flags, order="C", buffersize=BLOCK)

    part = object.__new__(type(model))  # the same model over one block, not checked again
    results: list[Any] = []
    start = 0
    # A branch that does not apply to a scenario may hold infinities there; it is never chosen.
    with np.errstate(all="ignore"):
        for block in blocks:
            columns = [block] if isinstance(block, np.ndarray) else block
            vars(part).update(inputs, **dict(zip(arrays, columns, strict=True)))
            values = formula(part, *(vars(part)[name] for name in arguments))
            results = results or [np.empty(size, _kind(value)) for value in values]
            stop = start + len(columns[0])
            for result, value in zip(results, values, strict=True):
                result[start:stop] = value
            start = stop
    return tuple(result.reshape(shape) for result in results)
