"""Excel workbooks, in and out."""

import io
import math
import re
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date, time, timedelta
from decimal import Decimal
from itertools import islice
from typing import IO, Any

import openpyxl
from openpyxl.cell import WriteOnlyCell
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE

from tfcli.errors import InputError
from tfcli.files.layout import HEADER_SEARCH_ROWS, Recogniser, Row, find_header, lay_out
from tfcli.files.plain import plain_values
from tfcli.files.table import MAX_CELL_LENGTH, MAX_UNPACKED_BYTES, TEXT, Table
from tfcli.numerics import Array
from tfcli.results import Columns, row_count

_PLAIN_NUMBER = re.compile(r"(?=.{,15}$)-?(0|[1-9]\d*)(\.\d+)?", re.ASCII)
_MAX_ROWS = 1_048_576
_FIXED_DECIMALS = re.compile(r"[#,0]*\.(0+)(?![0#]*[%E])")


def read_workbook(data: bytes, sheet: str | None, recognises: Recogniser) -> Table:
    try:
        _check_unpacked_size(data)
        with warnings.catch_warnings(action="ignore"):  # of styles and extensions, not of data
            book = _Book(data)
            title = book.choose(sheet, recognises)
            table = lay_out(book.rows(title), recognises, separator=None)
    except InputError:
        raise
    except Exception as error:  # a damaged archive fails in as many ways as it has parts
        raise InputError(
            "The file is a zip archive but not a readable .xlsx workbook. Save it again as .xlsx "
            "or CSV."
        ) from error
    for column in table.columns.values():
        column[column == ""] = None
    choice = f"Read the sheet {title!r}; --sheet picks another."
    chose = sheet is None and len(book.titles) > 1
    return replace(table, remarks=[choice, *table.remarks]) if chose else table


def _check_unpacked_size(data: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        size = sum(part.file_size for part in archive.infolist())
    if size > MAX_UNPACKED_BYTES:
        raise InputError(
            f"The workbook unpacks to {size >> 20:,} MiB and the limit is "
            f"{MAX_UNPACKED_BYTES >> 20} MiB. Save the sheet as CSV."
        )


class _Book:
    def __init__(self, data: bytes) -> None:
        self._data = data
        self._formulas = openpyxl.load_workbook(io.BytesIO(data), read_only=True)
        self.titles = [sheet.title for sheet in self._formulas.worksheets]

    def choose(self, sheet: str | None, recognises: Recogniser) -> str:
        """The sheet asked for, by name or number; or else the only one with known headings."""
        if sheet is not None:
            by_number = {str(number): title for number, title in enumerate(self.titles, 1)}
            titles = by_number | {title.casefold(): title for title in self.titles}
            if sheet.casefold() not in titles:
                raise InputError(f"There is no sheet {sheet!r}. The sheets are {self.titles}.")
            return titles[sheet.casefold()]
        claims = {
            title: find_header(list(islice(self.rows(title), HEADER_SEARCH_ROWS)), recognises)[1]
            for title in self.titles
        }
        suitable = [title for title, (known, _) in claims.items() if known > 1]
        if len(suitable) > 1:
            raise InputError(f"The sheets {suitable} each hold a table. Pick one with --sheet.")
        return max(claims, key=claims.__getitem__)

    def rows(self, title: str) -> Iterator[Row]:
        # Formulas' saved values take a second pass over the file, which most files never need.
        saved_values: Iterator[tuple[int, Any]] | None = None
        for number, cells in enumerate(_cells(self._formulas, title)):
            if any(cell.data_type == "f" for cell in cells):
                if saved_values is None:
                    book = openpyxl.load_workbook(io.BytesIO(self._data), True, data_only=True)
                    saved_values = enumerate(_cells(book, title))
                saved = next(row for index, row in saved_values if index == number)
                cells = [
                    value if value.value is not None or value.data_type == "str" else formula
                    for formula, value in zip(cells, saved, strict=True)
                ]
            row = [_content(cell) for cell in cells]
            while row and row[-1] == "":
                row.pop()
            yield row


def _cells(book: Any, title: str) -> Iterator[Any]:
    book[title].reset_dimensions()  # some programs declare too small a range
    yield from book[title].iter_rows()


def _content(cell: Any) -> object:
    value = cell.value
    if isinstance(value, date | time | timedelta):
        return str(value).removesuffix(" 00:00:00")
    if isinstance(value, str) and len(value) > MAX_CELL_LENGTH:
        raise InputError(f"A cell is longer than the limit of {MAX_CELL_LENGTH:,} characters.")
    # Excel keeps the trailing zeros of 0.0500, which are printed digits, only in the format.
    if type(value) in (int, float) and (fixed := _FIXED_DECIMALS.match(cell.number_format or "")):
        shown = f"{value:.{len(fixed[1])}f}"
        return Decimal(shown) if float(shown) == value else value
    return "" if value is None else value


def write_workbook(
    columns: Columns, stream: IO[bytes], track: Callable[[Iterator[Any]], Iterable[Any]]
) -> None:
    """`track` wraps the loop over rows, to show progress."""
    if row_count(columns) >= _MAX_ROWS:
        raise InputError(f"A sheet holds {_MAX_ROWS - 1:,} rows. Write .csv or .dta instead.")
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("tfiv")
    sheet.freeze_panes = "A2"

    def cell_for(value: object) -> object:
        if isinstance(value, str):
            text = ILLEGAL_CHARACTERS_RE.sub(lambda match: repr(match[0])[1:-1], value)
            cell = WriteOnlyCell(sheet, text)
            cell.data_type = "s"  # never a formula
            return cell if text else None
        if isinstance(value, Decimal):
            cell = WriteOnlyCell(sheet, float(value))
            cell.number_format = f"{0:.{-int(value.as_tuple().exponent)}f}"
            return cell
        return None if isinstance(value, float) and math.isinf(value) else value

    sheet.append(list(map(cell_for, columns)))
    for row in track(zip(*map(_sheet_values, columns.values()), strict=True)):
        sheet.append(list(map(cell_for, row)))
    book.save(stream)


def _sheet_values(column: Array) -> Sequence[object]:
    """A column of text that holds only plain numbers becomes numbers, with its digits kept."""
    values = plain_values(column)
    if column.dtype != TEXT:
        return values
    texts = [str(value) for value in values if value]
    may_be_thousands = all(re.fullmatch(r"-?\d+|-?[1-9]\d{0,2}\.\d{3}", text) for text in texts)
    if not all(map(_PLAIN_NUMBER.fullmatch, texts)) or (may_be_thousands and "." in "".join(texts)):
        return values
    return [Decimal(str(value)) if value else None for value in values]
