"""How late a late payment is. Bhat's model needs only the moment-generating function."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Annotated, Protocol

from ..core.elementwise import Value, exp, is_plain, log1p, numpy, where
from ..core.parameters import NOT_NEGATIVE, POSITIVE, Checked, Parameter, ParameterError, checked


class Delay(Protocol):
    """Any distribution of a delay ``Y >= 0``, in years."""

    def mgf(self, t: Value, /) -> Value:
        """``E[exp(t Y)]``, infinite where the expectation diverges."""


@dataclass(frozen=True)
class GammaDelay(Checked):
    """A gamma-distributed delay, as in the paper. Its mean is ``shape / rate`` years.

    >>> round(GammaDelay(shape=1, rate=2).mgf(1), 6), GammaDelay(shape=1, rate=2).mgf(2)
    (2.0, inf)
    """

    shape: Annotated[Value, Parameter("Delay shape", "α", "number", POSITIVE)]
    rate: Annotated[Value, Parameter("Delay rate", "θ", "per year", POSITIVE)]

    @property
    def mean(self) -> Value:
        return self.shape / self.rate

    def mgf(self, t: Value) -> Value:
        share = t / self.rate
        converges = share < 1
        return where(converges, exp(-self.shape * log1p(-where(converges, share, 0.0))), math.inf)


@dataclass(frozen=True)
class FixedDelay(Checked):
    """Always the same delay.

    >>> round(FixedDelay(0.5).mgf(2), 5)
    2.71828
    """

    years: Annotated[Value, Parameter("Delay", "y", "years")]

    @property
    def mean(self) -> Value:
        return self.years

    def mgf(self, t: Value) -> Value:
        return exp(t * self.years)


@dataclass(frozen=True)
class ObservedDelay:
    """Past delays in years, each taken as equally likely to come again.

    >>> ObservedDelay([0.25, 0.75]).mean
    0.5
    """

    samples: Iterable[float]

    def __post_init__(self) -> None:
        if not isinstance(self.samples, Iterable) or isinstance(self.samples, str | bytes):
            raise ParameterError(f"samples = {self.samples!r}: samples must be a list of delays")
        samples = tuple(
            checked(f"samples[{i}]", y, NOT_NEGATIVE) for i, y in enumerate(self.samples)
        )
        if not samples or not all(map(is_plain, samples)):
            raise ParameterError("samples must be a flat list of at least one delay")
        object.__setattr__(self, "samples", samples)

    @property
    def mean(self) -> float:
        samples = tuple(self.samples)
        return math.fsum(samples) / len(samples)

    def mgf(self, t: Value) -> Value:
        samples = tuple(self.samples)
        return sum(exp(t * y) / len(samples) for y in samples)


def mgf_of(delay: Delay, t: Value) -> Value:
    """``delay.mgf(t)``, even if it takes one number at a time, and infinity where it fails."""
    if is_plain(t):
        try:
            value = delay.mgf(t)
            return value if getattr(value, "ndim", 0) else float(value)
        except (ArithmeticError, TypeError, ValueError):
            return math.inf
    np = numpy()
    with np.errstate(all="ignore"):
        try:
            return np.asarray(delay.mgf(t), dtype=float)
        except (ArithmeticError, TypeError, ValueError):
            return np.vectorize(lambda one: mgf_of(delay, float(one)), otypes=[float])(t)


def mean_of(delay: Delay) -> Value:
    """The delay's own ``mean``, or else the slope of its mgf at 0, taken from the safe left."""
    if (mean := getattr(delay, "mean", None)) is not None:
        mean = mean() if callable(mean) else mean
        return mean if getattr(mean, "ndim", 0) else float(mean)
    step = 1e-5
    return (3 - 4 * mgf_of(delay, -step) + mgf_of(delay, -2 * step)) / (2 * step)
