"""Numerical tools on NumPy alone: importing SciPy takes longer than all of `tfiv adjust`."""

from typing import Any

from numpy.typing import NDArray

Array = NDArray[Any]
