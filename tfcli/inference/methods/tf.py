"""tF (Lee, McCrary, Moreira and Porter 2022): the t-ratio against a critical value set by F."""

from tfcli.critical.curve import Curve
from tfcli.critical.lookup import extended_curve, has_extended_curve, tf_curve, tf_p_value
from tfcli.inference.estimates import Estimates
from tfcli.inference.method import Method
from tfcli.inference.sets import with_set
from tfcli.results import Columns


def _against(curve: Curve, estimates: Estimates) -> Columns:
    critical = curve(estimates.F)
    factor = critical / curve.z
    adjustment = {"critical": critical, "factor": factor, "se": factor * estimates.se}
    return adjustment | estimates.interval(critical)


TF = Method(
    "tf",
    "tF",
    needs="F",
    at_level=lambda estimates, alpha: _against(tf_curve(alpha), estimates),
    p_value=lambda estimates, levels: tf_p_value(estimates.t, estimates.F, levels),
)

TF_EXTENDED = Method(
    "tf-extended",
    "Extended tF",
    needs="F",
    at_level=lambda estimates, alpha: with_set(_against(extended_curve(alpha), estimates)),
    covers=has_extended_curve,
)
