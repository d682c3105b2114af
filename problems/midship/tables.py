"""The tables of a `midship` case."""

import math
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from hullwright.case.tables import (
    Count,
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
from hullwright.problems.core.tables import ProfileName
from hullwright.problems.midship.rule_tables import EndDetail, FatigueTable, RulesTable
from hullwright.problems.shared.bottoms import PlateAnalysis, PlateLoads, check_grade
from hullwright.units import SEA_WATER_T_M3

Role = Literal[
    "bottom", "inner-bottom", "side", "inner-side", "deck", "girder", "stringer", "bulkhead", "bilge", "hopper",
    "coaming",
]  # fmt: skip
Point = Annotated[list[float], Field(min_length=2, max_length=2)]
Side = Literal["left", "right"]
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
    """Design loads. Signs are ignored. With csr, no still-water moment is less than the rules' least."""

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


class NamedPoint(Named):
    """A point of the section, for strakes to run between."""

    at_m: Point
    """Its y, from the centreline, and z, above the base line."""


class Longitudinal(Named):
    """A longitudinal, where the drawing has it."""

    at_m: NonNegative
    """Its distance from the strake's start, along the plate."""
    profile: ProfileName | None = None
    """Its profile, such as HP 200x10. Left out, it is the strake's."""
    grade: str | None = None
    """Its grade. Left out, it is the strake's stiffener_grade, or else that of the plate."""
    side: Side | None = None
    """The face on which it stands. Left out, it is the strake's side."""


class Strake(Named):
    """Plating of one thickness and grade between two points (y, z), with its longitudinals. A seam is no support."""

    role: Role
    """What it is, which sets its minimum thickness and its part in the hull girder's checks."""
    between: Annotated[list[str], Field(min_length=2, max_length=2)] | None = None
    """The names of the points at its start and its end, in place of from_m and to_m."""
    from_m: Point | None = None
    """Its start, [y, z] at mid-thickness."""
    to_m: Point | None = None
    """Its end, [y, z] at mid-thickness."""
    radius_m: Positive | None = None
    """Radius of an arc, which is the shorter one and bulges away from (0, D/2). Left out, it is straight."""
    thickness_mm: Positive
    """Thickness of the plate as built, corrosion addition and extra included."""
    extra_mm: NonNegative = 0
    """Part of that thickness which is weighed but gives no strength, such as an owner's extra."""
    min_thickness_mm: NonNegative = 0
    """Least net thickness, as for grabs, where that is above the rules' minimum."""
    grade: str | None = None
    """Grade of the plate. Left out, it is that of [material]."""
    stiffener_grade: str | None = None
    """Grade of the longitudinals. Left out, it is the plate's."""
    yield_MPa: Positive | None = None
    """Yield stress, which does not change the material factor k. Left out, it is the grade's."""
    stiffeners: Count = 0
    """Number of longitudinals, as shorthand for a list; n of them divide the strake into n + 1 equal parts."""
    spacing_mm: Positive | None = None
    """Greatest spacing of the stiffeners, in place of their number; the fewest that keep to it are fitted."""
    profile: ProfileName | None = None
    """The stiffeners' profile, such as HP 200x10."""
    end_stiffener: bool = False
    """Whether one more longitudinal stands at the strake's very end."""
    longitudinals: list[Longitudinal] = Field(default_factory=list)
    """The longitudinals one by one, in place of stiffeners or spacing_mm."""
    side: Side = "left"
    """Where the stiffeners stand, going from start to end with y to the right and z up."""
    span_m: Positive | None = None
    """Distance between its transverse supports, if more than the spacing of its frames, or else of the section's."""
    left_space: str | None = None
    """The space on its left: sea (for a weather deck too) or a tank's name. Left out, it is a void."""
    right_space: str | None = None
    """The space on its right: sea or a tank's name. Left out, it is a void."""
    corrosion_mm: NonNegative | None = None
    """Corrosion addition of the plate. Left out, it follows from the spaces."""
    stiffener_corrosion_mm: NonNegative | None = None
    """Corrosion addition of the longitudinals. Left out, it is corrosion_mm, or else follows from their space."""
    deck_load_kPa: NonNegative | None = None
    """Cargo that stands on it, as an even pressure at rest."""
    wheel_load_kN: NonNegative | None = None
    """Greatest load at rest on one wheel print; wheels side by side count as one print."""
    wheel_length_mm: Positive = 200
    """Length of that print. The wheel is taken to stand either way."""
    wheel_breadth_mm: Positive = 200
    """Breadth of that print."""
    deck_factor: Annotated[float, Field(ge=1)] = 1.5
    """What the ship's motion multiplies the cargo and the wheels by."""
    fatigue_detail: EndDetail | None = None
    """The longitudinals' end connection. Left out, it is that of [fatigue]."""
    fatigue_toe_mm: NonNegative | None = None
    """Distance from the end of the span to the hot spot. Left out, it is that of [fatigue]."""

    @model_validator(mode="after")
    def _can_be_built(self) -> Self:
        for key, point in (("from_m", self.from_m), ("to_m", self.to_m)):
            if point and self.between:
                raise Fault(key, "is given as well as between; keep one")
            if not point and not self.between:
                raise Fault(key, f'is missing; add {key} = [y, z], or name two points with between = ["...", "..."]')
        if self.spacing_mm and "stiffeners" in self.model_fields_set:
            raise Fault("spacing_mm", "is given as well as stiffeners; keep one")
        if self.longitudinals and (self.stiffeners or self.spacing_mm or self.end_stiffener):
            raise Fault("longitudinals", "are given as well as stiffeners, spacing_mm or end_stiffener; keep one")
        for own in self.longitudinals:
            if own.profile is None and self.profile is None:
                raise Fault(f"longitudinals.{own.name}.profile", 'is missing; name one, such as "HP 200x10"')
        if (self.stiffeners or self.spacing_mm or self.end_stiffener) and self.profile is None:
            raise Fault("profile", 'is missing; name the stiffeners\' profile, such as "HP 200x10"')
        return self


class Frame(Named):
    """A piece of a web frame, or an ordinary transverse frame. What is not drawn of it is chosen."""

    strake: str
    """The strake that it supports."""
    also_supports: list[str] = Field(default_factory=list)
    """Other strakes that span between these frames. The frame takes the worst load of them all."""
    every: PositiveCount = 1
    """It stands at every floor if this is 1, at every second floor if 2, and so on."""
    spacing_m: Positive | None = None
    """Spacing of ordinary frames, such as a hold's side frames, in place of every. Their webs are unstiffened."""
    span_m: Positive
    """Span between its ends, inside any brackets. Pillars and cross ties divide it."""
    web_height_mm: Positive | None = None
    """Height of its web. Left out, it is that of the lightest frame."""
    web_thickness_mm: Positive | None = None
    """Gross thickness of its web. Left out, it is chosen."""
    flange_width_mm: Positive | None = None
    """Width of its flange. Left out, it is chosen."""
    flange_thickness_mm: Positive | None = None
    """Gross thickness of its flange. Left out, it is chosen."""
    profile: ProfileName | None = None
    """Its web and flange together, such as T 900x12+200x20, in place of the four keys above."""
    length_m: Positive | None = None
    """Its length in the half section, for its mass. Left out, it is the span."""
    double_skin: bool = False
    """Whether the other skin is its flange."""
    grade: str | None = None
    """Its grade. Left out, it is the strake's."""
    corrosion_mm: NonNegative | None = None
    """Its corrosion addition. Left out, it is the strake's."""
    web_stiffener_spacing_mm: Positive = WEB_STIFFENER_SPACING_MM
    """Spacing of the stiffeners on its web."""
    load_share: Fraction = 1
    """Share of the strake's greatest pressure that it carries as an even load; at least 0.5 is taken."""

    @model_validator(mode="after")
    def _has_one_spacing(self) -> Self:
        if self.spacing_m and "every" in self.model_fields_set:
            raise Fault("spacing_m", "is given as well as every; keep one")
        return self

    @model_validator(mode="after")
    def _is_drawn_once(self) -> Self:
        flange = "flange_width_mm", "flange_thickness_mm"
        for key in ("web_height_mm", "web_thickness_mm", *flange):
            if self.profile and getattr(self, key):
                raise Fault(key, "is given as well as profile; keep one")
        for key, other in (flange, flange[::-1]):
            if getattr(self, key) and not getattr(self, other):
                raise Fault(other, f"is missing; give it with {key}, or neither to have the flange chosen")
        if self.double_skin and (self.profile or self.flange_width_mm):
            raise Fault("double_skin", "makes the other skin the flange; give only web_height_mm and web_thickness_mm")
        if self.double_skin and not self.web_height_mm:
            raise Fault("web_height_mm", "is missing; give the distance between the two skins")
        return self


class Pillar(Named):
    """A pillar or a cross tie at each of one frame's places along the ship: a tube, or an H section."""

    frame: str
    """The frame that it supports."""
    at_m: Positive
    """Its distance from one end of that frame's span."""
    length_m: Positive
    """Its whole length."""
    share: Annotated[float, Field(ge=0.5, le=1)] = 1
    """The share of it that lies in the half section: 0.5 on or across the centreline."""
    ties: str | None = None
    """For a cross tie, the frame at its other end, which it supports at the same share of the span."""
    stands_on: str | None = None
    """The frame or the pillar under its foot. Left out, the structure there is not checked."""
    diameter_mm: Positive | None = None
    """Outer diameter of a tube."""
    thickness_mm: Positive | None = None
    """Gross thickness of a tube's wall."""
    profile: ProfileName | None = None
    """In place of a tube, a tee such as T 400x14+300x22, whose web then has that flange at both edges."""
    grade: str | None = None
    """Its grade. Left out, it is the frame's."""
    corrosion_mm: NonNegative | None = None
    """Its corrosion addition. Left out, it is the frame's."""

    @model_validator(mode="after")
    def _has_one_section(self) -> Self:
        if self.profile and (self.diameter_mm or self.thickness_mm):
            raise Fault("profile", "is given as well as a tube's diameter_mm or thickness_mm; keep one")
        if not (self.profile.upper().startswith("T") if self.profile else self.diameter_mm and self.thickness_mm):
            raise Fault("profile", 'must be a tee, such as "T 400x14+300x22"; or give diameter_mm and thickness_mm')
        if self.ties and self.stands_on:
            raise Fault("stands_on", "is given as well as ties; keep one")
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
