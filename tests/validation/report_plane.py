"""Prints the tables of docs/validation_2d.md, and redraws its pictures.

tools/env python tests/validation/report_plane.py docs/figures
"""

import numpy as np
import test_conical_island as cone
import test_plane_exact as exact
import test_plane_symmetry as symmetry
import test_ripple_angle as ripples
from analysis import drift
from matplotlib.figure import Figure
from report import DATA, MODELS, ladder, listed, report, row, save
from report_oceans import panels


def largest_gap(one, other):
    return np.nanmax([np.abs(one[name] - other[name]) for name in ("eta", "u")])


def balances(folder, _):
    beds = symmetry.ROUGH_BEDS.values()
    still = [symmetry.still_water(folder, model, bed) for model in MODELS for bed in beds]
    row("still water", listed(still, ".0e"))
    row("mass", listed([drift(symmetry.sloshing(folder, b)["series/mass"]) for b in beds], ".0e"))
    gaps = [symmetry.budget_gap(folder, name, m) for name in symmetry.MOVING_BEDS for m in MODELS]
    row("energy less work", listed(gaps, ".2%"))


def symmetries(folder, _):
    for name, flow in symmetry.FLOWS.items():
        upright, *placed = (symmetry.run_placed(folder, flow, *p) for p in [(), *symmetry.PLACINGS])
        row(
            f"{name}, mirrored and turned", listed([largest_gap(upright, p) for p in placed], ".0e")
        )
    for name, flow in symmetry.LINES.items():
        line, along_x, along_y = symmetry.along_a_line(folder, flow)
        gaps = [along_x["eta"][:, 1] - line["eta"], along_x["eta"] - along_y["eta"].swapaxes(1, 2)]
        row(f"{name}, against a line and along y", listed([np.abs(g).max() for g in gaps], ".0e"))


def exact_solutions(folder, _):
    ladder("ripples at an angle", exact.oblique_ripple_errors(folder, [128, 256, 512]))
    for name in exact.SURFACES:
        ladder(f"Thacker, {name}", exact.paraboloid_errors(folder, name, [100, 200, 400]))
    row("ring", f"{exact.anisotropy(folder):.3%}")
    row("reflection", listed([exact.reflection(folder, angle) for angle in (0, 45)], ".3g"))


def island_row(name, heights):
    row(name, *(f"{100 * height:.2f}" for height in heights.values()))


def draw_gauges(axes, case, results):
    """The laboratory's clock is set by the crest at the first gauge."""
    t, _, measured = cone.measured_records(case)
    times, eta = results["msv"]["gauges/time"], results["msv"]["gauges/eta"]
    t = t - t[measured[0].argmax()] + times[eta[:, 0].argmax()]
    for k, panel in enumerate(axes):
        panel.plot(t[::2], 100 * measured[k, ::2], label="data", **DATA)
        for model, result in results.items():
            eta = 100 * result["gauges/eta"][:, k]
            panel.plot(result["gauges/time"], eta, label=model, **MODELS[model])
        panel.set_title(f"{case}, gauge {cone.GAUGES[k]}", fontsize=10, loc="left")
        panel.set_xlim(0, times[-1])


def draw_runup(panel, case, results):
    angles = np.arange(0, 181, 5)
    for model, result in results.items():
        panel.plot(
            angles, 100 * np.array(cone.runups(result, angles)), label=model, **MODELS[model]
        )
    sets = {"Briggs": (cone.measured_runups, "."), "Liu": (cone.second_runups, "+")}
    for name, (read, marker) in sets.items():
        angles, heights = read(case)
        panel.plot(angles, 100 * heights, label=name, **DATA | {"marker": marker, "markersize": 5})
    panel.set_title(f"Case {case}", fontsize=10, loc="left")
    panel.set(xticks=range(0, 181, 45), ylim=(0, 1.7 * panel.get_ylim()[1]))


def island(folder, pictures):
    gauges = Figure(figsize=(9, 4.2), layout="constrained")
    shore, shores = panels(2)
    rows = gauges.subplots(2, 4, sharex=True, sharey="row")
    for case, axes, panel in zip(cone.STARTS, rows, shores):
        results = {model: cone.island(folder, case, model) for model in MODELS}
        island_row(f"{case}, measured", cone.measured_heights(case))
        for model, result in results.items():
            island_row(f"{case}, {model}", cone.heights(result))
        draw_gauges(axes, case, results)
        draw_runup(panel, case, results)
    title = "The conical island. Data: measured by Briggs and others (1995)"
    save(gauges, pictures / "island_gauges.png", title, "t (s)", "η (cm)", corner="upper left")
    title = "Run-up round the island. Data: Briggs and others (1995), Liu and others (1995)"
    save(shore, pictures / "island_runup.png", title, "degrees from the front", "run-up (cm)")


def fine_island(folder, _):
    for case in cone.STARTS:
        island_row(f"{case}, 2.5 cm", cone.heights(cone.island(folder, case, "msv", 0.025)))


def ripple_angle(folder, pictures):
    figure, (panel,) = panels(1)
    every = np.linspace(0, 90, 91)
    for model, style in MODELS.items():
        angles, speeds = ripples.speeds(folder, model)
        error = np.abs(speeds / ripples.homogenised_speed(model, angles) - 1).max()
        row(model, listed(speeds, ".4f"), f"{error:.3%}")
        panel.plot(every, ripples.homogenised_speed(model, every), label=model, **style)
        panel.plot(angles, speeds, "o", color=style["color"], markersize=5)
    panel.set_xticks(range(0, 91, 15))
    title = "A long wave over ripples: the runs (dots) and the homogenised speed (lines)"
    labels = "θ (degrees): 0 is across the crests, and 90 along them", "speed / √(g ⟨d⟩)"
    save(figure, pictures / "ripple_angle.png", title, *labels, corner="lower right")


if __name__ == "__main__":
    report(__doc__, balances, symmetries, exact_solutions, island, fine_island, ripple_angle)
