"""The base of every table in a case file, and the types of its keys."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, ClassVar, NamedTuple, Union, get_args, get_origin

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, field_validator, model_validator

from hullwright import units
from hullwright.errors import suggest

MOST_ROWS = 50_000
MOST_NAMED = 2000
LONGEST_TEXT = 1000
LARGEST_NUMBER = 1e15
LEAST_SIZE = 1e-12


def _not_vanishing(size: float) -> float:
    if size < LEAST_SIZE:
        raise ValueError(f"is under {LEAST_SIZE:g}, which is no real size; check the number and its unit")
    return size


Positive = Annotated[float, Field(gt=0), AfterValidator(_not_vanishing)]
NonNegative = Annotated[float, Field(ge=0)]
Fraction = Annotated[float, Field(ge=0, le=1)]
Count = Annotated[int, Field(ge=0, le=1000)]
PositiveCount = Annotated[int, Field(ge=1, le=1000)]


class Fault(ValueError):
    """Raised by a table's validator to blame one key, given as a dotted path from that table."""

    def __init__(self, key: str, cause: str) -> None:
        super().__init__(cause)
        self.key = key


class Habits(NamedTuple):
    """How offices keep a file of some table's rows, beyond its keys. The patterns are regular expressions."""

    heads: Mapping[str, str] = {}
    """For the stem of a key, a pattern of the other words that head its column."""
    unneeded: str = ""
    """A pattern of the heads of numbers that are passed over. With one, so is every unknown column of words."""
    named_by_row: bool = False
    """Whether a row with no name, or with another's, is named by its number."""
    vet: Callable[[dict[int, dict[str, Any]], str], None] = lambda rows, titles: None
    """Refuses, among the rows by their numbers, those that cannot be meant. It also gets the text above the heads."""
    other_form: str = ""
    """What to add to the message when the heads are not found."""


class Table(BaseModel):
    """A TOML table: strict about keys and types, and accepting a dimensional key in any unit of its dimension."""

    model_config = ConfigDict(extra="forbid", frozen=True, strict=True, allow_inf_nan=False, defer_build=True)
    habits: ClassVar[Habits] = Habits()

    @model_validator(mode="before")
    @classmethod
    def _convert_units(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        converted = {}
        for key, value in data.items():
            _refuse_excess(key, value)
            name, factor = own_key(cls, key) or (key, 1.0)
            if name != key and (name in data or name in converted):
                name = key  # given twice: left as an unknown key, which the message then explains
            whole = keys_of(cls).get(name) is int and isinstance(value, float) and value.is_integer()
            converted[name] = int(value) if whole else _scaled(value, factor)
        return converted

    @field_validator("*")
    @classmethod
    def _names_differ(cls, value: Any) -> Any:
        if isinstance(value, list):
            for name, count in Counter(item.name for item in value if isinstance(item, Named)).items():
                if count > 1:
                    raise ValueError(f"{count} items are named {name!r}; give each a name of its own")
        return value


class Named(Table):
    """An item of a list, which paths and results refer to by name."""

    name: Annotated[str, Field(min_length=1)]
    """Its own name, which paths and results use."""


def names(items: Iterable[Named]) -> list[str]:
    """List the names of a list's items."""
    return [item.name for item in items]


def refer(key: str, name: str | None, items: Iterable[Named], what: str) -> None:
    """Blame `key` unless `name` is left out or names one of `items`."""
    known = names(items)
    if name is not None and name not in known:
        raise Fault(key, f"no {what} is named {name!r}; {suggest(name, known)}")


def _refuse_excess(key: str, value: Any, depth: int = 0) -> None:
    """Refuse what is far beyond any real use, before it can cost time or memory."""
    if isinstance(value, list):
        most = MOST_NAMED if value and isinstance(value[0], dict) and "name" in value[0] else MOST_ROWS
        if len(value) > most:
            raise Fault(key, f"has {len(value):,} items; give at most {most:,}")
        for item in value if depth < 2 else ():
            _refuse_excess(key, item, depth + 1)
    elif isinstance(value, str) and len(value) > LONGEST_TEXT:
        raise Fault(key, f"has {len(value):,} characters; give at most {LONGEST_TEXT:,}")
    elif isinstance(value, int | float) and LARGEST_NUMBER < abs(value) != math.inf:
        raise Fault(key, f"is over {LARGEST_NUMBER:g} in size; check the number and its unit")


def _scaled(value: Any, factor: float) -> Any:
    if factor == 1 or isinstance(value, bool):
        return value
    if isinstance(value, list):
        return [_scaled(item, factor) for item in value]
    return value * factor if isinstance(value, int | float) else value


def bare(annotation: Any) -> Any:
    """Strip a type of its constraints and of `| None`."""
    origin = get_origin(annotation)
    if origin is Annotated:
        return bare(get_args(annotation)[0])
    if origin in (Union, UnionType):
        options = [option for option in get_args(annotation) if option is not NoneType]
        return bare(options[0]) if len(options) == 1 else annotation
    return annotation


def is_table(annotation: Any) -> bool:
    """Tell whether a bare type is a table."""
    return isinstance(annotation, type) and get_origin(annotation) is None and issubclass(annotation, Table)


def item_type(annotation: Any) -> Any:
    """Return the bare type of a list's items or a mapping's values; None for any other type."""
    return bare(get_args(annotation)[-1]) if get_origin(annotation) in (list, dict) else None


def is_table_list(annotation: Any) -> bool:
    """Tell whether a bare type is a list of tables."""
    return get_origin(annotation) is list and is_table(item_type(annotation))


@cache
def keys_of(table: type[Table]) -> dict[str, Any]:
    """Map each key of a table, as a file writes it, to its bare type."""
    return {field.alias or name: bare(field.annotation) for name, field in table.model_fields.items()}


@cache
def tables_of(table: type[Table]) -> dict[str, tuple[type[Table], bool]]:
    """Map each key that holds a table, or a list of them, to that table and to whether it is a list."""
    inner = {
        key: (item_type(kind), True) if is_table_list(kind) else (kind, False) for key, kind in keys_of(table).items()
    }
    return {key: found for key, found in inner.items() if is_table(found[0])}


def own_key(table: type[Table], key: str) -> tuple[str, float] | None:
    """Return the table's key that `key` stands for, and the factor to that key's unit."""
    if key in keys_of(table):
        return key, 1.0
    for name in keys_of(table):
        if (factor := units.respelling(key, name)) is not None:
            return name, factor
    return None
