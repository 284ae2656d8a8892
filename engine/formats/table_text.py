"""CSV as spreadsheets write it: any separator, either decimal mark, titles and blank rows."""

import csv
import io
import math
import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from ..errors import InputError, quote
from .files import PathLike, read_text, write_text

_FORMULA = ("=", "+", "-", "@", "\t", "\r", "\n", "'")
_NUMBER = re.compile(r"[-+]?(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:[eE][-+]?[0-9]+)?")
_EITHER = re.compile(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")  # a decimal, or a thousand
_HEADER = re.compile(r"(.*?)(?:\s*[\[(]\s*(.*?)\s*[\])]|[\s_/]+((?:mm|cm|m|in|ft)\^?[234]?))?", re.DOTALL)
_TITLE_ROWS = 50


def write_csv(path: PathLike, rows: Iterable[Sequence[object]]) -> None:
    """All text is quoted, and text that a spreadsheet would take for a formula gets a leading apostrophe."""

    def cell(value: object) -> str:
        if isinstance(value, float):
            return "" if math.isnan(value) else f"{value or 0.0:.10g}"  # and never -0
        if not isinstance(value, str):
            return str(value)
        guard = "'" if value.startswith(_FORMULA) or value.lstrip().startswith(_FORMULA) else ""
        return '"' + guard + value.replace('"', '""') + '"'

    write_text(path, "".join(",".join(map(cell, row)) + "\r\n" for row in rows), "utf-8-sig")


@dataclass
class Table:
    kind: str
    place: str  # the file
    units: dict[str, str]  # column -> the unit in its heading
    columns: dict[str, int]
    width: int
    unknown: list[str]
    separator: str
    rows: list[tuple[int, dict[str, str]]] = field(default_factory=list)  # with their line numbers
    mark: str = "."

    def text(self, row: tuple[int, dict[str, str]], column: str) -> str:
        if not row[1].get(column):
            raise self.fault(row, f"the column {column!r} is empty")
        return row[1][column]

    def number(self, row: tuple[int, dict[str, str]], column: str) -> float:
        text = _plain_digits(self.text(row, column))
        if not _NUMBER.fullmatch(text) or ("," if self.mark == "." else ".") in text:
            raise self.fault(
                row,
                f"{column} is {quote(text)}, not a number with {self.mark!r} as its decimal mark and "
                "nothing between thousands",
            )
        value = float(text.replace(",", "."))
        if abs(value) > 1e30:
            raise self.fault(row, f"{column} is {quote(text)}, which is too large")
        return value

    def fault(self, row: tuple[int, dict[str, str]], message: str) -> InputError:
        return InputError(f"{self.place}, line {row[0]}: {message}")


def _plain_digits(text: str) -> str:
    return text if text.isascii() else unicodedata.normalize("NFKC", text).replace("−", "-")


def read_tables(
    path: PathLike, aliases: Mapping[str, str], kind_of: Callable[[set[str]], str | None], encoding: str | None
) -> list[Table]:
    """The tables of a file. A row is a heading if ``kind_of`` knows its columns, as ``aliases`` names them."""
    text = re.sub(r"\r\n?", "\n", unicodedata.normalize("NFC", read_text(path, encoding)))
    start = "\n".join(text[:200_000].split("\n")[:_TITLE_ROWS])
    for separator in ",;\t|":
        try:
            if any(
                _heading(cells, aliases, kind_of, "", "")
                for cells in csv.reader(io.StringIO(start), delimiter=separator, skipinitialspace=True)
            ):
                break
        except csv.Error:
            continue
    else:
        return []
    tables: list[Table] = []
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=False)
    try:
        for cells in reader:
            cells = [cell.strip() for cell in cells]
            filled = [cell for cell in cells if cell]
            if not filled:
                continue
            if not any(map(_NUMBER.fullmatch, cells)) and (
                table := _heading(cells, aliases, kind_of, str(path), separator)
            ):
                tables.append(table)
            elif tables and not (len(filled) == 1 and _is_title(filled[0], aliases)):
                _add_row(tables[-1], reader.line_num, cells)
    except csv.Error as error:
        raise InputError(f"{path}, line {reader.line_num}: {error}") from None
    return tables


def _is_title(cell: str, aliases: Mapping[str, str]) -> bool:
    """A lone cell between tables, such as "Members", or a comment."""
    return cell.startswith("#") or _key(cell).removesuffix("table").removesuffix("s") in aliases


def _add_row(table: Table, line: int, cells: list[str]) -> None:
    if any(cells[table.width :]):
        raise table.fault(
            (line, {}),
            "there are more values than headings; a decimal comma needs quotes, or semicolons between values",
        )
    values = {name: cells[index] if index < len(cells) else "" for name, index in table.columns.items()}
    guarded = {
        name: cell[1:] for name, cell in values.items() if cell[:1] == "'" and cell[1:].lstrip(" ").startswith(_FORMULA)
    }
    table.rows.append((line, {**values, **guarded}))


def _key(heading: str) -> str:
    return re.sub(r"[\W_]", "", heading.lower())


def _heading(
    cells: list[str], aliases: Mapping[str, str], kind_of: Callable[[set[str]], str | None], place: str, separator: str
) -> Table | None:
    columns, units, unknown, repeated = {}, {}, [], []
    for index, cell in enumerate(cells):
        parts = _HEADER.fullmatch(unicodedata.normalize("NFKC", cell).strip().lower()[:200])
        name = aliases.get(_key(parts[1])) if parts else None
        if parts is None or name is None:
            unknown += [cell] if cell else []
            continue
        repeated += [cell] if name in columns and name else []
        columns[name] = index
        if unit := parts[2] or parts[3]:
            units[name] = unit.replace("^", "")
    kind = kind_of(set(columns))
    if kind and repeated and place:
        raise InputError(f"{place}: the column {quote(repeated[0])} repeats another")
    width = max((index + 1 for index, cell in enumerate(cells) if cell), default=0)
    return Table(kind, place, units, columns, width, unknown, separator) if kind else None


def settle_decimal_mark(tables: list[Table], numeric: Iterable[str], stated: str | None) -> None:
    """Choose each file's decimal mark from its own numbers. Where they could be read both ways, refuse."""
    for place in dict.fromkeys(table.place for table in tables):
        own = [table for table in tables if table.place == place]
        cells = [
            (table, row, _plain_digits(row[1][name]))
            for table in own
            for name in numeric
            if name in table.columns
            for row in table.rows
        ]
        marked = [cell for cell in cells if _NUMBER.fullmatch(cell[2]) and re.search("[.,]", cell[2])]
        clear = next((text for _, _, text in marked if not _EITHER.fullmatch(text)), None)
        mark = stated or ("," if clear and "," in clear else ".")
        for table, row, text in marked if not (stated or clear) else ():
            if table.separator != "," or "," in text:
                raise table.fault(
                    row,
                    f"{quote(text)} could be a decimal or a thousand: name the decimal mark "
                    "(--decimal . or --decimal ,)",
                )
        for table in own:
            table.mark = mark
