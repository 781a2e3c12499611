"""The rejection integral, against simulation and against the integral taken the other way."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import integrate
from scipy.stats import norm

from tfcli import critical_value
from tfcli.asymptotics.experiment import rejection_probability
from tfcli.asymptotics.worst_case import worst_case
from tfcli.critical.rules import RuleSettings, named_rule

DRAWS = 1_000_000


def rule(name, alpha=0.05):
    return named_rule(name, RuleSettings.of(alpha))


def draw(rho, f0, delta, draws=DRAWS):
    """t_AR, f and their correlation, from the IV model's own two sums."""
    u, noise = np.random.default_rng(2).standard_normal((2, draws))
    f = f0 + rho * u + np.sqrt(1 - rho**2) * noise
    spread = np.sqrt(1 + 2 * rho * delta + delta**2)
    return (u + delta * f) / spread, f, np.full(draws, (rho + delta) / spread)


def within_four_errors(rate, draws=DRAWS):
    return pytest.approx(rate, abs=4 * np.sqrt(rate * (1 - rate) / draws))


@pytest.mark.parametrize("alpha", [0.05, 0.01])
def test_tf_rejects_alpha_at_rho_1_on_the_decreasing_part(alpha):
    found = rejection_probability(rule("tf", alpha), 1, np.geomspace(0.01, 8.5, 60))
    assert_allclose(found, alpha, atol=1e-8)


@pytest.mark.parametrize("alpha", [0.05, 0.01])
@pytest.mark.parametrize(
    ("rho", "f0", "delta"),
    [(1, 0.5, 0), (1, 5, 0), (1, 14, 0), (0.995, 9, 0), (-0.8, 2, 0), (0.5, 3, 1), (0.5, 3, -1)],
)
def test_tf_by_a_simulation_that_shares_no_code_with_the_integral(alpha, rho, f0, delta):
    x, f, r = draw(rho, f0, delta)
    t = np.abs(f * x) / np.sqrt(f * f - 2 * r * f * x + x * x)
    integral = float(rejection_probability(rule("tf", alpha), rho, f0, delta))
    assert np.mean(t > critical_value(f * f, alpha)) == within_four_errors(integral)
    assert delta or integral <= alpha + 1e-8


@pytest.mark.parametrize("alpha", [1e-4, 0.005, 0.036, 0.04, 0.045, 0.049, 0.1, 0.25, 0.5])
def test_tf_has_size_alpha_at_other_levels(alpha):
    found = worst_case(rule("tf", alpha)).rejection_probability
    assert found == pytest.approx(alpha, abs=2e-7)


@pytest.mark.parametrize("name", ["vtf", "cw", "two-step", "tf-extended"])
@pytest.mark.parametrize(("rho", "f0", "delta"), [(0.9, 2, 0), (0.5, 3, -1), (-0.7, 1, 2)])
def test_other_rules_against_their_decisions_on_draws(name, rho, f0, delta):
    rate = np.mean(rule(name).rejects(*draw(rho, f0, delta, 100_000)))
    integral = float(rejection_probability(rule(name), rho, f0, delta))
    assert rate == within_four_errors(integral, 100_000)


@pytest.mark.parametrize("rho", [0.3, 0.9, 0.9999, 1 - 1e-9, 1])
@pytest.mark.parametrize("f0", [0.2, 2, 9])
def test_t_ratio_against_the_integral_over_Q(rho, f0):
    q = norm.isf(0.025) ** 2

    def given_Q(score):
        Q = f0 + np.sqrt(1 - rho**2) * score
        roots = np.roots([rho**2, 2 * rho * Q, Q * Q - q * (1 - rho**2), 0, -q * Q * Q])
        edges = norm.cdf([-np.inf, *np.sort(roots[roots.imag == 0].real), np.inf])
        return np.diff(edges)[::2].sum() * norm.pdf(score)

    expected = integrate.quad(given_Q, -7, 7, epsabs=1e-8, limit=200)[0]
    assert rejection_probability(rule("t"), rho, f0) == pytest.approx(expected, abs=1e-6)


def test_anderson_rubin_power_in_closed_form():
    delta = np.linspace(-3, 3, 14)
    for rho in (0, 0.5, -0.99, 1):
        mean = 3 * delta / np.sqrt(1 + 2 * rho * delta + delta**2)
        expected = norm.sf(norm.isf(0.025) - mean) + norm.sf(norm.isf(0.025) + mean)
        assert_allclose(rejection_probability(rule("ar"), rho, 3, delta), expected, atol=1e-6)


GRID = np.array([0, 0.05, 0.3, 0.6, 0.9, 0.99, 0.999, 1])[:, None], np.r_[0:20:0.5, 20:300:10]


@pytest.mark.parametrize("alpha", [0.05, 0.01])
def test_vtf_rejects_alpha_everywhere(alpha):
    assert_allclose(rejection_probability(rule("vtf", alpha), *GRID), alpha, atol=5e-5)


def test_extended_tf_rejects_at_most_alpha():
    assert rejection_probability(rule("tf-extended", 0.01), *GRID).max() <= 0.01 + 1e-7


@pytest.mark.parametrize("name", ["threshold", "two-step"])
@pytest.mark.parametrize("threshold", [3, 50, 104.5, 700, 20_000])
def test_the_search_finds_the_cusp_of_a_step_rule(name, threshold):
    step = named_rule(name, RuleSettings.of(0.05, F_threshold=threshold))
    cusp = threshold / (np.sqrt(threshold) + norm.isf(0.025))
    dense = rejection_probability(step, 1, np.append(np.arange(0, 200, 0.1), cusp))
    assert worst_case(step).rejection_probability >= dense.max() - 1e-6
