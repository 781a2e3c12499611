"""The t-ratio against a constant that is valid only if |ρ| is within the user's bound."""

import numpy as np

from tfcli.critical.bounded_rho import bounded_rho_critical
from tfcli.inference.estimates import Estimates
from tfcli.inference.method import Method
from tfcli.results import Columns


def bounded_rho_method(max_rho: float) -> Method:
    def at_level(estimates: Estimates, alpha: float) -> Columns:
        critical = bounded_rho_critical(alpha, max_rho)
        return {"critical": np.full(len(estimates.se), critical)} | estimates.interval(critical)

    return Method("max-rho", f"Assuming |rho| <= {max_rho:g}", needs="se", at_level=at_level)
