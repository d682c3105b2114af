"""The tables that describe a shaft line."""

from collections.abc import Sequence
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from hullwright.case.document import Document
from hullwright.case.edits import REMOVED, Edit
from hullwright.case.tables import Fault, Named, NonNegative, Positive, Table, own_key, refer
from hullwright.problems.core.kind import Case
from hullwright.problems.shaft_line.running_tables import Condition, Drive, SternTube, Tensile, Torsion, Whirl
from hullwright.problems.shaft_line.yard_tables import (
    Adjustment,
    Alignment,
    Coupling,
    Measured,
    Open,
    Point,
    same_length,
)
from hullwright.units import GRAVITY_M_S2

__all__ = ["Condition", "LineCase"]

Role = Literal["stern-tube", "line", "gear", "main"]
Feature = Literal["flange", "keyway-taper", "keyway", "hole", "slot", "thrust", "tube", "propeller", "propeller-keyed"]


class Theory(Table):
    """How the shaft and its supports are modelled, and the bending limit of segments that give none."""

    theory: Literal["timoshenko", "euler"] = "timoshenko"
    """The beam theory; euler leaves out shear deformation."""
    supports: Literal["elastic", "rigid"] = "elastic"
    """Whether the bearings' springs and the hull's flexibility count, or every seat is rigid."""
    max_bending_MPa: Positive = 2 * GRAVITY_M_S2
    """Allowed bending stress, for segments that give none. The default is SR152's 2 kgf/mm²."""


class Segment(Named):
    """A straight or tapered length of shaft, from aft."""

    length_m: Positive
    """Length of the segment."""
    diameter_mm: Positive | None = None
    """Outside diameter, under any sleeve. A cone gives the next two instead."""
    aft_diameter_mm: Positive | None = None
    """Diameter at a cone's aft end."""
    forward_diameter_mm: Positive | None = None
    """Diameter at a cone's forward end."""
    bore_mm: NonNegative = 0
    """Diameter of the bore, which is dry."""
    fluid_density_t_m3: NonNegative = 0
    """Density of the water or oil that buoys the segment up."""
    mass_t_m: NonNegative | None = None
    """Mass per length, without a sleeve. Left out, it is that of the section."""
    youngs_modulus_MPa: Positive | None = None
    """Young's modulus. Left out, it is the shaft's."""
    poisson: Annotated[float, Field(ge=0, lt=0.5)] | None = None
    """Poisson's ratio. Left out, it is the shaft's."""
    density_t_m3: Positive | None = None
    """Density. Left out, it is the shaft's."""
    tensile_MPa: Tensile | None = None
    """Specified least tensile strength. Left out, it is the drive's."""
    alloy: bool = False
    """Whether it is of alloy steel, whose strength counts up to 800 MPa inboard."""
    feature: Feature | None = None
    """What sets its rule diameter. Left out: propeller up to the aft bearing's forward end, tube if wet, or flange."""
    sleeve_thickness_mm: NonNegative = 0
    """Thickness of a liner, sleeve or coating round it."""
    sleeve_density_t_m3: Positive = 8.8
    """Density of that; the default is bronze's."""
    sleeve_modulus_MPa: NonNegative = 0
    """Young's modulus of that, if it is to stiffen the shaft in bending."""
    max_bending_MPa: Positive | None = None
    """Allowed bending stress. Left out, it is the shaft's."""
    checked: bool = True
    """Whether its strength is checked; false for a stand-in, such as an equivalent crankshaft."""

    @model_validator(mode="after")
    def _one_shape(self) -> Self:
        ends = [self.aft_diameter_mm, self.forward_diameter_mm].count(None)
        if self.diameter_mm is None and ends:
            raise Fault("diameter_mm", "is missing; give it, or both aft_diameter_mm and forward_diameter_mm")
        if self.diameter_mm is not None and ends < 2:
            raise Fault("diameter_mm", "is given beside the end of a cone; keep it, or the two ends")
        return self


class Mass(Point):
    """A point mass, dry, and the volume that it displaces."""

    mass_t: NonNegative
    """Mass in air."""
    volume_m3: NonNegative = 0
    """Volume of sea water that it displaces when fully immersed."""


class Bearing(Point):
    """A support point. The offset is that of the seat, cold and unloaded."""

    length_m: Positive
    """Length of the bearing. Up to four diameters of it count for its pressure."""
    role: Role | None = None
    """What it is; main is an engine's. A role sets the usual pressure, and asks for the tables that check it."""
    diameter_mm: Positive | None = None
    """Journal diameter, for the pressure. Left out, it is that of the segment just forward, over its sleeve."""
    offset_mm: float = 0
    """Height of the seat, cold and unloaded, positive up."""
    thermal_rise_mm: float = 0
    """Rise of the seat when hot."""
    stiffness_kN_mm: Positive | None = None
    """Stiffness of the bearing and its seat. Left out, it is rigid."""
    clearance_mm: Positive | None = None
    """Clearance on the diameter. With one, the shaft can reach the upper shell, and may leave the seat under way."""
    max_pressure_MPa: Positive | None = None
    """Allowed load over length times diameter. Left out: 0.59 in a stern tube, 0.69 on the line, 0.98 in a drive."""
    min_load_kN: NonNegative = 0
    """Least load that the bearing must carry."""
    jack_offset_m: float | None = None
    """How far forward of x_m a jack stands to weigh this bearing; it gives the jack factor."""
    jack_x_m: float | None = None
    """The jack's own x, in place of that. It is read as an offset, so that the jack moves with the bearing."""

    @property
    def jacked(self) -> bool:
        """Whether it has a jack."""
        return self.jack_offset_m is not None or self.jack_x_m is not None


class Gear(Table):
    """The main wheel's two bearings, aft first."""

    bearings: Annotated[list[str], Field(min_length=2, max_length=2)]
    """Names of the main wheel's two bearings, aft first."""
    max_load_difference_kN: Positive | None = None
    """Allowed difference between their loads, from the gear's maker. There is no pass without it."""


class Engine(Table):
    """The engine maker's envelope of shear and moment at the flange: the corners of a convex polygon."""

    flange_x_m: float
    """The x of the engine's flange. Shear and moment are taken just aft of it."""
    envelope_shear_kN: Annotated[list[float], Field(min_length=3)]
    """Shear at each corner, in order round the envelope; the net downward force aft of the flange."""
    envelope_moment_kNm: list[float]
    """Moment at each corner, hogging positive."""

    @model_validator(mode="after")
    def _convex(self) -> Self:
        same_length("envelope_moment_kNm", self.envelope_moment_kNm, self.envelope_shear_kN, "envelope_shear_kN")
        corners = np.array(self.envelope_shear_kN) + 1j * np.array(self.envelope_moment_kNm)
        edges = np.roll(corners, -1) - corners
        turns = np.angle(edges / np.roll(edges, 1)) if edges.all() else np.full(1, np.pi)
        if abs(np.abs(turns).sum() - 2 * np.pi) > 1e-9 or np.abs(turns).max() > np.pi - 1e-9:
            raise Fault(
                "envelope_shear_kN", "the envelope is not convex; list its corners once each, in order round it"
            )
        return self


class LineCase(Case):
    """A case with a shaft line. Each kind adds its own conditions, and what moves the seats in them."""

    shaft: Theory = Field(default_factory=Theory)
    segments: Annotated[list[Segment], Field(min_length=1, max_length=500)]
    masses: list[Mass] = Field(default_factory=list, max_length=500)
    bearings: Annotated[list[Bearing], Field(min_length=2, max_length=100)]
    gauges: list[Point] = Field(default_factory=list, max_length=200)
    """Places at which to report the bending moment, taken just aft of each."""
    drive: Drive | None = None
    gear: Gear | None = None
    stern_tube: SternTube | None = None
    engine: Engine | None = None
    adjustments: list[Adjustment] = Field(default_factory=list, max_length=50)
    alignment: Alignment = Field(default_factory=Alignment)
    couplings: list[Coupling] = Field(default_factory=list, max_length=20)
    open: Open | None = None
    whirling: Whirl | None = None
    torsion: Torsion | None = None
    measured: Measured | None = None

    signs = (
        "x runs forward from the shaft's aft end. Heights, forces and reactions are positive up or to port, and a "
        "slope when it rises forward. Shear is the net downward force aft of a section. Hogging is positive."
    )

    @classmethod
    def standalone(cls, document: Document) -> Document:
        """Take in the lists, and tie each jack to its bearing before anything can move that."""
        document = super().standalone(document)
        bearings, varied = document.data.get("bearings"), str(document.data.get("vary", ""))
        if not isinstance(bearings, list) or "jack_x_" in varied:
            return document
        edits = [edit for at, bearing in enumerate(bearings) for edit in _jack_edits(at, bearing)]
        return document.edited(edits) if edits else document

    def check_line(self, conditions: Sequence[Condition]) -> None:
        """Blame the first key that names something unknown, or that lacks a table it needs."""
        self._find_stern_tube()
        groups = {f"adjustments.{adjustment.name}.bearings": adjustment.bearings for adjustment in self.adjustments}
        groups["gear.bearings"] = self.gear.bearings if self.gear else []
        groups["stern_tube.bearing"] = [self.stern_tube.bearing] if self.stern_tube else []
        groups["measured.datum"] = self.measured.datum if self.measured else []
        for key, group in groups.items():
            for name in group:
                refer(key, name, self.bearings, "bearing")
                if group.count(name) > 1:
                    raise Fault(key, f"lists {name} twice; name different bearings")
        for condition in conditions:
            key = f"conditions.{condition.name}.lateral_deflection_mm"
            same_length(key, condition.lateral_deflection_mm, self.bearings, "the bearings")
        if not any(condition.checked for condition in conditions):
            raise Fault("conditions", "none is checked; drop checked = false from at least one")
        for key, table in (("open", self.open), ("measured", self.measured)):
            if table and table.condition is None and len(conditions) > 1:
                raise Fault(f"{key}.condition", "is missing; name one of the conditions")
            refer(f"{key}.condition", table.condition if table else None, conditions, "condition")
        if self.open and not self.couplings:
            raise Fault("couplings", "is missing; [open] needs the couplings to cut the shaft at")
        refer("whirling.propeller", self.whirling.propeller if self.whirling else None, self.masses, "mass")
        self._check_alignment(conditions)
        self._check_running(conditions)
        if self.measured:
            self._check_measured(self.measured)

    def _find_stern_tube(self) -> None:
        """With no `[stern_tube]`, take the aftmost bearing that may be one, so that its slope is checked."""
        if self.stern_tube:
            return
        in_order = sorted(self.bearings, key=lambda bearing: bearing.x_m)
        named = next((bearing for bearing in in_order if bearing.role == "stern-tube"), None)
        if aft := in_order[0] if in_order[0].role is None else named:
            tube = SternTube(bearing=aft.name, solve_bore_slope=self.alignment.solve != "none")
            vars(self)["stern_tube"] = tube  # the tables are frozen

    def _check_running(self, conditions: Sequence[Condition]) -> None:
        drive, tube = self.drive, self.stern_tube
        refer("drive.propeller", drive.propeller if drive else None, self.masses, "mass")
        users: dict[str, object] = {"[torsion]": self.torsion, "[stern_tube.film]": tube and tube.film}
        users |= {f"the propeller of condition {condition.name}": condition.propeller for condition in conditions}
        if not drive and (user := next((name for name, table in users.items() if table), None)):
            raise Fault("drive", f"is missing; {user} needs its power_kW, speed_rpm, tensile_MPa and propeller")
        if self.torsion and self.gear:
            raise Fault("torsion", "is for a directly coupled engine, and cannot model a gear; drop it")
        checked = [condition for condition in conditions if condition.checked]
        for check in checked[0].waive:
            if all(check in condition.waive for condition in checked):
                raise Fault(f"conditions.{checked[0].name}.waive", f"{check} is waived everywhere; check it somewhere")

    def _check_alignment(self, conditions: Sequence[Condition]) -> None:
        alignment, tube = self.alignment, self.stern_tube
        refer("alignment.balance", alignment.balance, conditions, "condition")
        refer("alignment.balance_with", alignment.balance_with, self.adjustments, "adjustment")
        if alignment.solve == "load-difference" and not self.gear:
            raise Fault("alignment.solve", '"load-difference" needs a [gear] table; add one, or solve for "margin"')
        if alignment.balance and not self.gear:
            raise Fault("alignment.balance", "needs a [gear] table; add one, or drop the balance")
        if alignment.balance_with and not alignment.balance:
            raise Fault("alignment.balance_with", "needs alignment.balance, the condition to balance the gear in")
        if alignment.solve != "none" and not self.adjustments:
            raise Fault("alignment.solve", 'has nothing to move; list adjustments, or write solve = "none"')
        if alignment.min_margin_mm and "min_margin_mm" in alignment.model_fields_set and not self.adjustments:
            raise Fault("alignment.min_margin_mm", "has no errors to allow for; list adjustments, or drop it")
        if tube and tube.solve_bore_slope and alignment.solve == "none":
            raise Fault("stern_tube.solve_bore_slope", "is solved with the offsets; set alignment.solve too")

    def _check_measured(self, measured: Measured) -> None:
        if not (measured.jacks or measured.gauges):
            raise Fault("measured", "has no readings; list jacks, gauges or both")
        jacked = {bearing.name: bearing.jacked for bearing in self.bearings}
        for jack in measured.jacks:
            refer(f"measured.jacks.{jack.name}", jack.name, self.bearings, "bearing")
            if not jack.corrected and not jacked[jack.name]:
                way_out = (
                    f"give bearings.{jack.name}.jack_offset_m, or corrected = true if this is the bearing's own load"
                )
                raise Fault(f"measured.jacks.{jack.name}", f"has no jack factor; {way_out}")
        for gauge in measured.gauges:
            refer(f"measured.gauges.{gauge.name}", gauge.name, self.gauges, "gauge")
        moved = {name for adjustment in self.adjustments for name in adjustment.bearings}
        if measured.fit == "adjustments" and (not moved or moved & set(measured.datum)):
            raise Fault("measured.fit", '"adjustments" needs adjustments, and a datum that none of them moves')
        if len(self.bearings) == 2:
            raise Fault("measured", "two bearings are the datum, which leaves no offset to find; drop the table")


def _jack_edits(at: int, bearing: Any) -> list[Edit]:
    """Turn a bearing's jack_x_m into its jack_offset_m. Whatever is amiss is left for validation to name."""
    if not isinstance(bearing, dict) or not (keys := [key for key in bearing if key.startswith("jack_x_")]):
        return []
    found = [(own_key(Bearing, key), value) for key, value in bearing.items() if key.startswith(("x_", "jack_x_"))]
    metres = {own[0]: own[1] * value for own, value in found if own and type(value) in (int, float)}
    if len(found) != 2 or len(metres) != 2:
        return []
    offset = round(metres["jack_x_m"] - metres["x_m"], 12)
    return [(("bearings", at, keys[0]), "", REMOVED), (("bearings", at, "jack_offset_m"), "jack_offset_m", offset)]
