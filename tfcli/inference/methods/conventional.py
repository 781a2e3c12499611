"""The usual t-ratio test, which holds its level only when the instrument is strong."""

from tfcli.inference.method import Method
from tfcli.levels import z_value
from tfcli.numerics import normal

CONVENTIONAL = Method(
    "t",
    "Conventional",
    needs="se",
    at_level=lambda estimates, alpha: estimates.interval(z_value(alpha)),
    p_value=lambda estimates, levels: normal.two_sided_p(estimates.t),
)
