import csv
import shutil
import subprocess
from pathlib import Path

import openpyxl
import pytest

LABELS = [
    "=1+1",
    "<script>",
    "[red]",
    "50% & $x_1$",
    r"$\bad{$",
    "\x1b[31mred",
    "-2+3",
    "@x",
    "a|b",
    "Łódź β 中",
]


@pytest.fixture(autouse=True)
def odd_labels(tfiv):
    with Path("in.csv").open("w", newline="", encoding="utf-8") as stream:
        rows = [[label, "-0.94***", "0.18", "16.85", "-"] for label in LABELS]
        csv.writer(stream).writerows([["study", "beta", "se", "F", "=heading"], *rows])


def test_csv(tfiv):
    rows = tfiv("batch in.csv").rows
    assert [row["study"] for row in rows] == [
        "'" + label if label[0] in "=-@" else label for label in LABELS
    ]
    assert (rows[0]["beta"], rows[0]["'=heading"]) == ("-0.94***", "-")


def test_json(tfiv):
    assert [row["study"] for row in tfiv("batch in.csv --format json").json] == LABELS


def test_workbook(tfiv):
    tfiv("batch in.csv -o out.xlsx")
    sheet = openpyxl.load_workbook("out.xlsx").active
    assert [cell.value for cell in sheet["A"][1:5]] == LABELS[:4]
    assert not any(cell.data_type == "f" for row in sheet for cell in row)


@pytest.mark.parametrize("command", ["batch in.csv --format table", "report in.csv"])
def test_terminal(tfiv, command):
    out = tfiv(command).out
    assert "\x1b" not in out
    assert "[red]" in out
    assert r"\x1b[31mred" in out


def test_markdown(tfiv):
    out = tfiv("batch in.csv --format markdown").out
    for escaped in ("&lt;script&gt;", r"\[red]", r"50% &amp; \$x\_1\$", r"a\|b"):
        assert escaped in out


def test_page_and_figures(tfiv):
    assert (
        tfiv("report in.csv -o out.html").status == 0
    )  # $\bad{$ would stop matplotlib as a formula
    page = Path("out.html").read_text("utf-8")
    assert "&lt;script&gt;" in page
    assert "<script" not in page
    assert "\x1b" not in page


def test_latex(tfiv):
    assert r"50\% \& {\char36}x\_1{\char36}" in tfiv("batch in.csv --format latex").out


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
@pytest.mark.parametrize(
    "command", ["batch in.csv", "report in.csv", "adjust --beta -1 --se 0.1 --F 3 --r 0.5"]
)
def test_latex_compiles_alone_and_as_input(tfiv, command):
    tfiv(f"{command} -o out.tex")
    Path("paper.tex").write_text(
        r"\documentclass{article}\begin{document}\input{out}\end{document}"
    )
    for name in ("out.tex", "paper.tex"):
        run = subprocess.run(["pdflatex", "-halt-on-error", name], capture_output=True, input=b"")
        assert run.returncode == 0, run.stdout[-600:]
