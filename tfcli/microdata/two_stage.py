"""2SLS, the first stage and the reduced form, all under one variance estimator."""

from dataclasses import dataclass

import numpy as np

from tfcli.errors import InputError
from tfcli.microdata.partial import Partialled
from tfcli.numerics import Array


@dataclass(frozen=True)
class TwoStage:
    """The regressions of x, and of the 2SLS residual over its SE, on the orthonormal instruments.

    In those units a coefficient b stands for β = beta + se·b, which keeps every later sum of
    squares well scaled.
    """

    beta: float
    se: float
    coefficients: Array
    """k by 2: the residual's, then the first stage's."""
    covariance: Array
    """Of the coefficients under the chosen estimator, indexed [equation, z, equation, z]."""
    omega: Array
    """The 2 by 2 covariance of the two equations' errors."""

    @property
    def instruments(self) -> int:
        return len(self.coefficients)

    @property
    def F(self) -> float:
        pi = self.coefficients[:, 1]
        return float(pi @ np.linalg.solve(self.covariance[1, :, 1], pi) / self.instruments)

    @property
    def nonrobust_F(self) -> float:
        return float(np.mean(self.coefficients[:, 1] ** 2) / self.omega[1, 1])

    @property
    def effective_F(self) -> float:
        """Montiel Olea and Pflueger (2013)."""
        return float(np.sum(self.coefficients[:, 1] ** 2) / np.trace(self.covariance[1, :, 1]))

    def moments(self, b: float) -> tuple[Array, Array]:
        """The instruments' coefficients for the error at `b`, and their covariance."""
        weights = np.array([1, -b])
        covariance = np.einsum("a,aibj,b->ij", weights, self.covariance, weights)
        return self.coefficients @ weights, covariance


def two_stage(data: Partialled, vcov: str, clusters: Array | None) -> TwoStage:
    n, k = data.Z.shape
    if clusters is not None and (count := clusters.max() + 1) < (least := max(3, k + 1)):
        raise InputError(
            f"There are too few clusters: {count}, where this model needs at least {least}. "
            "Cluster at a finer level."
        )

    def covariance(basis: Array, errors: Array, parameters: int) -> Array:
        """Of the coefficients of orthonormal regressors, with Stata's small-sample factors."""
        if vcov == "iid":
            return np.kron(errors.T @ errors / (n - parameters), np.eye(basis.shape[1]))
        scores = (error * column for error in errors.T for column in basis.T)
        if clusters is None:
            factor = 1 if vcov == "hc0" else n / (n - parameters)
        else:
            scores = (np.bincount(clusters, score) for score in scores)
            factor = count / (count - 1) * (n - 1) / (n - parameters)
        stacked = np.array(list(scores))
        return np.asarray(factor * (stacked @ stacked.T))

    pi = data.Z.T @ data.x
    strength = float(np.linalg.norm(pi))
    if strength < 1e-12 * np.linalg.norm(data.x):
        raise InputError("The first stage is exactly zero, so there is no 2SLS estimate.")
    direction = data.Z @ (pi / strength)
    beta = float(direction @ data.y) / strength
    residual = data.y - beta * data.x
    variance = covariance(direction[:, None], residual[:, None], data.exogenous + 1).item()

    se = np.sqrt(variance) / strength
    outcomes = np.column_stack([residual / (se or 1), data.x])
    coefficients = data.Z.T @ outcomes
    errors = outcomes - data.Z @ coefficients
    omega = errors.T @ errors / (n - data.exogenous - k)
    joint = covariance(data.Z, errors, data.exogenous + k).reshape(2, k, 2, k)
    if min(np.linalg.eigvalsh(joint[i, :, i])[0] / omega[i, i] for i in (0, 1)) < 1e-12:
        raise InputError(
            "The variance is singular: an instrument varies in too few rows or clusters. Leave it "
            "out, or cluster at a finer level."
        )
    return TwoStage(beta, float(se), coefficients, joint, omega)


def jive(data: Partialled) -> float:
    """The jackknife estimate Σ P_ij·x_i·y_j / Σ P_ij·x_i·x_j over i ≠ j."""
    leverage = np.einsum("ij,ij->i", data.Z, data.Z)
    others_fit = data.Z @ (data.Z.T @ data.x) - leverage * data.x
    return float(others_fit @ data.y / (others_fit @ data.x))
