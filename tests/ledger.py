"""An accountant's check on the solvers: follow stock and cash through one cycle, in small steps.

Nothing here uses a closed-form cost. Each function returns yearly amounts (for Bhat, present
values) under the names of a breakdown.
"""

import numpy as np
from scipy import integrate, stats

import tradecredit as tc


def area(level, start, stop, steps=40_000):
    """Sum ``level(t) dt`` over the midpoints of many small steps."""
    if stop <= start:
        return 0.0
    dt = (stop - start) / steps
    return float(level(start + dt * (np.arange(steps) + 0.5)).sum() * dt)


class Cycle:
    """One order of D*T units: what has arrived, been sold and been paid for by time t."""

    def __init__(self, model, T):
        self.model, self.T, self.units = model, T, model.demand * T

    def received(self, t):
        return np.minimum(self.units, getattr(self.model, "supply_rate", np.inf) * t)

    def sold(self, t):
        return np.clip(self.model.demand * t, 0, self.units)

    def stock(self, t):
        return self.received(t) - self.sold(t)

    def collected(self, t):
        return self.sold(t - getattr(self.model, "customer_credit_period", 0))

    def till(self, t):
        return self.model.price * self.collected(t)

    def yearly(self, purchases, charged=0.0, earned=0.0):
        amounts = {
            "ordering": self.model.order_cost,
            "holding": self.model.holding_cost * area(self.stock, 0, self.T),
            "purchasing": purchases,
            "interest_charged": charged,
            "interest_earned": -earned,
        }
        return {name: amount / self.T for name, amount in amounts.items()}


def cash_on_delivery(model, T):
    cycle = Cycle(model, T)
    return cycle.yearly(model.unit_cost * cycle.units)


def pay_once(model, T, due, discount=0.0, finance_undelivered=False):
    """Bank revenue until ``due``; from then on borrow against goods not yet turned into cash."""
    cycle, paid = Cycle(model, T), model.unit_cost * (1 - discount)

    def loan(t):
        bought = cycle.units if finance_undelivered else cycle.received(t)
        return paid * (bought - cycle.collected(t))

    last_payment = T + getattr(model, "customer_credit_period", 0)
    return cycle.yearly(
        purchases=paid * cycle.units,
        charged=model.charge_rate * area(loan, due, last_payment),
        earned=model.earn_rate * area(cycle.till, 0, due),
    )


def pay_from_till(model, T, repay_before_second_date=False):
    """Kumar et al.'s retailer. Returns the costs and the time of the last payment."""
    cycle, M1, M2 = Cycle(model, T), model.first_period, model.second_period
    takings = model.price * model.demand
    earned = model.earn_rate * area(cycle.till, 0, M1)
    at_first = cycle.till(M1) + earned
    at_second = takings * (M2 - M1) + model.earn_rate * area(lambda t: takings * t, 0, M2 - M1)
    full = model.unit_cost * cycle.units
    low, middle = full * (1 - model.first_discount), full * (1 - model.second_discount)

    def repay(debt, stop=np.inf):
        return area(lambda t: debt - takings * t, 0, min(stop, debt / takings))

    if at_first >= (low if model.cash_test == "owed" else middle):
        return cycle.yearly(low, 0.0, earned), M1
    if at_first + at_second >= middle:
        debt = middle - at_first
        charged = model.first_charge_rate * repay(debt)
        return cycle.yearly(middle, charged, earned), min(M2, M1 + debt / takings)
    debt = full - at_first
    between = repay(debt, M2 - M1) if repay_before_second_date else debt * (M2 - M1)
    charged = model.first_charge_rate * between + model.second_charge_rate * repay(debt - at_second)
    return cycle.yearly(full, charged, earned), M2 + (debt - at_second) / takings


def discounted_payments(model, T):
    """Bhat: add up every future payment, each discounted from the day it is made."""
    i, M, cycle = model.interest_rate, model.credit_period, Cycle(model, T)
    invoice = model.unit_cost * cycle.units

    def late_payment(y):
        return invoice * np.exp(model.penalty_rate * y) * np.exp(-i * (M + y))

    if isinstance(model.delay, tc.GammaDelay):
        delay = stats.gamma(model.delay.shape, scale=1 / model.delay.rate)
        late = integrate.quad(lambda u: late_payment(delay.ppf(u)), 0, 1)[0]
    else:
        delays = getattr(model.delay, "samples", None) or [model.delay.years]
        late = np.mean([late_payment(y) for y in delays])
    purchase = (
        model.p_early * invoice * (1 - model.discount)
        + model.p_on_time * invoice * np.exp(-i * M)
        + (1 - model.p_early - model.p_on_time) * late
    )
    stock = area(lambda t: cycle.stock(t) * np.exp(-i * t), 0, T)
    order_dates = np.exp(-i * np.arange(0, 30 / i, T)).sum()
    return {
        "ordering": model.order_cost * order_dates,
        "holding": model.holding_rate * model.unit_cost * stock * order_dates,
        "purchasing": purchase * order_dates,
    }
