"""The tables of a section's members: strakes, longitudinals, frames and pillars."""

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
)
from hullwright.disciplines.plating.web_frame import WEB_STIFFENER_SPACING_MM
from hullwright.problems.core.tables import ProfileName
from hullwright.problems.midship.rule_tables import EndDetail

Role = Literal[
    "bottom", "inner-bottom", "side", "inner-side", "deck", "girder", "stringer", "bulkhead", "bilge", "hopper",
    "coaming",
]  # fmt: skip
Point = Annotated[list[float], Field(min_length=2, max_length=2)]
Side = Literal["left", "right"]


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
