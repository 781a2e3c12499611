"""Options that mean the same in every command that has them."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import numpy as np
from typer import Argument, Option

from tfcli.errors import InputError
from tfcli.files.numbers import decimal_marks, read_numbers
from tfcli.files.printed import Form
from tfcli.files.table import TEXT
from tfcli.levels import DEFAULT_LEVELS, check_levels
from tfcli.literature.options import Options


class OutputFormat(StrEnum):
    table = "table"
    csv = "csv"
    json = "json"
    markdown = "markdown"
    latex = "latex"


def _in(panel: str, help: str, *names: str, metavar: str | None = None) -> object:
    return Option(*names, help=help, metavar=metavar, rich_help_panel=panel, show_default=False)


_TEST, _READING, _OUTPUT = "The test", "Reading", "Output"
_LEVEL = "Level, from 0.0001 to 0.5. Repeatable. Default: "

Alpha = Annotated[list[float] | None, _in(_TEST, _LEVEL + "0.05 and 0.01.", "--alpha", metavar="A")]
OneAlpha = Annotated[list[float] | None, _in(_TEST, _LEVEL + "0.05.", "--alpha", metavar="A")]
Null = Annotated[str, _in(_TEST, "The value of beta to test. Default: 0.", "--null", metavar="B")]
Methods = Annotated[
    list[str] | None,
    _in(_TEST, "Add ar, vtf, cw or tf-extended. Repeatable.", "--method", metavar="M"),
]
MaxRho = Annotated[
    float | None,
    _in(_TEST, "Add the critical value that is valid if |rho| <= R.", "--max-rho", metavar="R"),
]
TwoSample = Annotated[
    bool,
    _in(_TEST, "The first stage and reduced form come from independent samples.", "--two-sample"),
]
FirstStageSign = Annotated[
    str | None,
    _in(
        _TEST,
        "positive or negative, if known in advance. Adds the unbiased estimate.",
        "--first-stage-sign",
        metavar="SIGN",
    ),
]

File = Annotated[
    str,
    Argument(metavar="FILE", help="CSV or other text, .xlsx or .dta; - for standard input."),
]
Column = Annotated[
    list[str] | None,
    _in(
        _READING,
        "Name a role's column; ROLE= unsets it. Repeatable.",
        "--column",
        metavar="ROLE=NAME",
    ),
]
Sheet = Annotated[str | None, _in(_READING, "A workbook's sheet.", "--sheet", metavar="NAME")]
Encoding = Annotated[
    str | None,
    _in(_READING, "A text file's encoding, such as cp1252.", "--encoding", metavar="NAME"),
]
Decimal = Annotated[
    str | None,
    _in(_READING, "point or comma, where 1,234 is unclear.", "--decimal", metavar="MARK"),
]

RULES = "t, tf, tf-extended, ar, vtf, cw, threshold or two-step"
Rho = Annotated[float, Option("--rho", metavar="R", help="The endogeneity, from -1 to 1.")]
F0 = Annotated[float, Option("--f0", metavar="X", help="Instrument strength: E(F) = f0^2 + 1.")]
Critical = Annotated[
    float | None,
    _in(
        _TEST,
        "The constant for |t| in t, threshold and two-step. Default: z.",
        "--critical",
        metavar="C",
    ),
]
FThreshold = Annotated[
    float | None,
    _in(_TEST, "The F in threshold and two-step. Default: 10.", "--F-threshold", metavar="T"),
]

Format = Annotated[
    OutputFormat | None,
    _in(_OUTPUT, "table, csv, json, markdown or latex.", "--format", metavar="NAME"),
]
Output = Annotated[
    Path | None,
    _in(
        _OUTPUT,
        "Write to a .csv, .xlsx, .dta, .json, .md, .tex or .txt.",
        "--output",
        "-o",
        metavar="FILE",
    ),
]
Plot = Annotated[
    Path | None, _in(_OUTPUT, "Draw to a .png, .pdf or .svg.", "--plot", metavar="FILE")
]


def assessment_options(
    alpha: list[float] | None,
    null: str,
    methods: list[str] | None,
    max_rho: float | None,
    first_stage_sign: str | None,
    decimal: str | None,
    two_sample: bool = False,
) -> Options:
    return Options(
        levels=check_levels(alpha or DEFAULT_LEVELS),
        null=numbers("--null", [null], decimal)[0],
        methods=methods or (),
        max_rho=max_rho,
        two_sample=two_sample,
        first_stage_sign=first_stage_sign,
        decimal=decimal,
    )


def numbers(option: str, texts: list[str], decimal: str | None) -> list[float]:
    """An option's values, in any form that a file's cell may take."""
    cells = np.array(texts, TEXT)
    read = read_numbers(cells, decimal_marks({option: cells}, decimal)[option])
    for text in cells[(read.form != Form.PLAIN) | ~np.isnan(read.se)]:
        raise InputError(f"{option}: {text!r} is not a number.")
    return list(read.value.tolist())


def pairs(option: str, texts: list[str] | None, form: str) -> list[tuple[str, str]]:
    for text in texts or ():
        if "=" not in text:
            raise InputError(f"{option} takes {form}, not {text!r}.")
    return [(name.strip(), value.strip()) for name, value in (t.split("=", 1) for t in texts or ())]
