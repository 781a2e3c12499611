"""`tfiv size`: how often a rule rejects a true null."""

from dataclasses import asdict
from typing import Annotated

import numpy as np
from typer import Option

from tfcli.asymptotics.experiment import check_design, rejection_probability
from tfcli.asymptotics.worst_case import worst_case
from tfcli.cli import options as shared
from tfcli.cli.output import Destination
from tfcli.critical.bounded_rho import check_max_rho
from tfcli.critical.rules import RuleSettings, check_settings_are_used, named_rule, rule_label
from tfcli.errors import InputError
from tfcli.levels import check_levels
from tfcli.render.views.calculations import size_view
from tfcli.results import columns_of

_PLOTTED_RHOS = (0, 0.5, 0.8, 1)  # those of Figure 2 in Lee et al. (2022)
_PLOTTED_F0 = np.sqrt(np.geomspace(1, 400, 300) - 1)


def size(
    rule: Annotated[str, Option("--rule", metavar="NAME", help=shared.RULES + ".")],
    rho: Annotated[
        float | None, Option("--rho", metavar="R", help="The endogeneity. Default: the worst.")
    ] = None,
    f0: Annotated[
        float | None, Option("--f0", metavar="X", help="E(F) = f0^2 + 1. Default: the worst.")
    ] = None,
    max_rho: Annotated[
        float | None, Option("--max-rho", metavar="R", help="Search only |rho| <= R.")
    ] = None,
    alpha: shared.OneAlpha = None,
    critical: shared.Critical = None,
    F_threshold: shared.FThreshold = None,
    format: shared.Format = None,
    output: shared.Output = None,
    plot: shared.Plot = None,
) -> None:
    """Find how often a rule rejects a true null, at one point or at its worst.

    The rule threshold rejects when F and |t| both pass their constants. The rule two-step uses
    the t-ratio above the threshold, and Anderson-Rubin below it.

    Example: tfiv size --rule threshold --F-threshold 10
    """
    destination = Destination(format, output, plot)
    check_design(rho, f0)
    check_max_rho(max_rho)
    check_settings_are_used([rule], critical, F_threshold)
    bound = 1.0 if max_rho is None else max_rho
    if rho is not None and abs(rho) > bound:
        raise InputError(f"--rho {rho:g} is outside --max-rho {bound:g}. Leave one of them out.")

    records, panels = [], {}
    for level in check_levels(alpha or 0.05):
        settings = RuleSettings.of(level, critical, F_threshold)
        test, label = named_rule(rule, settings), rule_label(rule, settings)
        point = worst_case(test, rho=rho, f0=f0, max_rho=bound)
        where = {"expected_F": point.f0**2 + 1, "worst_case": rho is None or f0 is None}
        records.append({"rule": rule, "label": label, "alpha": level} | asdict(point) | where)
        rhos = sorted({min(each, bound) for each in _PLOTTED_RHOS} | {abs(rho or 0)})
        if plot:
            panels[level] = {
                f"ρ = {r:g}": rejection_probability(test, r, _PLOTTED_F0) for r in rhos
            }
    if plot:
        from tfcli.render.figures.curves import probability_figure

        title = f"{label}, under the null"
        destination.draw(
            probability_figure(_PLOTTED_F0**2 + 1, panels, title=title, x_label="E[F]", log_x=True)
        )
    destination.write(columns_of(records), lambda: size_view(records), single=len(records) == 1)
