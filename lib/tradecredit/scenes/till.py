"""The cycle of Kumar et al.'s retailer, who pays the supplier out of the till."""

from ..core.policy import DAYS_PER_YEAR as DAYS
from ..core.policy import Policy
from ..models.progressive_credit import ProgressiveCredit
from .cycle import Cycle
from .shapes import Panel, Rule


def till_panels(policy: Policy) -> list[Panel]:
    model = policy.model
    assert isinstance(model, ProgressiveCredit)
    M1, M2 = model.first_period, model.second_period
    invoice = model.unit_cost * (1 - policy.discount) * policy.order_quantity
    short_first, short_second = (invoice - cash for cash in model.cash_raised())
    takings = model.price * model.demand
    debt = []
    if policy.regime == "TC2.2":
        debt = [(M1, 0), (M1, short_first), (M1 + short_first / takings, 0)]
    elif policy.regime == "TC3.3":
        debt = [(M1, 0), (M1, short_first), (M2, short_first), (M2, short_second)]
        debt.append((M2 + short_second / takings, 0))
    cycle, dates = Cycle(policy), [Rule(M1 * DAYS, "M₁"), Rule(M2 * DAYS, "M₂")]
    return cycle.panels(cycle.banked(M1), [(t * DAYS, y) for t, y in debt], dates)
