"""Read results out of an evaluated model."""

import math
from collections.abc import Iterator

import numpy as np
from pydantic import ConfigDict, TypeAdapter

from hullwright import units
from hullwright.arrays import Array
from hullwright.exhibits import plain
from hullwright.problems.core.declared import ValueSpec
from hullwright.problems.core.graph import Feed, State
from hullwright.problems.core.model import Model
from hullwright.results import Check, Lack, Result, Value

_CHECKS = TypeAdapter(list[Check], config=ConfigDict(defer_build=True))


def judged(model: Model) -> list[Feed]:
    """List what a search needs from the model."""
    return [*model.facets, *(check.utilisation for check in model.checks), *model.bars]


def reported(model: Model) -> list[Feed]:
    """List what a result needs from the model."""
    checks = (
        feed
        for check in model.checks
        for feed in (check.demand, check.capacity, check.applies, check.governing)
        if feed
    )
    values = (feed for spec in model.values.values() for feed in (spec.feed, spec.applies))
    notices = (feed for notice in model.warnings for feed in (notice.applies, *notice.numbers.values()))
    return [*judged(model), *checks, *values, *notices]


def utilisations(model: Model, state: State) -> Array:
    """Return (designs, checks), with a last column that is NaN for a design that is refused or lacks an input."""
    refused = np.zeros(state.size, dtype=bool)
    for bar in model.bars:
        refused |= (state.read(bar) > 0.5).reshape(state.size, -1).any(axis=1)
    used = [state.read(check.utilisation).reshape(state.size, -1) for check in model.checks]
    return np.column_stack([*used, np.where(refused, np.nan, 0.0)])


def facets(model: Model, state: State) -> Array:
    """Return (designs, goals, facets), signed so that less is better. A goal with fewer facets repeats its last."""
    signed = [(-1 if g.maximise else 1) * state.read(f) for g, f in zip(model.case.goals(), model.facets, strict=True)]
    most = max(own.shape[1] for own in signed)
    return np.stack([np.pad(own, ((0, 0), (0, most - own.shape[1])), mode="edge") for own in signed], axis=1)


def refusals(model: Model, state: State, row: int) -> list[str]:
    """Say why a design would be refused as a case."""
    return [message for rule in model.refusals for message in rule.messages(state, row)]


def lacking(model: Model, state: State, row: int = 0) -> list[Lack]:
    """List the checks that apply to a design and lack an input."""
    return list(dict.fromkeys(lack for lack, applies in model.lacking if (state.read(applies)[row] > 0.5).any()))


def values(model: Model, state: State) -> list[dict[str, Value]]:
    """Read every design's values."""
    found: list[dict[str, Value]] = [{} for _ in range(state.size)]
    for key, spec in model.values.items():
        for row, value in _column(spec, state):
            found[row][key] = value
    return found


def _column(spec: ValueSpec, state: State) -> Iterator[tuple[int, Value]]:
    """Yield one value for each design that has it."""
    array, given = spec.pick(state.read(spec.feed)) + 0.0, state.read(spec.applies)  # no negative zero
    if spec.listed:
        applies = given > 0.5
        if np.count_nonzero(applies) + np.count_nonzero(np.isfinite(array)) == applies.size + array.size:
            yield from enumerate(array.tolist() if applies.size else [])
            return
        for row in np.flatnonzero(applies.reshape(state.size, -1).any(axis=1)).tolist():
            yield row, plain(array[row][np.broadcast_to(applies[row], array.shape[1])])
    else:
        numbers = array.ravel().tolist()
        for row in (spec.pick(given) > 0.5).ravel().nonzero()[0].tolist():
            if math.isfinite(numbers[row]):
                yield row, spec.words[round(numbers[row])] if spec.words else numbers[row]
            elif not spec.optional:
                yield row, None


def warnings(model: Model, state: State, row: int) -> list[str]:
    """Read one design's warnings."""
    found = [*model.cautions, *(message for notice in model.warnings for message in notice.messages(state, row))]
    for check in model.checks:
        if not np.isfinite(state.read(check.utilisation)[row]).all():
            found.append(f"{check.id}: could not be computed for this design, and counts as failed")
    return list(dict.fromkeys(found))


def result(model: Model, state: State, *, worst_only: bool = False) -> Result:
    """Read the first design whole or, which is quicker, with each check of a member in its worst condition only."""
    rows, lacks = [], lacking(model, state)
    for spec in model.checks:
        demand, capacity, applies, used = (
            state.read(feed)[0] for feed in (spec.demand, spec.capacity, spec.applies, spec.utilisation)
        )
        listed = applies > 0.5
        if worst_only and listed.size:
            severity = np.where(listed, np.where(np.isfinite(used), used, np.inf), -np.inf)
            listed &= np.arange(listed.shape[1]) == severity.argmax(axis=1, keepdims=True)
        figures, unit = np.array([demand[listed], capacity[listed], used[listed]]) + 0.0, units.display(spec.unit)
        columns = (*np.argwhere(listed).T.tolist(), *np.where(np.isfinite(figures), figures, np.array(None)).tolist())
        rows += [
            {
                "id": spec.id,
                "member": spec.members[member],
                "condition": spec.condition(state, member, condition),
                "demand": demanded,
                "capacity": offered,
                "unit": unit,
                "utilisation": usage,
                "source": spec.source,
            }
            for member, condition, demanded, offered, usage in zip(*columns, strict=True)
        ]
    checks = _CHECKS.validate_python(rows)
    return Result(
        kind=model.case.kind,
        feasible=all(check.holds for check in checks) and not lacks,
        values=values(model, state)[0],
        checks=checks,
        warnings=warnings(model, state, 0),
        lacking=lacks,
        not_checked=model.not_checked,
        methods=model.methods,
        glossary=model.glossary,
    )
