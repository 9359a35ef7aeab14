"""The form that every annual cost in the book takes: ``a/T + b*T + c``."""

from .elementwise import Value, ratio, sqrt


class Curve:
    """``inverse / T + linear * T + constant``, a cost per year at cycle time ``T``.

    >>> curve = Curve(inverse=100, linear=400, constant=7)
    >>> curve.stationary(), curve(0.5)
    (0.5, 407.0)
    """

    __slots__ = ("constant", "inverse", "linear")
    __array_ufunc__ = None  # so that `array * curve` is ours to work out, not numpy's

    def __init__(self, inverse: Value = 0.0, linear: Value = 0.0, constant: Value = 0.0) -> None:
        self.inverse = inverse
        self.linear = linear
        self.constant = constant

    def at(self, T: Value) -> Value:
        return self.inverse / T + self.linear * T + self.constant

    __call__ = at

    def __add__(self, other: "Curve") -> "Curve":
        return Curve(
            self.inverse + other.inverse, self.linear + other.linear, self.constant + other.constant
        )

    def __rmul__(self, factor: Value) -> "Curve":
        return Curve(factor * self.inverse, factor * self.linear, factor * self.constant)

    def __repr__(self) -> str:
        return f"Curve(inverse={self.inverse}, linear={self.linear}, constant={self.constant})"

    def stationary(self) -> Value:
        """Where the curve is lowest: ``sqrt(a/b)``, 0 if it only rises, infinity if it only falls."""
        return sqrt(ratio(self.inverse, self.linear))


ZERO = Curve()


def per_cycle(amount: Value) -> Curve:
    """An amount that falls due once in every cycle."""
    return Curve(amount)


def triangle(slope: Value, start: Value) -> Curve:
    """The area ``slope * (T - start)**2 / 2``, once in every cycle."""
    height = slope * start
    return Curve(height * start * 0.5, slope * 0.5, -height)


class Components:
    """The five parts of an annual cost. Interest earned is subtracted; the rest are added."""

    __slots__ = ("charged", "earned", "holding", "ordering", "purchasing")

    def __init__(
        self,
        ordering: Curve,
        holding: Curve,
        purchasing: Curve = ZERO,
        charged: Curve = ZERO,
        earned: Curve = ZERO,
    ) -> None:
        self.ordering = ordering
        self.holding = holding
        self.purchasing = purchasing
        self.charged = charged
        self.earned = earned

    def total(self) -> Curve:
        """The whole cost, as one curve."""
        o, h, p, c, e = self.ordering, self.holding, self.purchasing, self.charged, self.earned
        return Curve(  # zeros come first, where adding them costs an array nothing
            h.inverse + p.inverse + c.inverse - e.inverse + o.inverse,
            o.linear + p.linear - e.linear + c.linear + h.linear,
            o.constant + h.constant - e.constant + c.constant + p.constant,
        )

    def at(self, T: Value) -> dict[str, Value]:
        """Each part at cycle time ``T``, signed so that they add up to the cost."""
        return {
            "ordering": self.ordering(T),
            "holding": self.holding(T),
            "purchasing": self.purchasing(T),
            "interest_charged": self.charged(T),
            "interest_earned": 0.0 - self.earned(T),
        }
