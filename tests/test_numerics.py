import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from tfcli.numerics import normal
from tfcli.numerics.interpolate import Cubic, bicubic
from tfcli.numerics.quadrature import integrate
from tfcli.numerics.roots import Points, find_root, scan


def test_normal_distribution_matches_scipy_far_into_the_tail():
    x = np.linspace(-30, 5, 200)
    assert_allclose(normal.cdf(x), stats.norm.cdf(x), rtol=1e-12)
    assert_allclose(normal.quantile(stats.norm.cdf(x[:-30])), x[:-30], rtol=1e-12)


def test_interpolation_is_exact_for_cubics():
    x, at = np.geomspace(1, 9, 12), np.linspace(1, 9, 50)
    assert_allclose(Cubic(x, x**3 - x)(at), at**3 - at, atol=1e-10)
    grid = np.outer(np.arange(10.0) ** 3, np.arange(11.0) ** 2)
    assert_allclose(bicubic(grid, at, 10 - at), at**3 * (10 - at) ** 2)


def test_roots_of_smooth_functions_and_of_jumps():
    targets = np.array([1e-3, 2, 900])
    assert_allclose(find_root(lambda x, y: x**3 - y, 0, 10, targets), np.cbrt(targets), rtol=1e-12)
    assert find_root(lambda x: np.where(x > np.pi, np.inf, -1), 0, 10) == pytest.approx(np.pi)


def test_scan_finds_two_roots_between_neighbouring_nodes():
    found = scan(lambda x: (x - 2.3) ** 2 - 1e-4, np.arange(6.0)[None]).x
    assert_allclose(found[[0, -1]], [2.29, 2.31])


def test_quadrature_handles_square_root_ends():
    area = integrate(
        lambda x, r: np.sqrt(r * r - x * x), Points.of(np.array([[-2.0, 2]])), np.array([2])
    )
    assert_allclose(area, 2 * np.pi, rtol=1e-10)
