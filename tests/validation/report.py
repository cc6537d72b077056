"""Prints the tables of docs/validation.md, and redraws its pictures, from the tests' own cases.

tools/env python tests/validation/report.py docs/figures
"""

import argparse
import tempfile
from pathlib import Path

import numpy as np
import test_bores as bores
import test_conservation as conservation
import test_ends as ends
import test_graded_cells as graded
import test_moving_bed as moving_bed
import test_nthmp as nthmp
import test_reference_values as reference
import test_shores as shores
import test_steady_flow as steady
import test_swashes as swashes
import test_transects as transects
from analysis import orders
from matplotlib.figure import Figure

SCHEMES = ("fvcf", "momentum")
MODELS = {"msv": {"color": "#0072B2"}, "sv": {"color": "#D55E00", "dashes": (3, 2)}}
DATA = {"color": "#222222", "linestyle": "", "marker": ".", "markersize": 3}


def listed(values, form):
    return ", ".join(format(value, form) for value in np.atleast_1d(values))


def row(*cells):
    print("|", " | ".join(cells), "|")


def compare(name, measured, expected, form):
    row(name, listed(measured, form), listed(expected, form))


def ladder(name, errors):
    row(name, listed(errors, ".1e"), listed(orders(errors), ".1f"))


def paper_cases(folder, _):
    for (model, k), values in reference.OSCILLATORY.items():
        compare(f"{model}, k = {k}", reference.oscillatory(folder, model, k), values, ".4g")
    for (model, alpha), values in reference.UPLIFT.items():
        compare(f"{model}, α = {alpha}", reference.uplift(folder, model, alpha), values, ".5f")
        row("momentum", listed(reference.uplift(folder, model, alpha, scheme="momentum"), ".5f"))
    row("msv, α = 12, 350 cells", listed(reference.uplift(folder, "msv", 12, 350), ".5f"))
    for model, values in reference.TSUNAMI.items():
        compare(f"{model}, tsunami", reference.tsunami(folder, model)[0], values, ".2f")
    for flow, values in steady.DEPTHS.items():
        compare(f"{flow[0]}, u₀ = {flow[1]}", steady.depths(folder, *flow)[:2], values, ".6f")


def convergence(folder, _):
    ladder("ripples", reference.oscillatory_errors(folder))
    for model in MODELS:
        ladder(f"momentum, {model}", reference.spectral_errors(folder, model, (400, 800, 1600)))
        ladder(f"slide, {model}", moving_bed.slide_errors(folder, model))
    ladder("energy drift", conservation.energy_drifts(folder))
    ladder("graded cells", graded.graded_errors(folder))
    ladder("Thacker's bowl", shores.thacker_errors(folder))
    for name in swashes.CASES:
        ladder(name, swashes.depth_errors(folder, name))


def balances(folder, _):
    beds = [*conservation.WET_BEDS.values(), conservation.ISLANDS]
    row(
        "still water", listed([conservation.still_water(folder, "msv", bed) for bed in beds], ".0e")
    )
    for name in conservation.MOVING_BEDS:
        gaps = [conservation.budget_gap(folder, name, scheme) for scheme in SCHEMES]
        row(f"energy budget, {name}", listed(gaps, ".3%"))
    for name in conservation.MOVING_COASTS:
        row(f"energy budget, {name}", listed(conservation.coast_budget_gap(folder, name), ".3%"))
    row("energy on a beach", listed(np.ptp(conservation.flood_energy(folder)), ".3%"))
    row("reflection", listed([ends.reflection(folder, *wave) for wave in ends.LEAVING], ".3%"))
    row("Japan Trench", listed(transects.japan_travel_time(folder), ".0f"))


def bore_speeds(folder, _):
    for ratio in (1.1, 2, 10, 100):
        own, stoker = (bores.exact_speed(ratio, bores.LAWS[scheme]) for scheme in SCHEMES)
        speeds = np.array([bores.dam_break(folder, ratio, scheme)[0] for scheme in SCHEMES])
        row(str(ratio), listed([stoker, own, *speeds], ".4f"), listed(speeds / stoker - 1, ".2%"))
    row("at a wall", listed([bores.depths_at_a_wall(folder, s).mean() for s in SCHEMES], ".3f"))


def tsunami_energy(folder, _):
    row("gained, and made in the jump", listed(bores.tsunami_gain(folder, 24000), ".4f"))


def coasts(folder, _):
    for cells, size in ((4400, None), (1350, 5), (2700, 2.5), (5400, 1.25)):
        result, _ = transects.japan_tsunami(folder, cells=cells, shore_cell=size)
        row(f"Japan Trench, {cells} cells", f"{result['runup']:.2f}", str(result["steps"]))
    row("flood", listed(shores.flood_limit(folder), ".0f"))
    row("sheet", listed(shores.sheet_speed(folder).mean(), ".5f"))


def save(figure, path, title, x_label, y_label, corner="upper right"):
    figure.suptitle(title, fontsize=10)
    figure.supxlabel(x_label, fontsize=10)
    figure.supylabel(y_label, fontsize=10)
    figure.axes[-1].legend(frameon=False, loc=corner)
    figure.savefig(path, dpi=90)


def panels(count):
    figure = Figure(figsize=(9, 4.6), layout="constrained")
    return figure, figure.subplots(2, count // 2, sharex=True, sharey=True).flat


def draw_beach(path, title, results, profiles, limits):
    """The runs' surfaces against profiles, which are (x, eta) by time."""
    figure, axes = panels(len(profiles))
    for panel, (time, profile) in zip(axes, profiles.items()):
        for model, result in results.items():
            eta = result["eta"][list(result["time"]).index(time)]
            panel.plot(result["x"], eta, label=model, **MODELS[model])
        panel.fill_between(result["x"], -result["d"], -1, color="#E3D5B8", zorder=2)
        panel.plot(*profile, label="data", **DATA)
        panel.set_title(f"t = {time}", fontsize=10, loc="left")
        panel.axis(limits)
    save(figure, path, title, "x / d", "η / d")


def highest_runups(results):
    return [result["runup"] for result in results.values()]


def simple_beach(folder, pictures):
    results = {model: nthmp.analytic_beach(folder, model) for model in MODELS}
    compare("analytic run-up", highest_runups(results), nthmp.ANALYTIC_RUNUP, ".4f")
    for model, result in results.items():
        compare(f"peaks, {model}", result["gauges/eta"].max(axis=0), nthmp.ANALYTIC_PEAKS, ".5f")
    x, etas = nthmp.analytic_profiles()
    profiles = {t: (x[::3], eta[::3]) for t, eta in zip(nthmp.ANALYTIC_TIMES, etas) if t % 10 == 0}
    title = "H = 0.019. Data: analytic solution of Synolakis (1986)"
    draw_beach(pictures / "beach_analytic.png", title, results, profiles, (-3, 15, -0.04, 0.1))

    for height, name, limits in (
        (0.0185, "beach_laboratory.png", (-3, 15, -0.04, 0.1)),
        (0.3, "beach_breaking.png", (-10, 15, -0.1, 0.5)),
    ):
        _, times, runup = nthmp.LABORATORY[height]
        results = {model: nthmp.laboratory_beach(folder, model, height)[0] for model in MODELS}
        compare(f"run-up, H = {height}", highest_runups(results), runup, ".4f")
        profiles = {t: nthmp.laboratory_profile(height, t) for t in times[-4:]}
        title = f"H = {height}. Data: measured by Synolakis at Caltech"
        draw_beach(pictures / name, title, results, profiles, limits)


def composite_beach(folder, pictures):
    runs = {model: nthmp.composite_beach(folder, model) for model in MODELS}
    times, exact = nthmp.composite_analytic()
    for model, (_, eta) in runs.items():
        compare(f"composite, {model}", 1000 * eta.max(axis=0), 1000 * exact.max(axis=0), ".2f")
    figure, axes = panels(4)
    for panel, (k, name) in zip(axes, {0: "G5", 3: "G8", 5: "G10", 6: "wall"}.items()):
        for model, (t, eta) in runs.items():
            panel.plot(t, 1000 * eta[:, k], label=model, **MODELS[model])
        panel.plot(times, 1000 * exact[:, k], label="data", **DATA)
        panel.set_title(name, fontsize=10, loc="left")
        panel.set_xlim(270, 295)
    title = "Composite beach. Data: analytic solution after Kânoğlu and Synolakis (1998)"
    save(figure, pictures / "beach_composite.png", title, "t (s)", "η (mm)")


def report(about, *every):
    parts = {part.__name__: part for part in every}
    parser = argparse.ArgumentParser(description=about.splitlines()[0])
    parser.add_argument("pictures", type=Path, help="the folder for the pictures")
    parser.add_argument("--only", choices=parts, help="one part")
    arguments = parser.parse_args()
    arguments.pictures.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        for name in [arguments.only] if arguments.only else parts:
            parts[name](Path(folder), arguments.pictures)
            print(flush=True)


if __name__ == "__main__":
    tables = paper_cases, convergence, balances, bore_speeds, tsunami_energy, coasts
    report(__doc__, *tables, simple_beach, composite_beach)
