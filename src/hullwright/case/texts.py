"""Read a user's file, as bytes or as text."""

import re
import tomllib
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from hullwright.errors import CaseError

MOST_BYTES = 20_000_000
"""The largest case or list. A log is streamed, and has no limit."""
DEEPEST = 20
WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")

_LONG_KEY = re.compile(rf"""(?:\.[ \t]*+(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*+){{{DEEPEST}}}""")


@contextmanager
def opening(path: Path, encoding: str | None = None) -> Iterator[None]:
    """Word what goes wrong while a file is read, as UTF-8 or as `encoding`."""
    try:
        yield
    except OSError as error:
        raise CaseError(f"cannot be read ({error.strerror}); check the path", file=str(path)) from None
    except UnicodeError:
        way_out = "save as CSV UTF-8, or add --encoding cp1252 (Western), cp932 (Japanese) or utf-16"
        if path.suffix.lower() in (".toml", ".json"):
            way_out = "save it as UTF-8, as --encoding is for tables and logs only"
        raise CaseError(f"is not {encoding or 'UTF-8'} text; {way_out}", file=str(path)) from None


def codec(encoding: str | None) -> str:
    """Return the codec for what `--encoding` names."""
    try:
        "a".encode(encoding or "utf-8")
    except (LookupError, ValueError):
        raise CaseError(f"--encoding: {encoding!r} is not an encoding; write cp1252, cp932 or utf-16, say") from None
    return encoding or "utf-8-sig"


def read_bytes(path: Path, most: int | None = MOST_BYTES) -> bytes:
    """Read a file whole, unless it is longer than `most`."""
    if "\0" in str(path):
        raise CaseError("cannot be read (its name holds a NUL); check the path", file=str(path))
    with opening(path), path.open("rb") as file:
        raw = file.read(-1 if most is None else most + 1)
    if most is not None and len(raw) > most:
        raise CaseError(f"is over {most // 10**6} MB, the limit for a case or a list; check the path", file=str(path))
    return raw


def read_text(path: Path, encoding: str | None = None, most: int | None = MOST_BYTES) -> str:
    """Read a text file, with plain line ends."""
    raw = read_bytes(path, most)
    if raw.startswith(WORKBOOKS):
        raise CaseError("is a workbook or a document, not text; save it as text, or name it .xlsx", file=str(path))
    with opening(path, encoding):
        text = raw.decode(codec(encoding))
    text = unicodedata.normalize("NFC", text)  # so that a name from a Mac is the same name
    return text.replace("\r\n", "\n").replace("\r", "\n").removesuffix("\x1a")


def read_toml(text: str) -> dict[str, Any]:
    """Parse TOML; raise ValueError if it is not valid. What is nested beyond any need is refused."""
    if not _LONG_KEY.search(text):  # which would cost tomllib the square of its length in memory
        with suppress(RecursionError):
            level: list[Any] = [data := tomllib.loads(text)]
            for _ in range(DEEPEST):
                inner = (item for node in level for item in (node.values() if isinstance(node, dict) else node))
                level = [item for item in inner if isinstance(item, dict | list)]
            if not level:
                return data
    raise CaseError(f"has tables or lists over {DEEPEST} deep; no case needs that")
