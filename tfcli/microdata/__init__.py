"""Estimators and tests from observations, and simulation of them."""
