"""Arithmetic that works alike on plain numbers and on numpy arrays.

A formula written with these functions serves both. numpy is imported only on meeting an array.
"""

import math
import sys
from collections.abc import Sequence
from typing import Any, TypeAlias

#: A float, or a numpy array of floats.
Value: TypeAlias = Any

#: The longest cycle time that a float can hold. A minimum out here is no minimum.
FOREVER = sys.float_info.max

_PLAIN = frozenset({float, int, bool, str})


def numpy() -> Any:
    """The numpy module, imported on first use."""
    import numpy

    return numpy


def is_plain(value: Value) -> bool:
    """Whether this is one Python value, as opposed to an array."""
    return type(value) in _PLAIN


def sqrt(x: Value) -> Value:
    return math.sqrt(x) if type(x) in _PLAIN else numpy().sqrt(x)


def log1p(x: Value) -> Value:
    return math.log1p(x) if is_plain(x) else numpy().log1p(x)


def expm1(x: Value) -> Value:
    return math.expm1(x) if is_plain(x) else numpy().expm1(x)


def exp(x: Value) -> Value:
    """e to the x, and infinity where that is too large for a float."""
    if is_plain(x):
        return math.exp(x) if x < math.log(FOREVER) else math.inf
    with numpy().errstate(over="ignore"):
        return numpy().exp(x)


def maximum(x: Value, y: Value) -> Value:
    return max(x, y) if is_plain(x) and is_plain(y) else numpy().maximum(x, y)


def minimum(x: Value, y: Value) -> Value:
    return min(x, y) if is_plain(x) and is_plain(y) else numpy().minimum(x, y)


def where(condition: Value, x: Value, y: Value) -> Value:
    if type(condition) is bool:
        return x if condition else y
    return numpy().where(condition, x, y)


def anywhere(condition: Value) -> bool:
    return condition if type(condition) is bool else bool(condition.any())


def within(x: Value, low: float, high: float) -> Value:
    """Whether every element is from ``low`` to ``high``, and so none is NaN."""
    if type(x) in _PLAIN:
        return low <= x <= high
    return x.size == 0 or bool(low <= x.min() and x.max() <= high)


def pick(index: Value, choices: Sequence[Value]) -> Value:
    """``choices[index]``, element by element."""
    if is_plain(index):
        return choices[index]
    return numpy().choose(index, choices)


def times(x: Value, y: Value) -> Value:
    """``x * y``, where nothing times infinity is nothing."""
    either_zero = (x == 0) | (y == 0)
    return where(either_zero, 0.0, x) * where(either_zero, 0.0, y)


def ratio(x: Value, y: Value) -> Value:
    """``x / y`` for ``y >= 0``: zero where ``x <= 0``, else infinite where ``y`` is zero."""
    if type(x) in _PLAIN and type(y) in _PLAIN:
        return 0.0 if x <= 0 else x / y if y else math.inf
    with numpy().errstate(all="ignore"):
        return numpy().fmax(x / y, 0.0)


def clamp(x: Value, start: Value, end: Value) -> Value:
    """The finite number in ``(start, end]`` nearest to ``x``; above ``end`` if there is none."""
    first = start * 1.0000000000000002 + 1e-300
    if type(x) is float and type(first) is float and type(end) is float:
        last = end if end < FOREVER else FOREVER
        return first if x < first or last < first else x if x < last else last
    return maximum(minimum(x, minimum(end, FOREVER)), first)
