"""How much to order, and when to pay, when a supplier offers credit and cash discounts.

Times are in years and rates are fractions per year. Any numeric parameter may be an array.
"""

from .catalogue.terms import Terms
from .core.parameters import ParameterError
from .core.policy import Breakdown, Policy
from .models.cash_discount import CashDiscount
from .models.classic_eoq import ClassicEOQ
from .models.delays import FixedDelay, GammaDelay, ObservedDelay
from .models.gradual_receipt import GradualReceipt
from .models.permissible_delay import PermissibleDelay
from .models.progressive_credit import ProgressiveCredit
from .models.two_level_credit import TwoLevelCredit
from .models.uncertain_payment import UncertainPayment

__all__ = [
    "Breakdown",
    "CashDiscount",
    "ClassicEOQ",
    "FixedDelay",
    "GammaDelay",
    "GradualReceipt",
    "ObservedDelay",
    "ParameterError",
    "PermissibleDelay",
    "Policy",
    "ProgressiveCredit",
    "Terms",
    "TwoLevelCredit",
    "UncertainPayment",
]
