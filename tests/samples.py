"""Example models, and seeded random ones that reach every branch."""

import math
import random

import tradecredit as tc
from tradecredit.papers import (
    cash_discount,
    gradual_receipt,
    progressive_credit,
    two_level_credit,
    uncertain_payment,
)

SHOP = {
    "demand": 1200, "order_cost": 50, "unit_cost": 20, "price": 30, "holding_cost": 3,
    "earn_rate": 0.05,
}  # fmt: skip

EXAMPLES = {
    tc.ClassicEOQ: tc.ClassicEOQ(demand=1200, order_cost=50, holding_cost=3, unit_cost=20),
    tc.PermissibleDelay: tc.PermissibleDelay(**SHOP, charge_rate=0.12, credit_period=0.1),
    tc.CashDiscount: cash_discount.EXAMPLE,
    tc.GradualReceipt: gradual_receipt.EXAMPLE,
    tc.TwoLevelCredit: two_level_credit.EXAMPLE,
    tc.ProgressiveCredit: progressive_credit.EXAMPLE,
    tc.UncertainPayment: uncertain_payment.EXAMPLE,
}
MODELS = list(EXAMPLES)


def draw(cls, rng):
    """Random parameters, a tenth of which sit on the edge of what is valid."""

    def spread(low, high):
        return math.exp(rng.uniform(math.log(low), math.log(high)))

    def often(value, edge=0.0):
        return edge if rng.random() < 0.1 else value

    D, c, M = spread(50, 20000), spread(0.5, 200), often(spread(0.01, 0.5))
    later, r = M + often(spread(0.01, 0.5)), often(spread(0.001, 0.4))
    early = rng.random()
    pool = {
        "demand": D,
        "order_cost": spread(2, 2000),
        "unit_cost": c,
        "price": c * often(spread(1, 4), 1.0),
        "holding_cost": c * spread(0.01, 0.6),
        "earn_rate": often(spread(0.01, 0.4)),
        "charge_rate": often(spread(0.01, 0.6)),
        "discount": r,
        "discount_period": M,
        "credit_period": later,
        "supply_rate": often(D * (1 + spread(0.02, 6)), math.inf),
        "customer_credit_period": often(spread(0.01, 0.5), later),
        "first_period": M,
        "second_period": later,
        "first_discount": r,
        "second_discount": r * often(rng.random(), 1.0),
        "first_charge_rate": often(spread(0.01, 0.6)),
        "second_charge_rate": often(spread(0.01, 0.9)),
        "cash_test": rng.choice(["printed", "owed"]),
        "holding_rate": often(spread(0.01, 0.6)),
        "interest_rate": spread(0.005, 0.4),
        "penalty_rate": often(spread(0.01, 0.6)),
        "p_early": early,
        "p_on_time": (1 - early) * often(rng.random(), 1.0),
        "delay": rng.choice(
            [
                tc.GammaDelay(spread(0.5, 4), spread(2, 30)),
                tc.FixedDelay(spread(0.01, 1)),
                tc.ObservedDelay([spread(0.01, 1) for _ in range(4)]),
            ]
        ),
    }
    return {name: pool[name] for name in cls.__dataclass_fields__}


def random_models(cls, count, seed=0):
    rng = random.Random(seed)
    return [cls(**draw(cls, rng)) for _ in range(count)]
