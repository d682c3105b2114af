"""Describe a section as drawn, and colour it by utilisation, thickness, grade and fatigue life."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from hullwright import exhibits
from hullwright.arrays import Array
from hullwright.disciplines.midship.outline import Station
from hullwright.exhibits import Figure, Line, Mark, Midship, Plot, Text
from hullwright.problems.core.graph import State
from hullwright.problems.midship.layout import Layout
from hullwright.problems.midship.local import LocalCheck
from hullwright.problems.midship.member_tables import Strake
from hullwright.problems.midship.tables import SectionCase
from hullwright.problems.shared.sketches import FAILED, stiffener_strokes, true_outline
from hullwright.results import Result
from hullwright.units import MM_PER_M

LIFE_BANDS = [25.0, 30.0, 40.0, 60.0, 100.0]
MOST_LABELS = 80


class Bar(NamedTuple):
    """A longitudinal of one design, with its root on the plate's mid-thickness line."""

    slot: int
    strake: int
    member: str
    profile: str
    grade: str
    root: Array
    normal: Array


def grade_of(case: SectionCase, strake: Strake) -> str:
    """Name a plate's steel."""
    strength = strake.yield_MPa or (None if strake.grade else case.material.yield_MPa)
    return f"{strength:g} MPa" if strength else strake.grade or case.material.grade or ""


def bars_of(case: SectionCase, layout: Layout, state: State) -> list[Bar]:
    """List the longitudinals, strake by strake and along each."""
    y, z, across, upward = (state.one(f"placed.longitudinals.root.{key}") for key in Station._fields)
    along, found = state.one("placed.longitudinals.along_m"), []
    for slot in np.flatnonzero(state.one("placed.longitudinals.copies")).tolist():
        strake = case.strakes[at := int(layout.arranged.slots[slot])]
        own = strake.longitudinals[layout.slots.number[slot] - 1] if strake.longitudinals else None
        profile, grade = (own and own.profile) or strake.profile, (own and own.grade) or strake.stiffener_grade
        place = np.array([y[slot], z[slot]]), np.array([across[slot], upward[slot]])
        found.append(Bar(slot, at, layout.slot_members[slot], str(profile), grade or grade_of(case, strake), *place))
    return sorted(found, key=lambda bar: (bar.strake, along[bar.slot]))


def as_drawn(case: SectionCase, layout: Layout, state: State, bars: list[Bar]) -> Midship:
    """Describe the plates and longitudinals as plain data, for the drawing to scale."""
    lines, standing = layout.lines, [list[exhibits.Longitudinal]() for _ in case.strakes]
    for bar in bars:
        grade = "" if bar.grade == grade_of(case, case.strakes[bar.strake]) else bar.grade
        root, normal = (tuple(own.round(9).tolist()) for own in (bar.root, bar.normal))
        standing[bar.strake].append(exhibits.Longitudinal(root=root, normal=normal, profile=bar.profile, grade=grade))
    wastage = {"corrosion_mm": state.one("sizes.corrosion_mm")}
    present = state["placed.longitudinals.copies"] > 0
    wastage["stiffener_corrosion_mm"] = layout.arranged.by_strake(
        np.maximum, present * state["sizes.bars.corrosion_mm"]
    )[0]
    strakes = []
    for at, own in enumerate(case.strakes):
        keys = {"role": own.role, "extra_mm": own.extra_mm or None, "yield_MPa": own.yield_MPa}
        keys |= {} if own.grade or own.yield_MPa else {"yield_MPa": case.material.yield_MPa}
        keys |= {key: float(array[at]) for key, array in wastage.items() if standing[at] or key == "corrosion_mm"}
        strakes.append(
            exhibits.Strake(
                name=own.name,
                start=tuple(lines.start_m[at].tolist()),
                end=tuple(lines.end_m[at].tolist()),
                turn_rad=lines.turn_rad[at],
                thickness_mm=own.thickness_mm,
                grade=grade_of(case, own),
                longitudinals=standing[at],
                keys={key: value for key, value in keys.items() if value is not None},
            )
        )
    ship, spacing = case.ship, case.section.frame_spacing_m
    particulars: list[tuple[str, float | str, str]] = [("Frame spacing", spacing, "m")]
    if ship:
        particulars[:0] = [
            ("Rule length", ship.length_m, "m"),
            ("Breadth", ship.breadth_m, "m"),
            ("Depth", ship.depth_m, "m"),
            ("Scantling draught", ship.draught_m, "m"),
            ("Block coefficient", ship.block_coefficient, ""),
        ]
    return Midship(
        strakes=strakes,
        outlines={name: true_outline(name) for name in sorted({bar.profile for bar in bars})},
        half=case.section.symmetric,
        neutral_axis_m=state.number("girder.gross.neutral_axis_m"),
        levels_m={"Depth": ship.depth_m, "Draught": ship.draught_m} if ship else {},
        particulars=particulars,
        keys={"frame_spacing_m": spacing},
    )


def centre_lines(layout: Layout) -> list[tuple[Array, Array]]:
    """Return the y and z along each strake."""
    y, z = layout.lines.point(np.linspace(0, 1, 33))
    return [(y[at, :: 1 if arc else 32], z[at, :: 1 if arc else 32]) for at, arc in enumerate(layout.lines.curved)]


class Colouring:
    """Draws one design in the colours of any quantity."""

    def __init__(self, case: SectionCase, layout: Layout, state: State, bars: list[Bar]) -> None:
        self.case, self.layout, self.state, self.bars = case, layout, state, bars
        self._lines = centre_lines(layout)
        feet = (bar.root + bar.normal * case.strakes[bar.strake].thickness_mm / 2 / MM_PER_M for bar in bars)
        self._strokes = [
            stiffener_strokes(bar.profile, foot[None], bar.normal) for bar, foot in zip(bars, feet, strict=True)
        ]

    def _marks(self, plate: Callable[[int], dict[str, Any]], bar: Callable[[Bar], dict[str, Any]]) -> list[Mark]:
        thick: dict[str, Any] = {"width": 2.2, "colour": "ink"}
        thin: dict[str, Any] = {"width": 0.8, "colour": "muted"}
        marks: list[Mark] = [
            Line(x=y, y=z, member=self.layout.names[at], **thick | plate(at)) for at, (y, z) in enumerate(self._lines)
        ]
        for own, strokes in zip(self.bars, self._strokes, strict=True):
            marks.append(Line(x=strokes[:, 0], y=strokes[:, 1], member=own.member, **thin | bar(own)))
        return marks

    def _labels(self) -> Iterator[Text]:
        middles = self.layout.lines.at(self.layout.lines.length_m / 2)
        for at, (y, z, across, up) in enumerate(zip(*middles, strict=True)):
            words, upright = f"{at + 1}: {self.case.strakes[at].thickness_mm:g}", bool(abs(up) < 0.3)
            if abs(across) > 0.3:
                yield Text(x=y, y=z, text=words, side="left" if across > 0 else "right", upright=upright)
            else:
                yield Text(x=y, y=z, text=words, side="below" if up > 0 else "above")

    def _figure(self, title: str, caption: str, marks: list[Mark], **scale: Any) -> Figure:
        lines = self.layout.lines
        tall = np.ptp(lines.heights_m) / (np.ptp(np.concatenate([y for y, _ in self._lines])) + 1e-3)
        plot = Plot(marks=marks, x_label="y, m", y_label="z, m", to_scale=True, **scale)
        return Figure(title=title, caption=caption, plots=[plot], height=float(np.clip(0.12 + 0.7 * tall, 0.35, 0.8)))

    def by_utilisation(self, result: Result) -> Figure:
        """Colour each plate by its worst check, and each longitudinal by its own."""
        checks = [check.rule for check in self.state.graph.checks if isinstance(check.rule, LocalCheck)]  # type: ignore[attr-defined]
        on_bars = {check.id: self.state.one(f"{check.node}.each") for check in checks if check.on == "longitudinals"}
        bars, members = np.max([*on_bars.values()], axis=0) if on_bars else None, result.by_member()

        def plate(at: int) -> dict[str, Any]:
            own = members.get(self.layout.names[at], {})
            used = [own[key].severity for key in own.keys() - on_bars.keys() if is_of_strake(key)]
            return {"utilisation": min(max(used), FAILED)} if used else {}

        marks = self._marks(plate, lambda bar: {} if bars is None else {"utilisation": min(bars[bar.slot], FAILED)})
        y, axis = np.concatenate([y for y, _ in self._lines]), self.state.number("girder.gross.neutral_axis_m")
        marks.append(
            Line(x=[y.min(), y.max()], y=[axis] * 2, style="dashed", width=0.8, colour="muted", label="neutral axis")
        )
        caption = "To scale."
        if len(self._lines) <= MOST_LABELS:
            marks += self._labels()
            caption += " Each strake shows its number in the tables and its gross thickness in mm."
        caption += " Plates and longitudinals have the colour of their worst check." * bool(checks)
        title = "Half section" if self.case.section.symmetric else "Section"
        return self._figure(title, caption, marks).model_copy(update={"leading": True})

    def others(self, result: Result) -> Iterator[Figure]:
        """Colour by thickness, by grade and, where it is checked, by fatigue life."""
        strakes = self.case.strakes
        marks = self._marks(lambda at: {"quantity": strakes[at].thickness_mm, "width": 3}, lambda bar: {})
        yield self._figure("Thickness of plates", "Gross, as built.", marks, colour_by="Thickness, mm")
        marks = self._marks(
            lambda at: {"category": grade_of(self.case, strakes[at])}, lambda bar: {"category": bar.grade}
        )
        yield self._figure("Grades", "Of plates and of longitudinals.", marks, colour_by="Grade")
        lives = [result.values.get(f"strakes.{own.name}.fatigue_life_years") for own in strakes]
        if any(lives):
            marks = self._marks(
                lambda at: {"colour": "steel"}, lambda bar: {"quantity": lives[bar.strake], "width": 1.6}
            )
            caption = "The least life among each strake's longitudinals, at their end connections."
            yield self._figure("Fatigue life", caption, marks, colour_by="Fatigue life, years", bands=LIFE_BANDS)


def is_of_strake(check_id: str) -> bool:
    """Tell a strake's checks from those of a frame, or of the hull's deck and bottom, that has the same name."""
    return check_id != "hull-modulus" and not check_id.startswith(("frame-", "floor-", "pillar-"))
