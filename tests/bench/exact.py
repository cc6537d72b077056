"""The solution of the benchmark's case in either model, by a method that neither code uses.

The flow is smooth and has not reached the walls, so Fourier series on a wider, periodic domain
give it to about 1e-8.
"""

from functools import cache

import numpy as np

from bench.measure import Samples

LENGTH = 8 * np.pi  # a whole number of ripples


def grid(points: int) -> Samples:
    return np.linspace(-LENGTH / 2, LENGTH / 2, points, endpoint=False, dtype=np.float64)


@cache
def final_surface(model: str, points: int = 2048, steps: int = 1000, finer: int = 512) -> Samples:
    x = grid(points)
    d = 1 + 0.1 * np.sin(6 * x)
    inertia = 1 + (0.6 * np.cos(6 * x)) ** 2 * (model == "msv")
    by_x = 2j * np.pi * np.fft.rfftfreq(points, LENGTH / points)

    def rates(state: Samples) -> Samples:
        eta, U = state
        u = U / inertia
        return np.fft.irfft(-by_x * np.fft.rfft([(eta + d) * u, eta + U * u / 2]))

    state, dt = np.array([0.2 / np.cosh(x) ** 2, 0 * x]), 2 / steps
    for _ in range(steps):
        k1 = rates(state)
        k2 = rates(state + dt / 2 * k1)
        k3 = rates(state + dt / 2 * k2)
        k4 = rates(state + dt * k3)
        state = state + dt / 6 * (k1 + 2 * k2 + 2 * k3 + k4)
    return finer * np.fft.irfft(np.fft.rfft(state[0]), finer * points)


def l1_error(eta: Samples, model: str) -> float:
    """The integral of |eta - exact| at t = 2, for values at the centres of cells on -10..10."""
    dx, exact = 20 / len(eta), final_surface(model)
    x = -10 + dx * (np.arange(len(eta)) + 0.5)
    return float(dx * np.abs(eta - np.interp(x, grid(len(exact)), exact)).sum())
