"""Bhat (2018): the present value of an order policy when the payment date is a matter of chance."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated

from ..core.blocks import evaluate
from ..core.elementwise import Value, exp, expm1, log1p, sqrt, where
from ..core.model import Model
from ..core.parameters import POSITIVE, PROBABILITY, Parameter, common_shape, require
from ..core.pieces import PaymentOption
from ..core.policy import Policy
from .delays import Delay, mean_of, mgf_of
from .fields import CreditPeriod, Demand, Discount, OrderCost

_SERIES = [1 / math.factorial(n) for n in range(16, 1, -1)]


def exp_remainder(x: Value) -> Value:
    """``e^x - 1 - x``. Near 0 the subtraction would cancel every digit, so sum the series there."""
    series: Value = 0.0
    for coefficient in _SERIES:
        series = series * x + coefficient
    return where(abs(x) < 0.5, series * x * x, expm1(x) - x)


def remainder_root(y: Value) -> Value:
    """The ``x > 0`` with ``e^x - 1 - x = y``, to full precision, by Newton's method."""
    x = log1p(y + sqrt(2 * y))  # above the root, and within a tenth of it
    for _ in range(5):
        x = x - (exp_remainder(x) - y) / expm1(x)
    return x


@dataclass(frozen=True, kw_only=True)
class UncertainPayment(Model):
    """Bhat's model. ``cost`` is the expected present value of all future payments, equation (3).

    Each invoice is paid at once for the discount (probability ``p_early``), on the due date
    (``p_on_time``), or after a further ``delay``, during which the debt grows at ``penalty_rate``.

    The first row of the paper's Table 1:

    >>> from tradecredit import GammaDelay
    >>> model = UncertainPayment(demand=1000, order_cost=100, unit_cost=50, holding_rate=0.2,
    ...                          interest_rate=0.06, penalty_rate=0.2, discount=0.1,
    ...                          credit_period=0.1, p_early=0.8, p_on_time=0.1,
    ...                          delay=GammaDelay(shape=0.1, rate=2))
    >>> round(model.solve().cycle_time, 4), round(model.solve().cost, -1)
    (0.125, 792960.0)
    >>> round(model.paper_rule().cycle_time, 4)
    0.1252
    """

    demand: Demand
    order_cost: OrderCost
    unit_cost: Annotated[Value, Parameter("Unit cost", "c", "$/unit", POSITIVE)]
    holding_rate: Annotated[Value, Parameter("Holding rate", "η", "per year")]
    interest_rate: Annotated[Value, Parameter("Interest rate", "i", "per year", POSITIVE)]
    penalty_rate: Annotated[Value, Parameter("Penalty rate", "i_p", "per year")]
    discount: Discount
    credit_period: CreditPeriod
    p_early: Annotated[Value, Parameter("Chance of paying early", "q_1", "0 to 1", PROBABILITY)]
    p_on_time: Annotated[Value, Parameter("Chance of paying on time", "q_2", "0 to 1", PROBABILITY)]
    delay: Delay

    objective = "in present value"
    _parts = ("ordering", "holding", "purchasing")

    if TYPE_CHECKING:  # set by _check
        _growth: Value = None
        _mean_delay: Value = None

    @property
    def p_late(self) -> Value:
        """The chance of paying after the due date."""
        rest = 1 - (self.p_early + self.p_on_time)
        return where(rest > 1e-15, rest, 0.0)

    def _check(self) -> None:
        q1, q2 = self.p_early, self.p_on_time
        rule = "p_early and p_on_time must not add up to more than 1"
        require(q1 + q2 <= 1 + 1e-12, rule, p_early=q1, p_on_time=q2)
        has_mgf = callable(getattr(self.delay, "mgf", None))
        require(has_mgf, "delay must have a method mgf(t), as GammaDelay does", delay=self.delay)
        mean = mean_of(self.delay)
        common_shape(vars(self) | {"delay": mean})

        growth = mgf_of(self.delay, self.penalty_rate - self.interest_rate)
        never_late = self.p_late == 0
        require(
            never_late | ((growth >= 0) & (growth < math.inf)),
            "the delay's mgf diverges at penalty_rate - interest_rate, so a late bill has no "
            "finite expected cost (a gamma delay needs a rate above that difference)",
            penalty_rate=self.penalty_rate,
            interest_rate=self.interest_rate,
        )
        self._store("_growth", where(never_late, 1.0, growth))
        self._store("_mean_delay", where(never_late, 0.0, mean))

    def payment_factor(self) -> Value:
        """What a dollar of invoice is expected to cost, valued on the day the order arrives."""
        on_due_date = exp(-self.interest_rate * self.credit_period)
        late = self.p_late * self._growth
        return self.p_early * (1 - self.discount) + (self.p_on_time + late) * on_due_date

    def _approximation(self) -> Value:
        """Equation (6): ``sqrt(2A / (c D i k))``, where ``k = η/i + payment factor``."""
        ik = self.holding_rate + self.interest_rate * self.payment_factor()
        return sqrt(2 * self.order_cost / (self.unit_cost * self.demand * ik))

    def _optimum(self) -> tuple[Value, ...]:
        # Equation (5) is e^x - 1 - x = iA / (cDk) with x = iT. (6) replaces its left side by x²/2.
        i = self.interest_rate
        return self._at(remainder_root((i * self._approximation()) ** 2 / 2) / i, None)

    def paper_rule(self) -> Policy:
        """The paper's square-root approximation (6), costed exactly."""
        return self._policy(evaluate(self, lambda m: (*m._at(m._approximation(), None), 0)))

    def _present_value(self, T: Value) -> Value:
        """Equation (3). This is :meth:`cost` without the checks on ``T``."""
        return sum(self._split(T, 0))

    def _split(self, T: Value, branch: Value) -> tuple[Value, ...]:
        i, bill = self.interest_rate, self.unit_cost * self.demand
        every_cycle = -1 / expm1(-i * T)  # 1 + e^(-iT) + e^(-2iT) + ...
        return (
            every_cycle * self.order_cost,
            every_cycle * self.holding_rate * bill * (exp_remainder(-i * T) / i**2),
            every_cycle * bill * T * self.payment_factor(),
        )

    def _at(self, T: Value, option: str | None) -> tuple[Value, ...]:
        self._check_option(option, self._branch_options())
        return T, self._present_value(T), 0

    def _branch_options(self) -> list[PaymentOption]:
        M = self.credit_period
        expected = self.p_on_time * M + self.p_late * (M + self._mean_delay)
        return [PaymentOption("chance", expected, self.p_early * self.discount)]

    def _regimes(self) -> list[str]:
        return ["PV"]

    def _case_names(self) -> list[str]:
        return ["approximation (6)"]

    def _annual_cost(self, cost: Value) -> Value:
        return self.interest_rate * cost
