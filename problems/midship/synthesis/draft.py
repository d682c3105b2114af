"""A `midship` case in the making, with the parts that every type of ship has. All proportions are assumed."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any, Literal, NamedTuple

import numpy as np

from hullwright.case.writing import Row, case_text
from hullwright.disciplines.profiles import dimensions
from hullwright.disciplines.rules.rule_set import rule_set
from hullwright.errors import CaseError
from hullwright.problems.midship.basis import FATIGUE_FROM_M
from hullwright.problems.midship.member_tables import Role
from hullwright.problems.midship.synthesis.brief import Brief, Shape
from hullwright.problems.midship.tables import SEA

Zone = Literal["deck", "side", "bottom"]

BALLAST = "ballast"
AIR_PIPE_M = 0.76
INSERT_SHARE = 0.3
# With the deepest trough of any heading, this loads the double bottom at least as much as any one design wave does.
HEAVE_FACTOR = 1.15
TOES_MM = [0, 200, 350]
LONGITUDINALS = (
    "HP 120x8", "HP 140x8", "HP 160x9", "HP 180x9", "HP 200x10", "HP 220x10", "HP 220x11", "HP 240x11", "HP 260x11",
    "HP 280x11", "HP 300x11", "HP 320x12", "HP 340x12", "T 350x11+125x15", "T 350x11+150x18", "T 350x12+200x20",
    "T 400x11.5+150x15", "T 400x11.5+150x18", "T 400x13+250x22", "T 450x11.5+150x18", "T 450x11.5+150x22",
    "T 500x12+150x22", "T 500x12+200x22", "T 500x14+200x25", "T 550x12.5+200x22", "T 600x13+200x25",
    "T 650x14+200x25", "T 700x14.5+200x30", "T 800x16+250x30", "T 900x17+300x30",
)  # fmt: skip
SMALL_BARS = ("HP 80x6", "HP 100x7", "HP 100x8", "HP 120x7")
SMALL_M = 90  # below this length, plates and bars may be lighter and floors have no inserts
WALLS = ("side", "inner-side", "bulkhead", "stringer")
SPAN_OVER_DEPTH, DECK_SPAN_OVER_DEPTH = 22, 13  # the most, which keeps a search from putting thick plate on tiny bars
FRAME_SPAN_OVER_DEPTH = 35


class Plan(NamedTuple):
    """A layout with nothing left out. A key that does not apply to the type of ship is 0."""

    double_bottom_height_m: float
    double_side_width_m: float
    girders: int
    stringers: int
    bulkheads: int
    framing: str
    frame_spacing_m: float
    stiffener_spacing_mm: float
    hold_length_m: float
    deck_grade: str
    side_grade: str
    bottom_grade: str


def usual_spacing_mm(length_m: float) -> float:
    """Return the spacing of longitudinals that is usual at a length."""
    return min(10 * round(55 + 0.13 * length_m), 920)


def grid_step_m(reach_m: float, most_mm: float) -> float:
    """Return the widest spacing that divides a breadth evenly."""
    return reach_m / math.ceil(1000 * reach_m / most_mm - 1e-6)


def usual_grades(length_m: float) -> Row:
    """Return the usual high-tensile zones at a length."""
    grades = ("A", "A", "A") if length_m < 130 else ("AH32", "A", "AH32")
    grades = ("AH36", "AH32", "AH32") if length_m >= 200 else grades
    return dict(zip(("deck_grade", "side_grade", "bottom_grade"), grades, strict=True))


def need(holds: bool, key: str, cause: str) -> None:
    """Refuse a layout that cannot be drawn."""
    if not holds:
        raise CaseError(f"{key}: {cause}")


class Draft:
    """The tables of a case. Strakes are drawn with their stiffeners on the left unless they say otherwise.

    Longitudinals stand on one grid, `step_m` apart from the centreline to the inner side, or else to the shell. Put
    every girder, bulkhead and knuckle `on_grid`, and deck and bottom line up.
    """

    def __init__(
        self,
        brief: Brief,
        usual: Row,
        rules: Row,
        hogging_factor: float = 1,
        sagging_factor: float = 1,
        *,
        halves: int = 1,
    ) -> None:
        given = brief.layout.model_dump(exclude_none=True)
        for key in given:
            need(key in usual, f"layout.{key}", "does not apply to this type of ship; leave it out")
        self.brief, self.ship, self.layout = brief, brief.ship, usual | given
        self.rules = rules | brief.rules.model_dump(exclude_unset=True)
        self.design_waves = rule_set(self.rules["set"]).design_waves
        spacing = self.layout["frame_spacing_m"]
        bays = halves * round(self.layout["hold_length_m"] / spacing / halves)
        need(3 <= bays <= 40, "layout.hold_length_m", f"is {bays} frame spacings; give from 3 to 40")
        self.layout["hold_length_m"] = round(bays * spacing, 6)
        self.plan = Plan._make(self.layout.get(key, 0) for key in Plan._fields)
        inside = self.ship.breadth_m / 2 - self.plan.double_side_width_m
        self.step_m = grid_step_m(inside, self.plan.stiffener_spacing_mm)
        self.hogging_kNm, self.sagging_kNm = brief.still_water_kNm(hogging_factor, sagging_factor)
        lists = "points", "tanks", "conditions", "strakes", "frames", "bulkheads"
        self.lists: dict[str, list[Row]] = {key: [] for key in lists}
        self.small = self.ship.length_m < SMALL_M
        self.section: Row = {"frame_spacing_m": spacing, "max_profiles": 12}
        self.grillage: Row = {}
        self.region: Row = {}
        self.thickness_mm = round(0.06 * self.ship.length_m + 6)
        self.vary: dict[str, Row] = {
            "strakes.*.thickness_mm": {"min": 7, "max": round(0.1 * self.ship.length_m + 14), "step": 0.5},
            "strakes.*.profile": {"choices": self.profiles(spacing / SPAN_OVER_DEPTH)},
        }

    def profiles(self, least_depth_m: float) -> list[str]:
        """List the profiles that are at least so deep."""
        among = (*SMALL_BARS, *LONGITUDINALS[:16]) if self.small else LONGITUDINALS
        depths_mm = [round(dimensions(name)[0] + dimensions(name)[3]) for name in among]
        return [name for name, depth in zip(among, depths_mm, strict=True) if depth >= 1000 * least_depth_m]

    def on_grid(self, distance_m: float, least: int = 0) -> float:
        """Round a distance to a whole number of spacings."""
        return self.step_m * max(round(distance_m / self.step_m), least)

    def point(self, name: str, y_m: float, z_m: float) -> str:
        """Name a point, to a tenth of a millimetre."""
        self.lists["points"].append({"name": name, "at_m": [round(float(y_m), 4), round(float(z_m), 4)]})
        return name

    def strake(
        self, name: str, role: Role, ends: Sequence[str], zone: Zone, left: str | None, right: str | None, **more: Any
    ) -> None:
        """Add a strake, with longitudinals unless it is `framed`; `more` changes its keys, and None drops one."""
        row = {"name": name, "role": role, "between": list(ends), "thickness_mm": self.thickness_mm}
        at = {point["name"]: point["at_m"] for point in self.lists["points"]}
        start, end = (at[own] for own in ends)
        camber = math.dist(start, end) / abs(start[0] - end[0]) if role == "deck" else 1
        row |= {"grade": self.layout[f"{zone}_grade"], "spacing_mm": math.ceil(1000 * self.step_m * camber - 1e-6)}
        row |= {"profile": self.profiles(self.plan.frame_spacing_m / 10)[0], "left_space": left, "right_space": right}
        bare = dict.fromkeys(["spacing_mm", "profile", "end_stiffener"]) if self.framed(role) else {}
        self.lists["strakes"].append(row | more | bare)

    def framed(self, role: Role) -> bool:
        """Tell whether the layout stiffens a part with transverse frames."""
        return role != "coaming" and (
            self.plan.framing == "transverse" or (self.plan.framing == "mixed" and role in WALLS)
        )

    def ordinary_frames(self, name: str, strakes: Sequence[str], span_m: float, length_m: float) -> None:
        """Add rolled frames, as many to a frame spacing as keep to the layout's spacing of stiffeners."""
        spacing = grid_step_m(self.plan.frame_spacing_m, self.plan.stiffener_spacing_mm)
        choices = self.profiles(span_m / FRAME_SPAN_OVER_DEPTH) or self.profiles(0)[-1:]
        row: Row = {"name": name, "strake": strakes[0], "also_supports": list(strakes[1:]) or None}
        row |= {"spacing_m": round(spacing, 6), "span_m": round(span_m, 2), "length_m": round(length_m, 3)}
        self.lists["frames"].append(row | {"profile": choices[len(choices) // 4], "grade": self.plan.side_grade})
        self.vary[f"frames.{name}.profile"] = {"choices": choices}

    def bulkheads(self, share: float, **keys: Any) -> None:
        """Close the holds of a cargo region, which is the whole number of holds nearest to a share of the length."""
        holds = max(round(share * self.ship.length_m / self.plan.hold_length_m), 1)
        holds -= holds * self.plan.hold_length_m > 0.95 * self.ship.length_m and holds > 1
        self.region = {"length_m": round(holds * self.plan.hold_length_m, 3)}
        row = {"name": "transverse", "type": "plane", "grade": self.plan.side_grade}
        self.lists["bulkheads"].append(row | {"spacing_mm": round(1000 * self.step_m)} | keys)

    def frame(
        self, name: str, strake: str, span_m: float, height_m: float | None, *, sized: bool = True, **more: Any
    ) -> None:
        """Add a piece of a web frame. One that is `sized` may be 0.7 to 1.6 times as high; with no height, any."""
        more = {key: round(own, 3) if isinstance(own, float) else own for key, own in more.items()}
        row: Row = {"name": name, "strake": strake, "span_m": round(span_m, 2)}
        if others := more.get("also_supports"):
            more["also_supports"] = [other for other in others if other != strake] or None
        if height_m and sized:
            step = 50 if height_m < 1.5 else 100
            row["web_height_mm"] = height = step * max(round(1000 * height_m / step), 3)
            least, most = (step * round(share * height / step) for share in (0.7, 1.6))
            self.vary[f"frames.{name}.web_height_mm"] = {"min": least, "max": most, "step": step}
        elif height_m:
            row["web_height_mm"] = round(1000 * height_m)
        self.lists["frames"].append(row | {"grade": self.plan.side_grade} | more)

    def named(self, *starts: str) -> list[str]:
        """List the strakes whose names start so."""
        return [row["name"] for row in self.lists["strakes"] if row["name"].startswith(starts)]

    def tank(self, name: str, content: str, top_m: float, **more: Any) -> None:
        """Add a tank or a hold."""
        self.lists["tanks"].append({"name": name, "content": content, "top_m": round(top_m, 2)} | more)

    def ballast_tank(self, draught_share: float) -> None:
        """Add the ballast tanks, and a ballast draught if none is given. Only the CSR add the air pipe themselves."""
        self.tank(BALLAST, "ballast", self.ship.depth_m + AIR_PIPE_M * (not self.design_waves))
        if self.ship.ballast_draught_m is None:
            self.ship = self.ship.model_copy(
                update={"ballast_draught_m": round(draught_share * self.ship.draught_m, 2)}
            )

    def condition(self, name: str, draught_m: float, sense: str, *contents: str | Row, **more: Any) -> None:
        """Add a loading condition. A tank that is only named is full."""
        filled = [{"name": own} if isinstance(own, str) else own for own in contents]
        row = {"name": name, "draught_m": round(draught_m, 3), "sense": sense}
        self.lists["conditions"].append(row | {"contents": filled or None} | more)

    def in_ballast(self) -> None:
        """Add the condition of normal ballast."""
        self.condition("ballast", self.ship.ballast_draught_m or 0, "hogging", BALLAST)

    def bracket(self, *starts: str) -> None:
        """Let the longitudinals of some strakes have soft brackets in place of a heavier profile, if fatigue counts."""
        if self.design_waves and self.ship.length_m >= FATIGUE_FROM_M:
            toes = [toe for toe in TOES_MM if toe < 200 * self.plan.frame_spacing_m]
            for row in self.lists["strakes"]:
                if row["name"].startswith(starts) and row["profile"]:
                    row |= {"fatigue_toe_mm": 0}
                    self.vary[f"strakes.{row['name']}.fatigue_toe_mm"] = {"choices": toes}

    def girder_lines(self, first_m: float, last_m: float) -> list[float]:
        """Spread the layout's girders between two others, each in the place of a longitudinal."""
        spaces = round((last_m - first_m) / self.step_m)
        need(spaces >= 2 * (self.plan.girders + 1), "layout.girders", "leave no longitudinal between them; give fewer")
        return [
            first_m + (last_m - first_m) * at / spaces for at in np.linspace(0, spaces, self.plan.girders + 2).round()
        ]

    def double_bottom(self, girders_m: Sequence[float], above: Sequence[str], **inner: Any) -> tuple[str, str]:
        """Add girders at `girders_m`, and both skins between them, with the spaces `above`.

        Return the points at the foot and the head of the outermost girder.
        """
        height, feet, heads = self.plan.double_bottom_height_m, [], []
        for number, y in enumerate(girders_m):
            feet.append(self.point(f"foot-{number}", y, 0))
            heads.append(self.point(f"head-{number}", y, height))
        for number, ends in enumerate(pairwise(feet), 1):
            self.strake(f"bottom-{number}", "bottom", ends, "bottom", BALLAST, SEA)
        for number, (ends, space) in enumerate(zip(pairwise(heads), above, strict=True), 1):
            self.strake(f"inner-bottom-{number}", "inner-bottom", ends[::-1], "bottom", BALLAST, space, **inner)
        for number, ends in enumerate(zip(heads, feet, strict=True)):
            self.strake(f"girder-{number}", "girder", ends, "bottom", BALLAST, BALLAST)
        # Left free, the search would make one girder very thick and starve its neighbours.
        thickness = self.vary["strakes.*.thickness_mm"]
        self.vary["strakes.girder-*.thickness_mm"] = thickness | {"linked": True}
        self.vary[f"strakes.girder-{len(feet) - 1}.thickness_mm"] = thickness
        self.grillage = {"hold_length_m": self.plan.hold_length_m, "floor_thickness_mm": self.thickness_mm}
        self.grillage |= {"grade": self.plan.bottom_grade, "web_stiffener_spacing_mm": self.plan.stiffener_spacing_mm}
        self.vary["grillage.floor_thickness_mm"] = thickness
        if not self.small:
            self.grillage |= {"insert_share": INSERT_SHARE, "dynamic_factor": HEAVE_FACTOR}
            self.grillage |= dict.fromkeys(["floor_insert_mm", "girder_insert_mm"], self.thickness_mm + 6)
            self.vary["grillage.floor_insert_mm"] = thickness
            self.vary["grillage.girder_insert_mm"] = thickness | {"min": round(0.02 * min(self.ship.length_m, 300) + 8)}
        return feet[-1], heads[-1]

    def bilge_radius_m(self, usual_m: float, girder_m: float) -> float:
        """Return the radius near a usual one that starts on the grid, outboard of the outermost girder."""
        side = self.ship.breadth_m / 2
        return side - max(self.on_grid(side - max(usual_m, self.step_m)), girder_m + self.step_m)

    def bilge(self, foot: str, radius_m: float, top: str) -> None:
        """Carry the shell from the outermost girder round a bare bilge, with a longitudinal at each of its seams."""
        side = self.ship.breadth_m / 2
        start, end = self.point("bilge-start", side - radius_m, 0), self.point("bilge-end", side, radius_m)
        self.strake("bottom-outer", "bottom", (foot, start), "bottom", BALLAST, SEA, end_stiffener=True)
        bare = {"radius_m": round(radius_m, 4), "spacing_mm": None, "profile": None}
        self.strake("bilge", "bilge", (start, end), "bottom", BALLAST, SEA, **bare)
        self.strake("side-hopper", "side", (top, end), "bottom", SEA, BALLAST, side="right", end_stiffener=True)

    def levels(self, heights_m: Sequence[float], first: int = 0) -> list[tuple[str, str]]:
        """Name the points of the shell and of the inner side at some heights."""
        outer = self.ship.breadth_m / 2
        need(
            np.diff(heights_m).min(initial=1) >= 1,
            "layout.stringers",
            "lie under 1 m apart; give fewer, or a deeper ship",
        )
        return [
            (self.point(f"outer-{at}", outer, z), self.point(f"inner-{at}", outer - self.plan.double_side_width_m, z))
            for at, z in enumerate(heights_m, first)
        ]

    def tables(self) -> dict[str, Row]:
        """Return the tables that are not lists."""
        loads = self.brief.hull_girder.model_dump(exclude_unset=True)
        loads |= {"still_water_hogging_kNm": self.hogging_kNm, "still_water_sagging_kNm": self.sagging_kNm}
        hold = {"hold_length_m": self.plan.hold_length_m}
        stiffened = any(row["profile"] for row in self.lists["strakes"])
        return {
            "ship": self.ship.model_dump(exclude_none=True),
            "rules": self.rules,
            "section": self.section,
            "hull_girder": loads,
            **({"grillage": self.grillage} if self.grillage else {"rules": self.rules | hold}),
            "cargo_region": self.region,
            "vary": {key: own for key, own in self.vary.items() if stiffened or key != "strakes.*.profile"},
            "goal": {"minimise": ["mass_t_m"]},
        }

    def text(self, ship_type: str) -> str:
        """Write the case."""
        ship, shape = self.ship, {key: value for key, value in self.layout.items() if key in Shape.model_fields}
        name = ship_type.replace("-", " ").capitalize()
        title = f"{name}, {ship.length_m:g} × {ship.breadth_m:g} × {ship.depth_m:g} m"
        remarks = ["Laid out by hullwright synthesise. The loads and proportions are assumed: put in the ship's own."]
        kept = {"layout": {"type": ship_type, **shape, "drawn": shape}}
        return case_text("midship", title, remarks, self.lists, kept | self.tables())
