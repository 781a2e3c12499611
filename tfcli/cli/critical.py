"""`tfiv critical`: critical values and factors."""

from typing import Annotated

import numpy as np
import typer

from tfcli.api import critical_value
from tfcli.cli import options as shared
from tfcli.cli.output import Destination
from tfcli.critical.bounded_rho import bounded_rho_critical, check_max_rho
from tfcli.levels import DEFAULT_LEVELS, check_levels, z_value
from tfcli.render.views.calculations import critical_view
from tfcli.results import field

_ROUND_FS = "4 4.5 5 6 7 8 9 10 12 14 16 18 20 25 30 40 50 60 80 100 105 150 200 250 300"


def critical(
    F: Annotated[
        list[str] | None,
        typer.Option("--F", metavar="X", help="A first-stage F. Repeatable. Default: a table."),
    ] = None,
    alpha: shared.Alpha = None,
    max_rho: shared.MaxRho = None,
    decimal: shared.Decimal = None,
    format: shared.Format = None,
    output: shared.Output = None,
    plot: shared.Plot = None,
) -> None:
    """Look up tF critical values for |t|, and the factors for the SE.

    Example: tfiv critical --F 10 --F 16.85
    """
    destination = Destination(format, output, plot)
    levels = check_levels(alpha or DEFAULT_LEVELS)
    check_max_rho(max_rho)
    values = np.array(shared.numbers("--F", F, decimal) if F else _ROUND_FS.split(), float)
    columns = {"F": values}
    for level in levels:
        curve = critical_value(values, level)
        columns[field("tf", "critical", level)] = curve
        columns[field("tf", "factor", level)] = curve / z_value(level)
        if max_rho is not None:
            constant = bounded_rho_critical(level, max_rho)
            columns[field("max-rho", "critical", level)] = np.full(len(values), constant)
    if plot:
        from tfcli.render.figures.curves import critical_figure

        destination.draw(critical_figure(levels))
    destination.write(columns, lambda: critical_view(columns, levels, max_rho))
