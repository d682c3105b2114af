"""Read what people type into a cell: a column's head, or a value."""

import re
import unicodedata
from collections.abc import Iterable
from typing import Any, Literal, NamedTuple, get_args, get_origin

from hullwright import units
from hullwright.case.texts import read_toml

ERROR = r"#(?:N/A|REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!)"
_BETWEEN_WORDS = r"[\s_.-]*"
_NUMBER = r"[-+]?(?=M?\d)(?:\d*|[1-9]\d{0,2}([G '’])\d{3}(?:\1\d{3})*)(?:M\d*)?(?:[eE][-+]?\d+)?"
_BY_MARK = {mark: re.compile(_NUMBER.replace("M", f"[{mark}]").replace("G", group)) for mark, group in (".,", ",.")}
_FLAGS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


class Cell(str):
    """A cell's text. A workbook may hold it as a `stored` number, `shared` by the rows below, or with a `doubt`."""

    stored = shared = False
    doubt = ""


Row = tuple[int, list[Cell]]


class Grid(NamedTuple):
    """One way to read a file: a worksheet, or text cut at one separator. Rows come with their numbers."""

    rows: list[Row]
    separator: str = ""
    title: str = ""
    fault: str = ""
    cautions: tuple[str, ...] = ()


def read_head(head: str, keys: Iterable[str]) -> str | None:
    """Return the key, in the head's own unit, that a head such as `Thickness [mm]` stands for."""
    known = list(keys)
    for key in known:
        if units.respelling(head, key) is not None:
            return head
    text = unicodedata.normalize("NFKC", head).strip()
    for key in known:
        stem, suffix = units.split(key)
        words = _BETWEEN_WORDS.join(map(re.escape, stem.split("_")))
        if match := re.fullmatch(rf"{words}[\s_,/.:-]*[\[(]?(.*?)[\])]?", text, re.IGNORECASE | re.DOTALL):
            if not suffix and match[1].strip() in ("", "-"):
                return key
            if suffix and (unit := units.typed(match[1], suffix)):
                return f"{stem}_{unit}"
    return None


def list_items(text: str) -> list[str] | None:
    """Split a list in square brackets whose words may lack their quotes; return None for any other text."""
    if not (text.startswith("[") and text.endswith("]")):
        return None
    return [word.strip(" \"'") for word in text[1:-1].split(",") if word.strip()]


def read_value(text: str, annotation: Any) -> Any:
    """Read a cell or a `--set` value as TOML, or else as bare text. For a key that holds text, it stays text."""
    if annotation is bool:
        return _FLAGS.get(text.lower(), text)
    words = [word for word in get_args(annotation) if get_origin(annotation) is Literal and isinstance(word, str)]
    try:
        (value,) = read_toml(f"value = {text}").values()
    except ValueError:
        value = (list_items(text) if annotation == list[str] else None) or text
    if annotation is str or words:
        value = value if isinstance(value, str) else text
        return next((word for word in words if word.lower() == value.lower()), value)
    try:
        return float(text) if annotation in (float, int) and value is text else value  # TOML lacks .5 and 5.
    except ValueError:
        return text


def _readings(cell: str) -> dict[str, float]:
    """Return the number that a cell holds, for each decimal mark with which it holds one."""
    text = unicodedata.normalize("NFKC", cell).replace("−", "-").removeprefix("'")
    marks = (mark for mark, pattern in _BY_MARK.items() if pattern.fullmatch(text))
    return {mark: float(re.sub(rf"[^-+\deE{mark}]", "", text).replace(",", ".")) for mark in marks}


def decimal_mark(cells: Iterable[Cell], separator: str) -> str:
    """Return the one mark that a file's numbers show, or none. If they show neither, semicolons leave it in doubt."""
    shown = {"".join(_readings(cell)) for cell in cells if not cell.stored} & {".", ","}
    return shown.pop() if len(shown) == 1 else "" if shown or separator == ";" else "."


def read_number(cell: Cell, mark: str) -> int | float:
    """Read a number; raise ValueError, with the way out, if it is none or could be either of two."""
    if cell.doubt or re.fullmatch(ERROR, cell):
        raise ValueError(cell.doubt or "a spreadsheet's error; mend its formula")
    if not (readings := _readings(cell)):
        raise ValueError("not a number; write a plain one, with its unit in the head, or leave the cell empty")
    number, grouped = min(readings.values(), key=abs), max(readings.values(), key=abs)
    if number != grouped and readings.get(mark) != number and not cell.stored:
        raise ValueError(f"which may mean {grouped:g} or {number:.3f}; write {grouped:g} or {number:.4f}")
    return int(number) if number.is_integer() and abs(number) < 1e15 else number
