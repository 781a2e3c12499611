"""Building a curve, searching for a worst case, and building every table."""

import tempfile
from functools import partial

from measure import TFIV, fastest, run, seconds, show

from tfcli.critical.plateau import build_tf

(curve,) = fastest(5, partial(build_tf, 0.04))
show("one level's curve with its plateau search, seconds", curve, "well under 1")

rules = ("threshold", "tf", "vtf")
point, *searches = fastest(
    3,
    partial(run, TFIV, "size", "--rule", "tf", "--rho", "0.5", "--f0", "3"),
    *(partial(run, TFIV, "size", "--rule", rule) for rule in rules),
)
for rule, search in zip(rules, searches, strict=True):
    show(f"size --rule {rule}, worst case: seconds", search, "about 1")
    show(f"size --rule {rule}, worst case / one point", search / point)

with tempfile.TemporaryDirectory() as folder:
    build = seconds(partial(run, TFIV, "build-tables", "--out", folder))
show("build-tables, seconds", build, "under 60")
show("build-tables / one curve", build / curve)
