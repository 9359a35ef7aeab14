"""What every model can do."""

import math
from abc import ABC, abstractmethod
from typing import ClassVar

from .blocks import OUT_OF_RANGE, evaluate
from .elementwise import FOREVER, Value, within
from .parameters import POSITIVE, Checked, ParameterError, checked, common_shape, require
from .pieces import PaymentOption
from .policy import Breakdown, Policy

_LONGEST = math.nextafter(FOREVER, 0)


class Model(Checked, ABC):
    """A cost as a function of the cycle time. Immutable; any parameter may be an array."""

    demand: Value

    #: What ``cost`` measures, as it reads after a number.
    objective: ClassVar[str] = "a year"
    #: The names in a breakdown.
    _parts: ClassVar[tuple[str, ...]]

    def solve(self) -> Policy:
        """The policy with the lowest cost, boundaries and jumps included."""
        return self._policy(evaluate(self, type(self)._optimum))

    def policy(self, cycle_time: Value, option: str | None = None) -> Policy:
        """Ordering every ``cycle_time`` years, with the named or else the cheaper payment option."""
        T = checked("cycle_time", cycle_time, POSITIVE)
        common_shape(vars(self) | {"cycle_time": T})
        return self._policy(evaluate(self, lambda model, T: model._at(T, option), T))

    def cost(self, cycle_time: Value, option: str | None = None) -> Value:
        """The model's objective at any cycle time. See :meth:`policy` for ``option``."""
        return self.policy(cycle_time, option).cost

    def breakdown(self, cycle_time: Value, option: str | None = None) -> Breakdown:
        """The components of :meth:`cost`, which add up to it."""
        policy = self.policy(cycle_time, option)
        parts = evaluate(self, type(self)._split, policy.cycle_time, policy._branch)
        return Breakdown(dict(zip(self._parts, parts, strict=True)))

    def _policy(self, found: tuple[Value, ...]) -> Policy:
        T, cost = found[0], found[1]
        if not (within(T, 0.0, _LONGEST) and within(cost, -FOREVER, FOREVER)):
            self._refuse_endless_fall(T)
            require((T < FOREVER) & (abs(cost) <= FOREVER), OUT_OF_RANGE, cost=cost)
        return Policy(self, *found)

    def _refuse_endless_fall(self, T: Value) -> None:
        require(T != FOREVER, "the cost has no minimum", cycle_time=math.inf)

    @staticmethod
    def _check_option(option: str | None, offered: list[PaymentOption]) -> None:
        names = list(dict.fromkeys(each.name for each in offered))
        if option is not None and option not in names:
            raise ParameterError(f"option = {option!r}: this model's payment options are {names}")

    # A model supplies the rest. These see plain numbers, or one block of its arrays. A list has
    # one entry for each branch.

    @abstractmethod
    def _optimum(self) -> tuple[Value, ...]:
        """The cycle time, cost and branch number of the minimum."""

    @abstractmethod
    def _at(self, T: Value, option: str | None) -> tuple[Value, ...]:
        """The same three for a given cycle time."""

    @abstractmethod
    def _split(self, T: Value, branch: Value) -> tuple[Value, ...]:
        """The components named in ``_parts``."""

    @abstractmethod
    def _regimes(self) -> list[str]: ...

    @abstractmethod
    def _branch_options(self) -> list[PaymentOption]: ...

    def _payment_times(self, T: Value) -> list[Value]:
        return [option.due for option in self._branch_options()]

    def _applies(self, T: Value) -> list[Value]:
        return [True]

    def _case_names(self) -> list[str]:
        return []

    def _annual_cost(self, cost: Value) -> Value:
        return cost
