"""Results of the online appendix to Lee et al. (2022), to the digits that it prints."""

import numpy as np
import pytest
from scipy import integrate
from scipy.stats import norm

from tfcli import critical_value
from tfcli.asymptotics.worst_case import worst_case
from tfcli.critical.bounded_rho import bounded_rho_critical
from tfcli.critical.rules import RuleSettings, named_rule

Z = norm.isf(0.025)


def size(rule, alpha=0.05, critical=None, threshold=None, **where):
    test = named_rule(rule, RuleSettings.of(alpha, critical, threshold))
    return worst_case(test, **where).rejection_probability


def test_result_1a_the_t_ratio_needs_an_expected_F_of_142_6():
    assert size("t", f0=np.sqrt(141.6), rho=1) <= 0.05 < size("t", f0=np.sqrt(138), rho=1)
    assert size("t", f0=np.sqrt(141.6)) <= 0.05
    assert size("t", f0=np.sqrt(5.88)) == pytest.approx(0.10, abs=5e-4)


def test_result_1b_or_rho_within_0_565():
    # The bound rounds to 0.565, and lies a little below it.
    assert size("t", max_rho=0.5645) <= 0.05 + 1e-7 < size("t", max_rho=0.5655)


def test_result_1c_no_expected_F_is_enough_at_1_percent():
    assert all(size("t", 0.01, f0=f0) > 0.01 for f0 in (12, 30, 100))
    assert size("t", 0.01, max_rho=0.43) <= 0.01 + 1e-7 < size("t", 0.01, max_rho=0.45)


def test_result_2a_the_rule_of_thumb_has_size_0_113():
    worst = worst_case(named_rule("threshold", RuleSettings.of(0.05)))
    root = np.sqrt(10)
    closed_form = norm.sf(root * Z / (root + Z)) + norm.cdf(-(root * Z + 20) / (root + Z))
    assert round(closed_form, 3) == 0.113
    assert worst.rejection_probability == pytest.approx(closed_form, abs=1e-6)
    assert (worst.rho, worst.f0) == pytest.approx((1, 10 / (root + Z)), abs=1e-4)


def test_result_2b_the_threshold_must_be_104_7():
    assert size("threshold", threshold=104.7) <= 0.05 + 1e-7 < size("threshold", threshold=104.5)


def test_result_2c_or_the_critical_value_3_43():
    assert size("threshold", critical=3.43) <= 0.05 < size("threshold", critical=3.42)


@pytest.mark.parametrize("threshold", [10, 104.7, 1_000])
def test_result_2d_falling_back_on_ar_never_has_the_right_size(threshold):
    root = np.sqrt(threshold)
    closed_form = norm.sf(root * Z / (root + Z)) + 0.025
    found = size("two-step", threshold=threshold, rho=1, f0=threshold / (root + Z))
    assert found == pytest.approx(closed_form, abs=1e-6)
    assert size("two-step", threshold=threshold) > found - 1e-6 > 0.05


@pytest.mark.parametrize(
    ("rho", "size_5", "critical_5", "size_1", "critical_1"),
    [
        (1, 1, np.inf, 1, np.inf),
        (0.95, 0.396, 5.656, 0.302, 7.663),
        (0.85, 0.186, 3.158, 0.099, 4.315),
        (0.76, 0.100, 2.451, 0.042, 3.496),  # printed as 3.500
        (0.65, 0.063, 2.108, 0.023, 3.017),
        (0.565, 0.050, 1.960, 0.016, 2.794),
        (0.5, 0.050, 1.960, 0.012, 2.671),
        (0.435, 0.050, 1.960, 0.010, 2.576),
    ],
)
def test_table_5(rho, size_5, critical_5, size_1, critical_1):
    for alpha, usual_size, critical in ((0.05, size_5, critical_5), (0.01, size_1, critical_1)):
        assert size("t", alpha, max_rho=rho) == pytest.approx(usual_size, abs=0.001)
        assert bounded_rho_critical(alpha, rho) == pytest.approx(critical, abs=0.001)


@pytest.mark.parametrize(
    ("alpha", "rho"),
    [(0.05, 0.9), (0.05, 0.565), (0.01, 0.44), (0.001, 0.5), (0.3, 0.8), (0.1, 0.7)],
)
def test_the_bounded_rho_value_is_valid_inside_the_bound_too(alpha, rho):
    found = size("t", alpha, bounded_rho_critical(alpha, rho), max_rho=rho)
    assert found == pytest.approx(alpha, abs=1e-6)


def test_expected_length_of_the_bounded_interval_is_3_55():
    rho, f0 = 0.5, 3
    noise, weights = np.polynomial.hermite_e.hermegauss(60)

    def length_times_density(root_gap, sign):
        f = sign * np.sqrt(Z**2 + root_gap**2)
        t_ar = rho * (f - f0) + np.sqrt(1 - rho**2) * noise
        se = np.sqrt(f * f - 2 * rho * f * t_ar + t_ar**2) @ weights / weights.sum() / f**2
        return 2 * critical_value(f * f) * se * norm.pdf(f - f0) * root_gap / abs(f)

    total = sum(integrate.quad(length_times_density, 1e-7, 10, args=(s,))[0] for s in (-1, 1))
    assert total / (norm.sf(Z - f0) + norm.cdf(-Z - f0)) == pytest.approx(3.55, abs=0.05)


def test_dropping_to_2_576_at_the_plateau_would_over_reject():
    found = size("threshold", 0.01, threshold=252.3427)
    assert found == pytest.approx(0.0133, abs=5e-5)
