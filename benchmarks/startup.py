"""How long `tfiv adjust` takes, against importing the libraries that it cannot do without."""

import sys
from functools import partial

from measure import TFIV, fastest, run, show

ADJUST = [TFIV, "adjust", "--beta", "0.94", "--se", "0.18", "--F", "16.85"]

floor, plain, with_r, other_level = fastest(
    40,
    partial(run, sys.executable, "-c", "import numpy, typer, rich.console, rich.table"),
    partial(run, *ADJUST),
    partial(run, *ADJUST, "--r", "-0.863"),
    partial(run, *ADJUST, "--alpha", "0.1"),
)
show("import floor, seconds", floor)
show("adjust / floor", plain / floor, "at most 1.5")
show("adjust with AR and VtF / floor", with_r / floor, "at most 2")
show("adjust at a level with no table / floor", other_level / floor)
