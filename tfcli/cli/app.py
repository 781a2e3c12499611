"""The `tfiv` command."""

import sys
from typing import Annotated

import typer

from tfcli import __version__
from tfcli.cli import adjust, batch, build_tables, critical, fit, power, report, simulate, size
from tfcli.cli.messages import tell
from tfcli.errors import InputError

app = typer.Typer(
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for command in (adjust.adjust, batch.batch, report.report, fit.fit):
    app.command(rich_help_panel="Re-assess results", no_args_is_help=True)(command)
for tool in (
    critical.critical,
    size.size,
    power.power,
    simulate.simulate,
    build_tables.build_tables,
):
    app.command(rich_help_panel="Study the method")(tool)


def _show_version(asked: bool) -> None:
    if asked:
        print(f"tfiv {__version__}")
        raise typer.Exit


@app.callback()
def tfiv(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Re-assess instrumental-variable results with the tF procedure.

    Example: tfiv adjust --beta 0.94 --se 0.18 --F 16.85
    """


def main() -> None:
    try:
        app(prog_name="tfiv")
    except InputError as error:
        tell(f"Error: {error}")
        sys.exit(2)
