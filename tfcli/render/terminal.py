"""A document on the terminal. Text objects keep rich from reading users' text as markup."""

import textwrap

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from tfcli.render.document import Document, Grid, Heading, Lead, one_line

_PROSE_WIDTH = 80
_LONGEST_NUMBER = len("-1.234e-07***")
_NARROWEST_LABEL, _GAP = 6, 2
_VERDICT_STYLES = {"holds": "blue", "overturned": "bold yellow", "invalid": "red"}


def print_document(document: Document, console: Console) -> None:
    for position, block in enumerate(document):
        if position and not isinstance(document[position - 1], Heading):
            console.print()
        if isinstance(block, Grid):
            console.print(_table(block, console.width), crop=False)
            continue
        text = one_line(block if isinstance(block, str) else block.text)
        lines = textwrap.fill(text, min(console.width, _PROSE_WIDTH), break_on_hyphens=False)
        console.print(Text(lines, "bold" if isinstance(block, Lead | Heading) else ""))


def _table(grid: Grid, width: int) -> Table:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 1, 0, 0))
    for heading, side in zip(grid.headings, grid.alignments, strict=True):
        table.add_column(
            Text(one_line(heading)), justify="left" if side == "l" else "right", overflow="fold"
        )
    # A split number would read as a wrong one. So labels give way first, then the table overruns.
    least = [_longest_word(cells) for cells in zip(grid.headings, *grid.rows, strict=True)]
    if grid.alignments[0] == "l":
        spare = max(width - sum(least[1:]) - _GAP * len(least[1:]), _NARROWEST_LABEL)
        table.columns[0].max_width, least[0] = spare, min(least[0], spare)
    for column, column_width in zip(table.columns, least, strict=True):
        column.min_width = column_width
    for row in grid.rows:
        table.add_row(*(Text(one_line(c), _VERDICT_STYLES.get(c.rstrip("?"), "")) for c in row))
    return table


def _longest_word(cells: tuple[str, ...]) -> int:
    return min(max(map(len, " ".join(cells).split()), default=0), _LONGEST_NUMBER)
