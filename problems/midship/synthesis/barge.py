"""A deck barge: one skin, with longitudinal bulkheads between its ballast tanks. All proportions are assumed."""

import math
from itertools import pairwise

import numpy as np

from hullwright.problems.midship.member_tables import Role
from hullwright.problems.midship.synthesis.brief import Brief
from hullwright.problems.midship.synthesis.draft import BALLAST, Draft, need, usual_grades, usual_spacing_mm
from hullwright.problems.midship.tables import SEA
from hullwright.units import GRAVITY_M_S2

WIDEST_TANK_M = 7.0
DEADWEIGHT_SHARE, LADEN_DECK_SHARE = 0.8, 0.5  # the deck is rated for all the cargo on half its area


def barge(brief: Brief) -> Draft:
    """Lay out a barge. With transverse framing its frames span between the bulkheads, and it has no web frames."""
    length, breadth, depth = brief.ship.length_m, brief.ship.breadth_m, brief.ship.depth_m
    spacing = min(usual_spacing_mm(length), 650)
    usual = {
        "bulkheads": min(2 * math.ceil(breadth / 2 / WIDEST_TANK_M) - 1, 9),
        "framing": "longitudinal",
        "frame_spacing_m": round(3 * spacing / 1000, 2),
        "stiffener_spacing_mm": spacing,
        "hold_length_m": length / max(round(length / 15), 4),
    }
    draft = Draft(brief, usual | usual_grades(length), {"set": "general"})
    plan, side, radius = draft.plan, breadth / 2, draft.step_m
    need(plan.bulkheads % 2 == 1, "layout.bulkheads", "leave none on the centreline; give an odd number")
    walls = [draft.on_grid(y) for y in np.linspace(0, side, (plan.bulkheads + 3) // 2)[:-1].tolist()]
    widths = np.diff([*walls, side])
    need(widths.min() > 2.5 * radius, "layout.bulkheads", "leave no room between them; give fewer")
    need(depth - radius >= 1, "ship.depth_m", "leaves under 1 m of side above the bilge; deepen it")

    # Each tank has a name of its own, so that every bulkhead is loaded from one side.
    tanks = [BALLAST, *(f"{BALLAST}-{number}" for number in range(2, len(walls) + 1))]
    draft.ballast_tank(0.4)
    for name in (*tanks[1:], "starboard"):
        draft.lists["tanks"].append(draft.lists["tanks"][0] | {"name": name})
    draft.condition("laden", brief.ship.draught_m, "sagging")
    draft.condition("laden-at-ends", brief.ship.draught_m, "hogging")
    for name, filled in (("odd", tanks[::2]), ("even", ["starboard", *tanks[1::2]])):
        draft.condition(f"{name}-tanks", draft.ship.ballast_draught_m or 0, "sagging", *filled)

    feet = [draft.point(f"foot-{at}", y, 0) for at, y in enumerate([*walls, side - radius])]
    heads = [draft.point(f"head-{at}", y, depth) for at, y in enumerate([*walls, side])]
    rating = DEADWEIGHT_SHARE * brief.displacement_t * GRAVITY_M_S2 / (LADEN_DECK_SHARE * length * breadth)
    for number, (tank, bottom, deck) in enumerate(zip(tanks, pairwise(feet), pairwise(heads), strict=True), 1):
        seam = {"end_stiffener": True} if tank is tanks[-1] else {}
        draft.strake(f"bottom-{number}", "bottom", bottom, "bottom", tank, SEA, **seam)
        draft.strake(f"deck-{number}", "deck", deck[::-1], "deck", tank, SEA, deck_load_kPa=5 * math.ceil(rating / 5))
        inboard = ["starboard", *tanks][number - 1]
        draft.strake(f"bulkhead-{number}", "bulkhead", (deck[0], bottom[0]), "side", tank, inboard)
    turn, bare = draft.point("bilge-end", side, radius), {"spacing_mm": None, "profile": None}
    draft.strake("bilge", "bilge", (feet[-1], turn), "bottom", tanks[-1], SEA, radius_m=round(radius, 4), **bare)
    draft.strake("side", "side", (heads[-1], turn), "deck", SEA, tanks[-1], side="right", end_stiffener=True)
    for skin in ("bottom", "deck"):
        draft.vary[f"strakes.{skin}-*.thickness_mm"] = draft.vary["strakes.*.thickness_mm"] | {"linked": True}

    widest, upright = float(widths.max()), depth * (len(walls) - 0.5)  # half of the centreline's is in this half
    parts: list[tuple[Role, list[str], float, float]] = [
        ("bottom", draft.named("bottom-", "bilge"), widest, side),
        ("deck", draft.named("deck-"), widest, side),
        ("side", ["side"], depth, depth),
        ("bulkhead", draft.named("bulkhead-"), depth, upright),
    ]
    for name, strakes, span, girth in parts:
        if draft.framed(name):
            draft.ordinary_frames(f"{name}-frame", strakes, span, girth)
        else:
            draft.frame(f"{name}-web", strakes[0], span, None, length_m=girth, also_supports=strakes)
    draft.bulkheads(0.85, spaces=[*tanks, "starboard"])
    return draft
