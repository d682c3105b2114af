"""A case as the user wrote it, with the edits made since. It can be written out again, comments and all."""

import os
import re
import tomllib
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import Any, Self

from hullwright.case import migration
from hullwright.case.cells import read_value
from hullwright.case.edits import Edit, apply, copied, is_same
from hullwright.case.paths import Steps, expand
from hullwright.case.sheets import read_rows
from hullwright.case.tables import Table, tables_of
from hullwright.case.texts import codec, read_text, read_toml
from hullwright.errors import CaseError, naming
from hullwright.version import FORMAT

_SLIPS = {
    r"[“”‘’„]": "use straight quotes",
    r"[\u3000\xa0\u200b]": "it holds a wide or no-break space; type a plain one",
    r"[\uff01-\uff5e−–]": "use plain digits and signs, not full-width or typeset ones",
    r'"[^"]*\\': "write a path with /, as a backslash starts an escape",
    r"=\s*[-+]?\d+,\d": "write decimals with a point, and no thousands separators",
    r"=\s*[-+]?\.\d|\d\.(?!\d)\s*(?:$|[,}\]])": "put a digit on each side of a decimal point",
    r"=\s*[-+]?[\d.]+ ?[A-Za-z]": "put the unit in the key, as thickness_mm = 12",
    r"=\s*(?:True|False|TRUE|FALSE)\b": "write true and false in small letters",
    r"=\s*(?!true|false)[^\W\d]": "put text in quotes",
}
_FENCE: ContextVar[Path | None] = ContextVar("fence", default=None)
_last_toml = lru_cache(maxsize=1)(read_toml)  # a script checks one file again and again


@contextmanager
def files_under(folder: Path) -> Iterator[None]:
    """Refuse, inside the block, any file that a case names unless it lies under `folder`."""
    before = _FENCE.set(folder)
    try:
        yield
    finally:
        _FENCE.reset(before)


def lies_under(path: Path, folder: Path) -> bool:
    """Tell whether a path stays in a resolved folder, both as it is spelt and with its links followed."""
    # The spelling comes first, as merely resolving //host/share would call that host.
    spelt = Path(os.path.abspath(path))  # noqa: PTH100
    return (
        "\0" not in str(path) and spelt.is_relative_to(folder) and Path(os.path.realpath(path)).is_relative_to(folder)
    )


class Typed(str):
    """A value typed on the command line, still to be read as the key's type."""


@dataclass(frozen=True)
class Document:
    """The text of a case file, and its data after `edits`."""

    path: Path
    source: str
    data: dict[str, Any]
    edits: tuple[Edit, ...] = ()
    cautions: tuple[str, ...] = ()
    """Warnings about how this file, and those that it names, were read."""
    migrated: bool = False
    """Whether the file is of an earlier format, which the first edits bring up to date."""
    encoding: str | None = None
    """That of the tables which the case names, if not UTF-8. The case itself is TOML, and so always UTF-8."""

    @classmethod
    def read(cls, path: Path, encoding: str | None = None) -> Self:
        """Read a case file of a format that this release knows."""
        codec(encoding)
        return cls.parse(read_text(path), path, encoding)

    @classmethod
    def parse(cls, source: str, path: Path, encoding: str | None = None) -> Self:
        """Read a case from its text. The files that it names are beside `path`."""
        with naming(str(path)):
            try:
                data = copied(_last_toml(source))
            except ValueError as error:
                raise CaseError(f"is not valid TOML: {error}{_way_out(source, str(error))}") from None
            if "format" not in data:
                raise CaseError(f"format: is missing; start the file with format = {FORMAT}")
            if isinstance(data["format"], int) and data["format"] > FORMAT:
                raise CaseError(f"format: {data['format']} is newer than this release reads; upgrade hullwright")
        document = cls(path, source, data, encoding=encoding)
        if type(data["format"]) is int and data["format"] == 1:
            edits, notes = migration.upgrade(data)
            return replace(document.edited(edits).cautioned(notes), migrated=True)
        return document

    def beside(self, name: str) -> Path:
        """Return the file that the case names, though Windows or macOS spelt its path."""
        forms = (unicodedata.normalize(form, name.replace("\\", "/")) for form in ("NFC", "NFD"))
        paths = [self.path.parent / spelling for spelling in (name, *forms)]
        if (folder := _FENCE.get()) and not all(lies_under(path, folder) for path in paths):
            raise CaseError(f"{name}: lies outside the folder that is open; move it in, or open a folder above both")
        return next(filter(os.path.exists, paths), paths[0])

    def cautioned(self, cautions: Iterable[str]) -> Self:
        """Add warnings about how a file was read."""
        return replace(self, cautions=tuple(dict.fromkeys((*self.cautions, *cautions))))

    def edited(self, edits: list[Edit]) -> Self:
        """Apply edits, in order."""
        data = copied(self.data)
        for edit in edits:
            apply(data, *edit)
        return replace(self, data=data, edits=(*self.edits, *edits))

    def with_values(self, schema: type[Table], values: Mapping[str, Any]) -> Self:
        """Set dotted paths or patterns, one after the other, as if the file said so."""
        document = self
        for path, value in values.items():
            if self.migrated and (note := migration.dropped(self.data, path)):
                document = document.cautioned([note])
                continue
            path = migration.moved(self.data, path) if self.migrated else path
            edits: list[Edit] = []
            for place in expand(schema, document.data, path):
                plain = read_value(str(value), place.annotation) if isinstance(value, Typed) else _plain(value)
                edits.append((place.steps, place.written.rpartition(".")[2], plain))
            document = document.edited(edits)
        return document

    def with_files(self, schema: type[Table], values: Mapping[str, Any]) -> Self:
        """Set those of the `values` that replace a file which the case names, so that it need not be read."""
        named = {".".join(map(str, steps)) for steps, _, _ in _sheets(schema, self.data, ())}
        return self.with_values(schema, {path: value for path, value in values.items() if path in named})

    def with_sheets(self, schema: type[Table]) -> Self:
        """Replace each list that names a CSV or XLSX file by its rows, so that the case stands alone."""
        read = {
            steps: read_rows(self.beside(file), table, str(steps[-1]), self.encoding)
            for steps, file, table in _sheets(schema, self.data, ())
        }
        if not read:
            return self
        edits: list[Edit] = [(steps, str(steps[-1]), items) for steps, (items, _) in read.items()]
        return self.edited(edits).cautioned(caution for _, cautions in read.values() for caution in cautions)

    def text(self) -> str:
        """Write the case as TOML, keeping the user's layout and comments."""
        if not self.edits:
            return self.source
        from hullwright.case.layout import rewritten

        text = rewritten(self.source, self.edits)
        if not is_same(tomllib.loads(text), self.data):
            cause = "cannot be written with its changes; keep the parts of each table or list together in the file"
            raise CaseError(cause, file=str(self.path))
        return text


def _way_out(source: str, error: str) -> str:
    """Quote the line that TOML refused, and name the likeliest slip in it."""
    if not (at := re.search(r"at line (\d+)", error)):
        return "; look for a bracket or a quote that is not closed"
    line = source.split("\n")[int(at[1]) - 1].strip(" \t")[:200]
    slips = (way_out for slip, way_out in _SLIPS.items() if re.search(slip, line.partition("#")[0]))
    way_out = (
        "give each key and table once" if re.search("overwrite|twice|Duplicate", error) else next(slips, "mend it")
    )
    return f", in {line!r:.80}; {way_out}"


def _plain(value: Any) -> Any:
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    return value.tolist() if hasattr(value, "tolist") else value


def _sheets(table: type[Table], data: Any, steps: Steps) -> Iterator[tuple[Steps, str, type[Table]]]:
    for key, (inner, listed) in tables_of(table).items() if isinstance(data, dict) else ():
        value = data.get(key)
        if not listed:
            yield from _sheets(inner, value, (*steps, key))
        elif isinstance(value, str):
            yield (*steps, key), value, inner
        elif isinstance(value, list):
            for index, item in enumerate(value):
                yield from _sheets(inner, item, (*steps, key, index))
