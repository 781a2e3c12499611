"""The decision rules that `size`, `power` and `simulate` compare, by name."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from tfcli.asymptotics.conditional_wald import ConditionalWaldRule
from tfcli.asymptotics.experiment import Rule
from tfcli.asymptotics.t_ratio import TRatioRule
from tfcli.critical.curve import Curve
from tfcli.critical.lookup import extended_curve, four_crossing_curve, tf_curve, vtf_critical
from tfcli.errors import InputError, no_such
from tfcli.levels import z_value
from tfcli.numerics import Array

RULE_OF_THUMB = 10.0


@dataclass(frozen=True)
class RuleSettings:
    alpha: float
    critical: float
    """The constant for |t| in the rules `t`, `threshold` and `two-step`."""
    F_threshold: float

    @staticmethod
    def of(
        alpha: float, critical: float | None = None, F_threshold: float | None = None
    ) -> "RuleSettings":
        if critical is not None and not 0 < critical < np.inf:
            raise InputError(f"--critical must be a positive number, not {critical:g}.")
        if F_threshold is not None and not 0 <= F_threshold < np.inf:
            raise InputError(f"--F-threshold must be zero or more, not {F_threshold:g}.")
        return RuleSettings(
            alpha,
            z_value(alpha) if critical is None else critical,
            RULE_OF_THUMB if F_threshold is None else F_threshold,
        )


def curve_rule(curve: Curve) -> TRatioRule:
    corners = [curve.z**2, curve.plateau_start]
    return TRatioRule(lambda F, rho: curve(F), lambda rho: np.tile(corners, (len(rho), 1)))


def _step(critical: float, F_threshold: float) -> TRatioRule:
    return TRatioRule(
        lambda F, rho: np.where(F_threshold <= F, critical, np.inf),
        lambda rho: np.full((len(rho), 1), F_threshold),
    )


def _two_step(settings: RuleSettings, ar_below: float) -> TRatioRule:
    return TRatioRule(
        lambda F, rho: np.full_like(F, settings.critical),
        ar_below=ar_below,
        ar_critical=z_value(settings.alpha),
    )


def _vtf(alpha: float) -> TRatioRule:
    curve = four_crossing_curve(alpha)
    # The curve's swings have kinks, about 4 apart in √F. Stretches no longer than that tame them.
    corners: Array = np.append(curve.z, np.arange(11, 60, 2)) ** 2
    return TRatioRule(
        lambda F, rho: vtf_critical(alpha, F, rho), lambda rho: np.outer(rho**2, corners)
    )


_RULES: dict[str, tuple[str, Callable[[RuleSettings], Rule]]] = {
    "t": ("|t| > {critical:.4g}", lambda s: _step(s.critical, 0)),
    "tf": ("tF", lambda s: curve_rule(tf_curve(s.alpha))),
    "tf-extended": ("Extended tF", lambda s: curve_rule(extended_curve(s.alpha))),
    "ar": ("Anderson-Rubin", lambda s: _two_step(s, np.inf)),
    "vtf": ("VtF", lambda s: _vtf(s.alpha)),
    "cw": ("Conditional Wald", lambda s: ConditionalWaldRule(s.alpha)),
    "threshold": (
        "F > {F_threshold:.4g} and |t| > {critical:.4g}",
        lambda s: _step(s.critical, s.F_threshold),
    ),
    "two-step": (
        "|t| > {critical:.4g} if F > {F_threshold:g}, else AR",
        lambda s: _two_step(s, s.F_threshold),
    ),
}


def named_rule(name: str, settings: RuleSettings) -> Rule:
    if name not in _RULES:
        raise no_such("rule", name, list(_RULES))
    return _RULES[name][1](settings)


def rule_label(name: str, settings: RuleSettings) -> str:
    return _RULES[name][0].format(critical=settings.critical, F_threshold=settings.F_threshold)


def check_settings_are_used(
    names: Sequence[str], critical: float | None, F_threshold: float | None
) -> None:
    """Refuse a setting that none of the rules would heed."""
    if critical is not None and not {"t", "threshold", "two-step"} & set(names):
        raise InputError("--critical is for the rules t, threshold and two-step. Leave it out.")
    if F_threshold is not None and not {"threshold", "two-step"} & set(names):
        raise InputError("--F-threshold is for the rules threshold and two-step. Leave it out.")
