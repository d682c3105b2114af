"""Changes to a case, made alike in its data and in its text."""

import copy
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from hullwright import units
from hullwright.case.paths import Steps
from hullwright.errors import CaseError

Edit = tuple[Steps, str, Any]
"""The steps to one of our keys, the key to write there (in any unit) and its value."""

REMOVED = ...
"""The value of an edit that takes its key, table or item out."""


@dataclass(frozen=True)
class Inserted:
    """The value of an edit that puts an item into a list, before the one that its steps lead to."""

    item: Any


def apply(node: Any, steps: Steps, key: str, value: Any, laid_out: Callable[[Any], Any] = copy.deepcopy) -> None:
    """Make one edit, in plain data or, with values `laid_out` for it, in a tomlkit document."""
    for depth, step in enumerate(steps[:-1]):
        if isinstance(step, str) and step not in node:
            last = key if units.respelling(key, str(steps[-1])) is not None else steps[-1]
            for word in (last, *steps[-2:depth:-1]):
                value = {word: value}
            node[step] = laid_out(value) if depth else {word: laid_out(item) for word, item in value.items()}
            return
        node = node[step]
        if not isinstance(node, dict | list) or isinstance(node, list) != isinstance(steps[depth + 1], int):
            raise CaseError(f"{step}: must be a table of keys, not {node!r:.60}")
    last = steps[-1]
    if value is REMOVED:
        del node[last]
    elif isinstance(value, Inserted):
        node.insert(last, laid_out(value.item))
    elif isinstance(last, int) and isinstance(node[last], dict) and isinstance(value, dict):
        item = node[last]  # changed key by key, so that it keeps its header and comments
        for gone in item.keys() - value.keys():
            del item[gone]
        item.update({word: laid_out(own) for word, own in value.items()})
    elif isinstance(last, int) or units.respelling(key, last) is None:  # only a table's own key has other spellings
        node[last] = laid_out(value)
    else:
        for twin in [other for other in node if other != key and units.respelling(other, last) is not None]:
            del node[twin]
        node[key] = laid_out(value)


def inline(value: Any, *, nested: bool = False) -> Any:
    """Lay tables out inline, which is valid wherever the key stands; an outermost list gives each a line."""
    import tomlkit

    if isinstance(value, dict):
        table = tomlkit.inline_table()
        table.update({key: inline(item, nested=nested) for key, item in value.items()})
        return table
    if isinstance(value, list) and any(isinstance(item, dict) for item in value):
        array = tomlkit.array()
        array.extend(inline(item, nested=True) for item in value)
        return array.multiline(multiline=not nested)
    return value


def is_same(first: Any, second: Any) -> bool:
    """Compare TOML data. A table of dotted keys goes with its last key, so an empty table equals none."""
    if isinstance(first, dict) and isinstance(second, dict):
        return all(is_same(first.get(key, {}), second.get(key, {})) for key in first.keys() | second.keys())
    if isinstance(first, list) and isinstance(second, list):
        return len(first) == len(second) and all(map(is_same, first, second))
    return bool(first == second)


def copied(node: Any) -> Any:
    """Copy TOML data whole, so that it can be edited: several times as fast as `copy.deepcopy`."""
    if type(node) is dict:
        return {key: copied(item) for key, item in node.items()}
    return [copied(item) for item in node] if type(node) is list else node
