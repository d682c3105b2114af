"""The tables of an `engine-room` case."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from hullwright.case.tables import Fault, Fraction, Named, NonNegative, Positive, PositiveCount, Table, names
from hullwright.disciplines.plating.web_frame import WEB_STIFFENER_SPACING_MM
from hullwright.disciplines.stern.structure import FIELDS, UPPER_SIDE
from hullwright.errors import suggest
from hullwright.problems.core.tables import ProfileName, YieldingMaterial
from hullwright.problems.girder.tables import BracketTable, Web
from hullwright.problems.shaft_line.tables import Condition, LineCase


def refuse_given_hull(data: Any, *stems: str) -> Any:
    """Blame any key that would give the hull's deflection or flexibility, which this kind computes."""
    for key in data if isinstance(data, dict) else ():
        if key.startswith(stems):
            raise Fault(key, "is computed from the structure in an engine-room case; drop it, or use kind shaft-line")
    return data


class Station(Named):
    """Half-breadths at the baseline, the main flat and the deck."""

    x_m: float
    """Position from the shaft's aft end, rising. Stations must reach past both bulkheads and all bearings."""
    bottom_m: Positive
    """Half-breadth at the baseline."""
    flat_m: Positive
    """Half-breadth at the main flat."""
    deck_m: Positive
    """Half-breadth at the deck."""


class StiffenedField(Named):
    """Plating with longitudinals or transverse frames and, above the main flat, web frames."""

    thickness_mm: Positive
    """Gross thickness of the plating."""
    spacing_mm: Positive
    """Spacing of the longitudinals. Transverse frames are at hull.frame_spacing_mm instead."""
    profile: ProfileName
    """Profile of the longitudinals or frames."""
    framing: Literal["longitudinal", "transverse"] = "longitudinal"
    """Which way the stiffeners run."""
    span_m: Positive | None = None
    """Longest span of transverse frames; stringers or girders are added and weighed to give it. Left out, none are."""
    frame_span_m: Positive | None = None
    """Span of the web frames; upper-side and deck need it. The upper side's also spaces the flats."""
    frame_web_height_mm: Positive | None = None
    """Web height of those frames; it goes with frame_span_m."""

    @model_validator(mode="after")
    def _frames(self) -> Self:
        if (self.frame_span_m is None) != (self.frame_web_height_mm is None):
            raise ValueError("give both frame_span_m and frame_web_height_mm, or neither")
        if self.frame_span_m and self.name not in ("upper-side", "deck"):
            raise Fault("frame_span_m", "is only for upper-side and deck; the others have [floors] and [webs]")
        if self.span_m and self.framing != "transverse":
            raise Fault("span_m", 'is only for framing = "transverse"; longitudinals span between the floors')
        return self


class HullTable(Table):
    """Levels, bulkheads, the design head and allowances."""

    depth_m: Positive
    """Height of the deck above the baseline."""
    main_flat_m: Positive
    """Height of the main flat above the baseline."""
    lower_flats: Annotated[int, Field(ge=0, le=12)]
    """Number of flats, equally spaced, that hold the side webs below the main flat."""
    aft_bulkhead_m: float
    """The x of the engine room's aft bulkhead."""
    forward_bulkhead_m: float
    """The x of the engine room's forward bulkhead."""
    frame_spacing_mm: Annotated[float, Field(ge=300, le=1200)] | None = None
    """Spacing of ordinary frames. Left out, it is 450 and 2 for each metre of the ship's length, at most 1000."""
    wave_head_m: NonNegative | None = None
    """Wave head, added to the deepest draught for the strength checks. There is no pass without it."""
    weight_share: Fraction = 0
    """Share of the force at the top of a frame that machinery and fuel balance directly."""
    model_error: Annotated[float, Field(ge=0, lt=1)] = 0.1
    """Relative error allowed for, either way, in the deflections of the hull girder and of the frames."""
    corrosion_mm: NonNegative | None = None
    """Corrosion addition of fields, floors, webs, girders and the seating. There is no pass without it."""
    min_thickness_mm: NonNegative = 6
    """Least net thickness of any member, where the ship's length does not ask for more."""

    @model_validator(mode="before")
    @classmethod
    def _no_flexibility(cls, data: Any) -> Any:
        return refuse_given_hull(data, "flexibility")


class HullGirder(Table):
    """Design magnitudes at the forward bulkhead, still water and waves together."""

    hogging_kNm: float
    """Hogging moment."""
    sagging_kNm: float
    """Sagging moment."""
    shear_kN: float
    """Shear force."""


class DoubleBottomTable(Table):
    """The double bottom, and the girders under the shaft taken together."""

    height_m: Positive
    """Height of the inner bottom above the baseline."""
    tank_head_m: NonNegative
    """Head of the double bottom's tanks above the inner bottom."""
    girder_thickness_mm: Positive
    """Web thickness of all the girders under the shaft, added together."""
    girder_width_m: Positive
    """Width of bottom and inner bottom that works with those girders. They stand a quarter of it off the centreline."""
    girder_count: PositiveCount = 4
    """Number of those girders, which share girder_thickness_mm equally."""


class Floors(Table):
    """Equally spaced main floors, each carrying a web frame up each side. Intermediate floors are added as needed."""

    count: PositiveCount
    """Number of floors between the bulkheads."""
    thickness_mm: Positive
    """Thickness of a floor's web."""
    stiffener_spacing_mm: Positive = WEB_STIFFENER_SPACING_MM
    """Spacing of the stiffeners on the floors and the girders."""


class SideWebs(Web):
    """The web frames below the main flat."""

    flange_width_mm: Positive
    """Width of the flange."""
    flange_thickness_mm: Positive
    """Thickness of the flange."""


class Ship(Table):
    """The ship as a whole."""

    length_m: Annotated[float, Field(ge=10, le=600)] | None = None
    """Rule length, which sets the least thicknesses and the frame spacing. There is no pass without it."""


class ShellTable(Table):
    """The arrangement around the engine room's own structure, which decides how the stern bends; and the mesh."""

    casing_share: Annotated[float, Field(ge=0, le=0.9)] | None = None
    """Share of each flat's breadth that is open between the bulkheads; 0 for no casing. There is no pass without it."""
    casing_beams: bool | None = None
    """Whether the flats' beams cross that opening. With a casing, there is no pass without it."""
    flat_thickness_mm: Positive | None = None
    """Thickness of the flats. Left out, they are 12 mm and not checked."""
    flat_beam: ProfileName = "T 800x12+250x20"
    """The beam under each flat at each main floor."""
    bulkhead_thickness_mm: Positive | None = None
    """Thickness of the bulkheads and the aft peak's frames. Left out, they are 14 mm and not checked."""
    cargo_wall_mm: NonNegative = 0
    """Walls on the girders forward of the engine room, up to the deck: both together."""
    casing_wall_mm: NonNegative = 0
    """Walls over the girders in the engine room, above the main flat: both together."""
    refine: Annotated[int, Field(ge=1, le=4)] = 1
    """Each element is divided this many times, both ways."""


class MachineryTable(Table):
    """The engine or the gear, bolted on the girders."""

    aft_end_m: float | None = None
    """The x of its aft end. Left out, it is centred on the gear's bearings, or starts at the engine's flange."""
    length_m: Positive | None = None
    """Its length, if there is no [seating] to give it. Left out, it reaches a metre beyond the gear's bearings."""
    mass_t: NonNegative = 0
    """Its mass, which presses on the girders in the design load."""
    inertia_m4: Positive | None = None
    """Inertia of the bedplate or gear casing in vertical bending. Left out, it does not stiffen the hull."""
    shear_area_m2: Positive | None = None
    """Its shear area; it goes with inertia_m4."""

    @model_validator(mode="after")
    def _both(self) -> Self:
        if (self.inertia_m4 is None) != (self.shear_area_m2 is None):
            raise ValueError("give both inertia_m4 and shear_area_m2, or neither")
        return self


class SeatingTable(Table):
    """Two top plates on the girders, under the engine or the gear."""

    plant: Literal["diesel", "turbine"] = "diesel"
    """What stands on them. Only a diesel's seating has a formula to check it by."""
    power_kW: Positive | None = None
    """The diesel's power."""
    speed_rpm: Positive | None = None
    """Its speed."""
    length_m: Positive
    """The bolted length."""
    top_plate_width_mm: Positive
    """Width of each top plate."""
    top_plate_mm: Positive
    """Thickness of the top plates."""
    girders: PositiveCount = 2
    """Number of girders under each top plate."""
    floor_mm: Positive | None = None
    """Thickness of the floors under a diesel. Left out, they are as thick as they must be."""

    @model_validator(mode="after")
    def _rated(self) -> Self:
        for key in ("power_kW", "speed_rpm"):
            if self.plant == "diesel" and getattr(self, key) is None:
                raise Fault(
                    key, 'is missing; a diesel\'s seating is sized by it. For a turbine, write plant = "turbine"'
                )
        return self


class DraughtCondition(Condition):
    """A condition of the shaft line, with the draught that bends the hull."""

    draught_m: Positive
    """Draught at the engine room. Deflections count from that of the first condition."""

    @model_validator(mode="before")
    @classmethod
    def _no_deflection(cls, data: Any) -> Any:
        return refuse_given_hull(data, "hull_curve", "hull_factor", "hull_deflection")


class EngineRoomTables(LineCase):
    """The stern's structure and its shaft line. `[material]` is the hull's; the shaft is of ordinary steel."""

    material: YieldingMaterial
    stations: Annotated[list[Station], Field(min_length=2)]
    fields: list[StiffenedField]
    """Five fields of stiffened plating, named bottom, inner-bottom, lower-side, upper-side and deck."""
    ship: Ship = Field(default_factory=Ship)
    hull: HullTable
    hull_girder: HullGirder
    double_bottom: DoubleBottomTable
    floors: Floors
    webs: SideWebs
    brackets: BracketTable = Field(default_factory=BracketTable)
    shell: ShellTable = Field(default_factory=ShellTable)
    machinery: MachineryTable = Field(default_factory=MachineryTable)
    seating: SeatingTable | None = None
    conditions: Annotated[list[DraughtCondition], Field(min_length=2, max_length=25)]

    @model_validator(mode="before")
    @classmethod
    def _no_curves(cls, data: Any) -> Any:
        return refuse_given_hull(data, "hull_curves")

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        for name in names(self.fields):
            if name not in FIELDS:
                raise Fault(f"fields.{name}", f"is not one of the five fields; {suggest(name, FIELDS)}")
        if absent := [name for name in FIELDS if name not in names(self.fields)]:
            raise Fault("fields", f"lacks {', '.join(absent)}; list all five")
        if self.seating and self.machinery.length_m:
            raise Fault("machinery.length_m", "is given by seating.length_m; drop it")
        self.check_line(self.conditions)
        if self.stern_tube is None:
            raise Fault("bearings", 'none is in the stern tube; give the aftmost role = "stern-tube"')
        first = self.conditions[0].name
        for key, named in (
            ("alignment.balance", self.alignment.balance),
            ("open.condition", self.open.condition if self.open else None),
            ("measured.condition", self.measured.condition if self.measured else None),
        ):
            if self.hull.model_error and named not in (None, first):
                raise Fault(
                    key, f"must be the first condition, {first}, unless hull.model_error is 0; list {named} first"
                )
        return self

    def field(self, name: str) -> StiffenedField:
        """Return one of the five fields."""
        return next(field for field in self.fields if field.name == name)

    def framed(self) -> list[str]:
        """Name the upper fields that have web frames."""
        return [name for name in FIELDS[UPPER_SIDE:] if self.field(name).frame_span_m]
