import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.stats import norm

from tfcli import critical_value, p_value
from tfcli.critical.fixed_point import FixedPoint
from tfcli.critical.plateau import build_tf


def test_values_from_root_finding_in_alpha():
    t, F = [3, 10, 2.2, 2.6, 1.5], [10, 5, 50, 1000, 30]
    assert_allclose(p_value(t, F), [0.061899, 0.038919, 0.046679, 0.013235, 0.133614], rtol=1e-4)


@pytest.mark.parametrize(
    "alpha", [1.3e-6, 4e-5, 0.0031, 0.0233, 0.03512, 0.0417, 0.04937, 0.13, 0.48]
)
def test_points_on_a_fresh_curve_have_its_level(alpha):
    curve = build_tf(alpha).curve
    F = curve.z**2 + np.geomspace(1e-6, 3_000, 300)
    assert_allclose(p_value(curve(F), F), alpha, rtol=1e-3)


@pytest.mark.parametrize("alpha", [0.6, 0.8, 0.95, 0.99])
def test_levels_above_a_half(alpha):
    fixed_point = FixedPoint(alpha)
    f, critical = fixed_point.right_crossing(np.geomspace(1e-3, 2, 300))
    falling = critical > fixed_point.z
    assert falling.sum() > 20
    assert_allclose(p_value(critical[falling], f[falling] ** 2), alpha, rtol=1e-3)


@pytest.mark.parametrize("alpha", [0.05, 0.01])
def test_p_agrees_with_the_flag_right_at_the_curve(alpha):
    F = np.geomspace(6.7, 1e4, 2_000)
    critical = critical_value(F, alpha)
    assert (p_value(critical * (1 + 1e-14), F) < alpha).all()
    assert (p_value(critical, F) > alpha).all()


def test_limits():
    assert_allclose(p_value([0, 5, 1e300], [50, 0, 1e300]), [1, 1, 1e-6])
    assert p_value(1e9, 5) == pytest.approx(2 * norm.sf(5**0.5), rel=1e-6)
    assert p_value(-1.2, 500) == pytest.approx(2 * norm.sf(1.2), rel=1e-12)


@pytest.mark.parametrize(("rho", "f0"), [(1, 0.3), (1, 3), (1, 13.5), (0.99, 8), (0.9, 40)])
def test_p_is_valid_by_simulation_at_hard_points(rho, f0):
    draws = 400_000
    t_ar, noise = np.random.default_rng(1).standard_normal((2, draws))
    f = f0 + rho * t_ar + np.sqrt(1 - rho**2) * noise
    p = p_value(f * t_ar / np.sqrt(f * f - 2 * rho * f * t_ar + t_ar**2), f * f)
    for alpha in (0.001, 0.01, 0.04, 0.05, 0.1, 0.3, 0.7):
        assert np.mean(p <= alpha) <= alpha + 4 * np.sqrt(alpha * (1 - alpha) / draws)
