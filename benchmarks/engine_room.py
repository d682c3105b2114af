"""The stern's shell model: the README's search beside release 0.1's, and one solve beside CalculiX."""

import json
import shutil
import tempfile
from pathlib import Path

import numpy as np
from timing import HULLWRIGHT, Row, Skipped, least_time, process_cost, released

import hullwright
from hullwright.disciplines.stern import response

CASE = "engine-room-700k"
FEWEST, MASS_RANGE, REFINED_WITHIN, MOST_MB = 15, 0.1, 0.05, 1500


def front():
    """Run the README's first command, report included, on both releases; then check the front on a finer mesh."""
    with tempfile.TemporaryDirectory() as folder:
        ours = process_cost([*HULLWRIGHT, "pareto", CASE, "--out", "new"], folder)
        with released() as environment:
            theirs = process_cost([*HULLWRIGHT, "pareto", CASE, "--out", "old"], folder, environment)
        points = json.loads(Path(folder, "new", "result.json").read_text(encoding="utf-8"))["front"]
    masses, (errors, held) = [point["values"]["mass_t"] for point in points], zip(*map(refined, points), strict=True)
    spread = max(masses) / min(masses) - 1
    sound = len(points) >= FEWEST and spread >= MASS_RANGE and max(errors) <= REFINED_WITHIN and all(held)
    note = (
        f"{len(points)} designs over {spread:.1%} in mass; at shell.refine = 2 the load difference moves by at most "
        f"{max(errors):.1%}, and {sum(held)} hold their offsets"
    )
    ratio = theirs.cpu_s / ours.cpu_s if sound and ours.peak_mb < MOST_MB else 0
    own = f"{ours.cpu_s:.0f} s, {ours.peak_mb:.0f} MB"
    return [Row("the README's front", own, f"release 0.1, with no shell, {theirs.cpu_s:.0f} s", ratio, 0.5, note)]


def refined(point):
    """Return by what share a finer mesh moves the load difference, and whether the design's offsets pass on it."""
    values, fine = point["values"], point["design"] | {"shell.refine": 2}
    names = [bearing.name for bearing in hullwright.build_model(CASE).case.bearings]
    fixed = {f"bearings.{name}.offset_mm": own for name, own in zip(names, values["offsets_mm"], strict=True)}
    fixed |= {"stern_tube.solve_bore_slope": False, "stern_tube.bore_slope_mrad": values["bore_slope_mrad"]}
    solved = hullwright.check(CASE, overrides=fine).values["load_difference_kN"]
    installed = hullwright.check(CASE, overrides=fine | fixed | {"alignment": {"solve": "none", "min_margin_mm": 0}})
    shaft = [check for check in installed.checks if check.id.startswith(("bearing-", "gear-", "shaft-", "relative"))]
    return abs(solved / values["load_difference_kN"] - 1), all(check.holds for check in shaft)


def shell():
    """Mesh, assemble, factorise and solve every load case; CalculiX is given the same mesh, ready made."""
    if not shutil.which("ccx"):
        raise Skipped("CalculiX's ccx is not on PATH")
    model = hullwright.build_model(CASE)

    def solve():
        response._last.clear()
        return model.case.shells(model.written)["stern"]

    ours, solved = least_time(solve)
    with tempfile.TemporaryDirectory() as folder:
        deck = hullwright.export(CASE, Path(folder, "stern.inp"))
        theirs = process_cost(["ccx", deck.stem], folder).cpu_s
        steps = deck.with_suffix(".dat").read_text().split("displacements")[1:]
    rises = 1000 * np.array([[float(line.split()[3]) for line in step.strip().splitlines()[2:]] for step in steps])
    own = 1000 * solved.movements[solved.sets["seats"], 2].T
    apart = (np.abs(own - rises).max(axis=1) / np.abs(rises).max(axis=1))[: solved.loads.index("design")].max()
    work = f"one shell solve with {len(solved.loads)} load cases"
    return [Row(work, f"{ours:.2f} s", f"CalculiX {theirs:.0f} s", theirs / ours, 5, f"seats {apart:.1%} apart")]
