"""The tables of a `still-water` case."""

from collections import Counter
from itertools import groupby, pairwise
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from hullwright.case.tables import Fault, Habits, Named, NonNegative, Positive, Table
from hullwright.disciplines.still_water.hull_form import Stations, from_bonjean, from_offsets
from hullwright.problems.core.tables import MaterialTable
from hullwright.problems.still_water import manual
from hullwright.units import SEA_WATER_T_M3
from hullwright.words import Label

Service = Literal["sea", "harbour"]
AREA_ROUNDING = 0.005  # of a station's greatest area, by which a printed Bonjean curve may dip
KEEL_GAP = 0.002  # of the depth: a table that starts within this of the base reaches the keel
HIGHEST_START = 0.25  # of the depth, for a Bonjean table
_GRID = (
    '; for stations against waterlines, write {} = {{ file = "lines.csv", layout = "grid", unit = "m" }} in its unit'
)
_HULL_HEADS = {"z": "height|waterline|wl|draught|draft", "half_breadth": "half[ _-]?beam|y"}


class Offset(Table):
    """One point of a station."""

    habits = Habits(_HULL_HEADS, "station|st|frame|fr|no", other_form=_GRID.format("offsets"))

    x_m: float
    """Position of the station, from the aft perpendicular."""
    z_m: float
    """Height above the base."""
    half_breadth_m: NonNegative
    """Half-breadth at that height."""


class BonjeanArea(Table):
    """The area of a station, both sides, below one height."""

    habits = Offset.habits._replace(other_form=_GRID.format("bonjean"))

    x_m: float
    """Position of the station, from the aft perpendicular."""
    z_m: float
    """Height above the base."""
    area_m2: NonNegative
    """Area below that height, both sides."""


class Printed(Table):
    """A file with a row for each station and a column for each waterline, or the other way round."""

    file: str
    layout: Literal["grid"]
    unit: Literal["m", "cm", "mm", "ft", "in", "m2", "ft2"]
    stations: Literal["down", "across"] | None = None
    station_spacing_m: Positive | None = None
    waterline_spacing_m: Positive | None = None


class _Forms(Table):
    offsets: Printed | None = None
    bonjean: Printed | None = None


class PrintedHull(Table):
    """The part of a case that names such a file, before its rows replace it."""

    hull: _Forms


class HullTable(Table):
    """Main dimensions, and one description of the form."""

    length_m: Annotated[Positive, Label("Length between perpendiculars")]
    """Length between perpendiculars, L."""
    breadth_m: Annotated[Positive, Label("Breadth, moulded")]
    """Moulded breadth."""
    depth_m: Annotated[Positive, Label("Depth, moulded")]
    """Moulded depth."""
    design_draught_m: Positive | None = None
    """Draught at which the hull.* values are given; needed for a generated hull."""
    offsets: list[Offset] | None = None
    """The form as offsets, in any order or as a grid. Give these, bonjean or block_coefficient."""
    bonjean: list[BonjeanArea] | None = None
    """The form as Bonjean areas, in any order or as a grid."""
    block_coefficient: Annotated[float, Field(ge=0.5, le=1)] | None = None
    """Block coefficient Cb, from which a hull is generated."""
    midship_coefficient: Annotated[float, Field(ge=0.5, le=1)] | None = None
    """For a generated hull only. Left out, it is 1/(1 + (1 − Cb)^3.5), recalled."""
    lcb_m: float | None = None
    """Centre of buoyancy of a generated hull, from the aft perpendicular. Left out, it is L/2."""
    flexible: bool = False
    """Whether the hull's own deflection changes its buoyancy; needs sections."""

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        if sum(form is not None for form in (self.offsets, self.bonjean, self.block_coefficient)) != 1:
            raise ValueError("give exactly one of offsets, bonjean and block_coefficient")
        if self.block_coefficient is not None:
            if self.design_draught_m is None:
                raise Fault("design_draught_m", "is missing; a hull generated from block_coefficient needs it")
            return self
        for key in ("lcb_m", "midship_coefficient"):
            if getattr(self, key) is not None:
                raise Fault(key, f"shapes only a generated hull; remove it, as {self.form} gives the form")
        self._check_rows()
        return self

    @property
    def form(self) -> str:
        """The key that describes the form."""
        return next(key for key in ("offsets", "bonjean", "block_coefficient") if getattr(self, key) is not None)

    def stations(self) -> Stations | None:
        """Tabulate the hull, unless it is generated."""
        if self.block_coefficient is not None:
            return None
        return (from_offsets if self.offsets else from_bonjean)(*np.array(self._rows()).T)

    def _rows(self) -> list[tuple[float, float, float]]:
        offsets = [(row.x_m, row.z_m, row.half_breadth_m) for row in self.offsets or []]
        return sorted(offsets + [(row.x_m, row.z_m, row.area_m2) for row in self.bonjean or []])

    def _check_rows(self) -> None:
        stations = {x: [row[1:] for row in rows] for x, rows in groupby(self._rows(), key=lambda row: row[0])}
        if len(stations) < 2:
            raise Fault(self.form, "needs two stations or more; rows with the same x_m are one station")
        for at, (x, rows) in enumerate(stations.items()):
            station = f"the station at x = {x:g} m"
            if len(rows) < 2 and rows[0][1] and (self.bonjean or 0 < at < len(stations) - 1):
                raise Fault(self.form, f"{station} has one row; give it two heights or more")
            for (below, less), (z, more) in pairwise(rows):
                if z == below:
                    raise Fault(self.form, f"{station} has two rows at z = {z:g} m; keep one")
                if self.bonjean and less - more > AREA_ROUNDING * max(area for _, area in rows):
                    raise Fault(self.form, f"the area of {station} falls at z = {z:g} m; give the whole area below z")
        self._check_keel(stations)

    def _check_keel(self, stations: dict[float, list[tuple[float, float]]]) -> None:
        """Refuse a table that leaves out the waterlines near the base. Only the ends may have a raised flat."""
        heights = Counter(z for rows in stations.values() if any(own for _, own in rows) for z, _ in rows)
        lowest, gap = min(heights, default=0), (HIGHEST_START if self.bonjean else KEEL_GAP) * self.depth_m
        for x, rows in stations.items():
            (z, given), amidships = rows[0], abs(x / self.length_m - 0.5) <= 0.25
            if (
                z > gap
                and given > 0.1 * max(own for _, own in rows)
                and (z == lowest or (amidships and heights[z] > 1))
            ):
                cause = f"the station at x = {x:g} m starts at z = {z:g} m, so the hull below that would be lost"
                raise Fault(self.form, f"{cause}; add a row at the keel, or one of 0 where the hull starts")


class ExpandingMaterial(MaterialTable):
    """A material with a coefficient of expansion, which by default is its family's."""

    expansion_per_K: Annotated[float, Field(gt=0, le=1e-3)] | None = None
    """Coefficient of expansion α. Left out, it is 1.2e-5, or 2.4e-5 for an aluminium grade (recalled)."""


class Frame(Table):
    """A frame whose position is known. Those between two are evenly spaced."""

    habits = Habits(manual.LIMITS.heads, "spacing")

    frame: float
    """Its number."""
    x_m: float
    """Its position, from the aft perpendicular."""


class AtFrame(Named):
    """Something at one x."""

    x_m: float
    """Position, from the aft perpendicular. Give this or frame."""
    frame: float | None = None
    """Position as a frame number, which frames turns into x_m."""


class BetweenFrames(Named):
    """Something whose ends may be frame numbers."""

    from_frame: float | None = None
    """The frame at its aft end, in place of from_m."""
    to_frame: float | None = None
    """The frame at its forward end, in place of to_m."""


class LightshipItem(BetweenFrames):
    """A mass that is aboard in every condition."""

    habits = manual.WEIGHTS

    mass_t: float
    """Mass of the item; negative for a deduction."""
    from_m: float | None = None
    """The x of its aft end. Left out, the item is a point weight at lcg_m."""
    to_m: float | None = None
    """The x of its forward end."""
    lcg_m: float | None = None
    """The x of its centre of gravity. Left out, it is midway."""

    @property
    def is_placed(self) -> bool:
        """Whether it has both its ends, or is a point weight."""
        return None not in (self.from_m, self.to_m) or (self.from_m is self.to_m is None and self.lcg_m is not None)


class Tank(BetweenFrames):
    """A tank or a hold, which a condition fills by naming it."""

    habits = manual.TANKS

    from_m: float
    """The x of its aft end."""
    to_m: float
    """The x of its forward end."""
    lcg_m: float | None = None
    """The x of its contents' centre of gravity. Left out, it is midway."""
    capacity_t: Positive | None = None
    """The most that it holds. A case that fills the tank is not judged without it."""
    ballast: bool = False
    """Whether its contents count as ballast."""


class Weight(LightshipItem):
    """A mass of one condition. What it leaves out comes from the tank of its name."""

    mass_t: float
    """Mass in this condition; negative for a deduction."""
    from_m: float | None = None
    """The x of its aft end. Left out, it is the tank's, or else the weight is a point at lcg_m."""
    to_m: float | None = None
    """The x of its forward end. Left out, it is the tank's."""
    lcg_m: float | None = None
    """The x of its centre of gravity. Left out, it is the tank's, or else midway."""
    capacity_t: Positive | None = None
    """The most that it may be. Left out, it is the tank's."""
    ballast: bool | None = None
    """Whether it counts as ballast. Left out, it is as the tank, or else false."""


class Section(AtFrame):
    """The hull girder's properties at one x."""

    habits = manual.LIMITS

    inertia_m4: Positive
    """Inertia for vertical bending."""
    neutral_axis_m: float
    """Height of the neutral axis above the base."""
    shear_area_m2: Positive | None = None
    """Vertical shear area; in every section or in none."""


class Limit(AtFrame):
    """The loading manual's permissible values at one x."""

    habits = manual.LIMITS

    hogging_kNm: float
    """Permissible hogging moment."""
    sagging_kNm: float
    """Permissible sagging moment, with or without a minus sign."""
    shear_kN: NonNegative | None = None
    """Permissible shear force, either way. Give this, or the least and the greatest."""
    min_shear_kN: float | None = None
    """Permissible negative shear force, with or without its sign."""
    max_shear_kN: NonNegative | None = None
    """Permissible positive shear force, which is weight less buoyancy aft of x."""
    service: Service = "sea"
    """The conditions that it applies to."""

    @model_validator(mode="after")
    def _one_shear(self) -> Self:
        if not (self.shear_kN is None) == (self.min_shear_kN is not None) == (self.max_shear_kN is not None):
            raise Fault("shear_kN", "give either this or both min_shear_kN and max_shear_kN")
        return self


class Band(Named):
    """Steel of the midship section between two heights."""

    from_z_m: float
    """Height of the band's lower edge."""
    to_z_m: float
    """Height of its upper edge; the same for a deck or a bottom."""
    area_m2: Positive
    """Area of steel in the band."""


class Temperature(Named):
    """The rise in temperature at one height."""

    z_m: float
    """Height above the base."""
    rise_K: float
    """Rise in temperature there."""


class Condition(Named):
    """One loading, with its water, its temperature and its limits on draught."""

    weights: list[Weight] = Field(default_factory=list)
    water_density_t_m3: Annotated[float, Field(ge=0.5, le=2)] = SEA_WATER_T_M3
    """Density of the water."""
    service: Service = "sea"
    """Which of the limits apply."""
    deck_minus_bottom_K: float | None = None
    """How much warmer the deck is than the bottom, linear between. Give this or temperatures."""
    temperatures: list[Temperature] = Field(default_factory=list)
    max_draught_m: Positive | None = None
    """Greatest allowed draught. Left out, it is the depth, and a draught over 0.85 of that is not judged."""
    min_draught_aft_m: NonNegative | None = None
    """Least allowed draught aft. Left out, at sea it is 2 m + 0.0125 L from L = 150 m, or else a wet keel."""
    min_draught_fore_m: NonNegative | None = None
    """Least allowed draught at the forward perpendicular. Left out, it is as aft."""
    min_trim_m: float | None = None
    """Least allowed trim, positive by the stern; it goes with max_trim_m. Left out, the range is ±0.05 L."""
    max_trim_m: float | None = None
    """Greatest allowed trim."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.temperatures and self.deck_minus_bottom_K is not None:
            raise Fault("temperatures", "is given with deck_minus_bottom_K; keep one of the two")
        if (self.min_trim_m is None) != (self.max_trim_m is None):
            missing = "min_trim_m" if self.min_trim_m is None else "max_trim_m"
            raise Fault(missing, "is missing; trim is checked against a range, so give both its ends")
        return self


class Output(Table):
    """Where the lists are reported."""

    stations_m: Annotated[list[float], Field(min_length=1)] | None = None
    """Positions at which lists are reported. Left out, they are 21 points from 0 to L."""
