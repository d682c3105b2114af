"""The tables of a `midship` case."""

import math
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from hullwright.case.tables import (
    Fault,
    Fraction,
    Named,
    NonNegative,
    Positive,
    PositiveCount,
    Table,
    names,
    refer,
)
from hullwright.disciplines.midship.outline import TOUCH_M
from hullwright.disciplines.plating.load_shortening import Curves
from hullwright.disciplines.plating.web_frame import WEB_STIFFENER_SPACING_MM
from hullwright.errors import suggest
from hullwright.problems.core.kind import Case
from hullwright.problems.midship.member_tables import Frame, NamedPoint, Pillar, Strake
from hullwright.problems.midship.rule_tables import FatigueTable, RulesTable
from hullwright.problems.shared.bottoms import PlateAnalysis, PlateLoads, check_grade
from hullwright.units import SEA_WATER_T_M3

SEA = "sea"


class ShipTable(Table):
    """Main dimensions, which turn on the rule loads and their checks."""

    length_m: Positive
    """Rule length, L."""
    breadth_m: Positive
    """Moulded breadth, B."""
    depth_m: Positive
    """Moulded depth to the deck at side, D."""
    draught_m: Positive
    """Scantling draught, T."""
    block_coefficient: Annotated[float, Field(gt=0, le=1)]
    """Block coefficient; the formulas take at least 0.6."""
    ballast_draught_m: NonNegative | None = None
    """Draught of the sea that opposes a full tank, when no conditions are named. Left out, it is 0.35 T."""


class SectionTable(Table):
    """The framing, and the yard's limits on variety."""

    symmetric: bool = True
    """Whether strakes and frames are the half y ≥ 0. A strake on the centreline counts once."""
    frame_spacing_m: Positive
    """Distance between floors, and between web frames unless they say otherwise."""
    max_profiles: PositiveCount | None = None
    """The most different profiles."""
    max_thickness_step_mm: Positive | None = None
    """The greatest step in thickness between strakes that meet end to end at 30° or less."""


class HullGirder(Table):
    """Design loads. Signs are ignored. With csr, no moment is less than the rules' own."""

    still_water_hogging_kNm: float | None = None
    """Greatest hogging moment in still water. Left out, it is by formula, or 0 with no [ship]."""
    still_water_sagging_kNm: float | None = None
    """Greatest sagging moment in still water. Left out, it is by formula, or 0 with no [ship]."""
    wave_hogging_kNm: float | None = None
    """Hogging moment of the wave. Left out, it is by formula, or 0 with no [ship]."""
    wave_sagging_kNm: float | None = None
    """Sagging moment of the wave. Left out, it is by formula, or 0 with no [ship]."""
    still_water_shear_kN: float | None = None
    """Shear force in still water. Left out, it is 4 M/L of the greater still-water moment."""
    harbour_hogging_kNm: float | None = None
    """Permissible hogging moment in harbour; at least that at sea. Left out, csr takes 1.25 of its least at sea."""
    harbour_sagging_kNm: float | None = None
    """Permissible sagging moment in harbour, likewise."""


class Tank(Named):
    """A tank or a hold."""

    content: Literal["ballast", "oil", "dry"]
    """What it carries, which sets the corrosion additions."""
    top_m: float
    """Height of its top above the base line."""
    density_t_m3: NonNegative = SEA_WATER_T_M3
    """Density of what it carries; for dry cargo, an equivalent one."""
    overpressure_kPa: NonNegative = 0
    """Pressure added to the head, such as a relief valve's setting."""
    dynamic_factor: Positive = 1.3
    """What the ship's motion multiplies the head by, except in the load sets of csr."""
    air_pipe_m: NonNegative = 0.76
    """Height of its air pipe above top_m, for csr. With other rules, add it to top_m."""
    ballast_hold: bool = False
    """Whether it is a dry hold that is flooded in heavy ballast."""


class Filling(Named):
    """What one tank holds in a loading condition."""

    name: str
    """The tank's name."""
    top_m: float | None = None
    """Height of the content's level surface above the base line. Left out, the tank is full."""
    density_t_m3: NonNegative | None = None
    """Density of the content. Left out, it is the tank's."""
    repose_deg: Annotated[float, Field(ge=0, le=60)] = 0
    """Angle of repose of dry bulk, which eases its pressure on steep walls; 0 for a liquid."""


class Condition(Named):
    """A loading condition. If any is named, they replace the loading of each space alone."""

    draught_m: NonNegative
    """Draught amidships."""
    still_water_kNm: float | None = None
    """Still-water moment, positive in hogging and negative in sagging."""
    sense: Literal["hogging", "sagging"] | None = None
    """In place of still_water_kNm: take the still-water moment of [hull_girder] in this sense."""
    still_water_shear_kN: float | None = None
    """Still-water shear force. Left out, it is that of [hull_girder]."""
    contents: list[Filling] = Field(default_factory=list)
    """The tanks and holds that are filled; all others are empty."""
    containers_t: NonNegative = 0
    """Mass of containers that the hold's floors and girders carry, spread evenly."""

    @model_validator(mode="after")
    def _has_one_moment(self) -> Self:
        if self.still_water_kNm is None and not self.sense:
            raise Fault(
                "still_water_kNm", 'is missing; give it, negative in sagging, or sense = "hogging" or "sagging"'
            )
        if self.still_water_kNm is not None and self.sense:
            raise Fault("sense", "is given as well as still_water_kNm; keep one")
        return self


class PlateTable(PlateAnalysis, PlateLoads):
    """The hold as one orthotropic plate under one load, as in the report of ClassNK, Osaka University and NMRI 2015."""

    breadth_m: Positive | None = None
    """Breadth between the supports at the sides. Left out, it is the inner bottom's."""
    draught_m: NonNegative | None = None
    """Draught in way of the hold. Left out, it is the ship's."""
    bulkhead_deflection_mm: float = 0
    """Rise of the watertight bulkheads at the centreline."""


class GrillageTable(Table):
    """The double bottom of one hold: its floors and girders, solved together in every loading condition."""

    hold_length_m: Positive
    """Length between the transverse bulkheads."""
    floor_thickness_mm: Positive
    """Gross thickness of the floors."""
    dynamic_factor: Annotated[float, Field(ge=1.1)] | None = None
    """Factor on the weight of the tanks' contents in a trough. Left out, it is each tank's own."""
    insert_share: Annotated[float, Field(ge=0, le=0.35)] = 0
    """Share of the span, at each end of floors and girders, that is an insert with no manhole; to the nearest beam."""
    floor_insert_mm: Positive | None = None
    """Gross thickness of the floors' inserts. Left out, it is that of the floors."""
    girder_insert_mm: Positive | None = None
    """Gross thickness of the girders' inserts. They are never thinner than their girder."""
    grade: str = "A"
    """Grade of the floors."""
    corrosion_mm: NonNegative = 3
    """Corrosion addition of the floors."""
    web_stiffener_spacing_mm: Positive = WEB_STIFFENER_SPACING_MM
    """Spacing of the stiffeners on the floors."""
    opening_fraction: Annotated[float, Field(ge=0, lt=1)] = 0.2
    """Share of the webs' height that is lost to manholes."""
    end_fixity: Fraction = 1
    """How firmly the bulkheads hold the girders' ends: 0 is hinged, 1 built in."""
    side_fixity: Fraction = 0
    """How firmly the hoppers or sides hold the floors' ends: 0 is hinged, 1 built in."""
    fixity_band: Annotated[float, Field(ge=0.1, le=1)] = 0.15
    """How far each fixity may be out, either way. Every stress is taken at its worst within the band."""
    partial_bulkhead_MPa: NonNegative = 0
    """Stiffness of a partial bulkhead at mid-hold, as force per length per deflection."""
    curves: Curves = "first-yield"
    """The load-shortening curves of the bottom shell under local loads."""
    deduct_longitudinal: bool = False
    """Whether the ultimate check under local loads deducts the double bottom's own lengthwise stress."""
    plate: PlateTable | None = None
    """A further ultimate check, with the hold as an orthotropic plate."""


class UltimateTable(Table):
    """The curves and partial safety factors of the ultimate-strength checks."""

    curves: Curves = "csr"
    """The load-shortening curves of the elements."""
    gamma_still_water: NonNegative | None = None
    """Factor on the still-water moment, γS. Left out, it is 1."""
    gamma_wave: NonNegative | None = None
    """Factor on the wave moment, γW. Left out, it is 1.2, or 1.26 with csr, which includes the heading's factor."""
    gamma_material: Positive | None = None
    """Factor on the ultimate moment, γM. Left out, it is 1.05, or 1.1 with csr."""
    gamma_double_bottom: Positive | None = None
    """Factor for an inner bottom's bending in hogging, γDB. Left out, it is 1.15; with csr 1.1, or 1.25 in a BC-A."""


class SectionCase(Case):
    """The tables of a section, and the names by which they refer to each other."""

    ship: ShipTable | None = None
    rules: RulesTable = Field(default_factory=RulesTable)
    fatigue: FatigueTable = Field(default_factory=FatigueTable)
    section: SectionTable
    hull_girder: HullGirder = Field(default_factory=HullGirder)
    tanks: list[Tank] = Field(default_factory=list)
    conditions: list[Condition] = Field(default_factory=list)
    points: list[NamedPoint] = Field(default_factory=list)
    strakes: Annotated[list[Strake], Field(min_length=1)]
    frames: list[Frame] = Field(default_factory=list)
    pillars: list[Pillar] = Field(default_factory=list)
    grillage: GrillageTable | None = None
    ultimate: UltimateTable = Field(default_factory=UltimateTable)

    def ends_m(self) -> list[list[list[float]]]:
        """Return the start and the end of each strake."""
        at = {point.name: point.at_m for point in self.points}
        return [[at[name] for name in s.between] if s.between else [s.from_m or [], s.to_m or []] for s in self.strakes]

    @model_validator(mode="after")
    def _strakes_have_two_ends(self) -> Self:
        for strake in self.strakes:
            for name in strake.between or ():
                refer(f"strakes.{strake.name}.between", name, self.points, "point")
        for strake, (start, end) in zip(self.strakes, self.ends_m(), strict=True):
            path, chord = f"strakes.{strake.name}", math.dist(start, end)
            if chord <= TOUCH_M and strake.between:
                raise Fault(f"{path}.between", "names one place twice; name the strake's two ends")
            if chord <= TOUCH_M:
                raise Fault(f"{path}.to_m", "is the same point as from_m; give the strake's other end")
            if strake.radius_m is not None and 2 * strake.radius_m < chord * (1 - 1e-9):
                raise Fault(f"{path}.radius_m", f"cannot join ends {chord:.4g} m apart; give at least {chord / 2:.4g}")
            for key, (y, _) in (("from_m", start), ("to_m", end)):
                if self.section.symmetric and y < -TOUCH_M:
                    cause = "has y below 0; give the half y ≥ 0, or set section.symmetric = false"
                    raise Fault(f"{path}.{'between' if strake.between else key}", cause)
        return self

    @model_validator(mode="after")
    def _strakes_make_a_section(self) -> Self:
        spaces = [SEA, *(tank.name for tank in self.tanks)]
        if SEA in spaces[1:]:
            raise Fault(f"tanks.{SEA}.name", "stands for the sea itself; give the tank another name")
        for strake in self.strakes:
            path = f"strakes.{strake.name}"
            check_grade(self, f"{path}.grade", strake.grade)
            check_grade(self, f"{path}.stiffener_grade", strake.stiffener_grade)
            for own in strake.longitudinals:
                check_grade(self, f"{path}.longitudinals.{own.name}.grade", own.grade)
            if {strake.grade, strake.yield_MPa, self.material.grade, self.material.yield_MPa} == {None}:
                raise Fault(
                    f"{path}.grade", 'is missing; give a grade such as "A", or yield_MPa, here or in [material]'
                )
            for key, name in (("left_space", strake.left_space), ("right_space", strake.right_space)):
                if name is not None and name not in spaces:
                    raise Fault(f"{path}.{key}", f"no space is named {name!r}; {suggest(name, spaces)}")
        heights = [z for ends in self.ends_m() for _, z in ends]
        if max(heights) - min(heights) <= TOUCH_M:
            raise Fault("strakes", "all lie at one height, so they make no girder; for one flat field use kind panel")
        return self

    @model_validator(mode="after")
    def _has_what_its_tables_need(self) -> Self:
        if self.frames and self.ship is None:
            raise Fault("frames", "need the loads of a [ship] table; add one, or remove the frames")
        for frame in self.frames:
            refer(f"frames.{frame.name}.strake", frame.strake, self.strakes, "strake")
            for name in frame.also_supports:
                refer(f"frames.{frame.name}.also_supports", name, self.strakes, "strake")
            check_grade(self, f"frames.{frame.name}.grade", frame.grade)
        for strake in self.strakes:
            for key in ("min_thickness_mm", "deck_load_kPa", "wheel_load_kN"):
                if getattr(strake, key) and self.ship is None:
                    raise Fault(f"strakes.{strake.name}.{key}", "is checked only with a [ship] table; add one")
        return self

    @model_validator(mode="after")
    def _pillars_reach_the_ground(self) -> Self:
        for pillar in self.pillars:
            path = f"pillars.{pillar.name}"
            if pillar.name in names(self.frames):
                raise Fault(f"{path}.name", "is a frame's name too; give the pillar another")
            check_grade(self, f"{path}.grade", pillar.grade)
            for key, among in (("frame", []), ("ties", []), ("stands_on", self.pillars)):
                if name := getattr(pillar, key):
                    refer(f"{path}.{key}", name, [*self.frames, *among], "frame or pillar" if among else "frame")
        for pillar in self.pillars:
            under = {pillar.stands_on}
            for _ in self.pillars:
                under |= {other.stands_on for other in self.pillars if under & {other.name, other.frame}}
            if under & {pillar.name, pillar.frame}:
                raise Fault(
                    f"pillars.{pillar.name}.stands_on", "leads back to the pillar itself; name what is below it"
                )
        return self

    @model_validator(mode="after")
    def _can_be_loaded(self) -> Self:
        if self.conditions and self.ship is None:
            raise Fault("conditions", "need the loads of a [ship] table; add one, or remove the conditions")
        for condition in self.conditions:
            for filling in condition.contents:
                refer(f"conditions.{condition.name}.contents", filling.name, self.tanks, "tank")
        if self.grillage:
            if (self.grillage.floor_insert_mm or self.grillage.girder_insert_mm) and not self.grillage.insert_share:
                raise Fault("grillage.insert_share", "is missing; say how far the inserts reach, such as 0.25")
            check_grade(self, "grillage.grade", self.grillage.grade)
            if self.grillage.plate and self.grillage.plate.draught_m is None and self.ship is None:
                raise Fault("grillage.plate.draught_m", "is missing; give it, or a [ship] table")
            if not {"bottom", "inner-bottom"} <= {strake.role for strake in self.strakes}:
                raise Fault("grillage", "needs bottom strakes and inner-bottom strakes; add them")
        return self
