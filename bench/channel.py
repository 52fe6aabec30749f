"""The equation benchmarks' peers, in NumPy and SciPy. Prints one line of JSON with median seconds.

step:    a Crank-Nicolson step of the compact scheme on the channel problem, in mode space, with gttrs on stored factors
poisson: one Poisson solve by rfft, gtsv and irfft
"""

import json
import sys
import time

import numpy as np
from scipy import fft
from scipy.linalg import lapack

cells = int(sys.argv[1])
h = 2 * np.pi / cells
x = np.arange(cells + 1) * h
y = np.arange(cells) * h
squared = np.arange(cells // 2 + 1.0)[:, None] ** 2


def median_seconds(work):
    times = []
    for _ in range(15):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return float(np.median(times))


def to_modes(field):
    """[real or imaginary part][mode][node], so that all modes form one long system with two right-hand sides."""
    modes = fft.rfft(field, axis=1).T
    return np.ascontiguousarray([modes.real, modes.imag])


def to_nodes(modes):
    return fft.irfft((modes[0] + 1j * modes[1]).T, cells, axis=1)


def apply(bands, field):
    result = bands[0] * field[..., :-2]
    result += bands[1] * field[..., 1:-1]
    result += bands[2] * field[..., 2:]
    return result


def joined(bands):
    lower, diagonal, upper = (np.array(np.broadcast_to(band, (len(squared), cells - 1))) for band in bands)
    lower[:, 0] = upper[:, -1] = 0
    return lower.ravel()[1:], diagonal.ravel(), upper.ravel()[:-1]


def channel_step():
    tau = 1e-3
    theta = 1 + np.cos(x) ** 2
    slope = -np.sin(2 * x) / theta * h
    below, centre, above = slope[:-2], slope[1:-1], slope[2:]
    weights = [
        6 - 5 * centre + 2 * above - centre * above,
        60 + 16 * (above - below) - 4 * below * above,
        6 + 5 * centre - 2 * below - centre * below,
    ]
    outer = [-sum(w * (1 + (i + side) * b) for i, w, b in zip((-1, 0, 1), weights, (below, centre, above))) for side in (-0.5, 0.5)]
    neighbours = [theta[:-2], theta[1:-1], theta[2:]]
    mass = [w * theta[1:-1] / other for w, other in zip(weights, neighbours)]
    stiffness = [theta[1:-1] * (s / h**2 + squared * w) for s, w in zip((outer[0], -sum(outer), outer[1]), weights)]
    factors = lapack.dgttrf(*joined([m + tau / 2 * s for m, s in zip(mass, stiffness)]))[:5]
    explicit = [m - tau / 2 * s for m, s in zip(mass, stiffness)]

    along = np.exp(np.sin(y))
    shape = np.outer(np.sin(x), along)
    spread = np.outer(-np.sin(2 * x) * np.cos(x) - theta * np.sin(x), along)
    spread += np.outer(theta * np.sin(x), (np.cos(y) ** 2 - np.sin(y)) * along)
    sine_load, cosine_load = (tau / 2 * apply(mass, to_modes(-part)) for part in (shape, spread))
    u = to_modes(shape)
    now = 0.0

    def step():
        nonlocal now
        right = apply(explicit, u)
        right += (np.sin(now) + np.sin(now + tau)) * sine_load
        right += (np.cos(now) + np.cos(now + tau)) * cosine_load
        solution, _ = lapack.dgttrs(*factors, right.reshape(2, -1).T, overwrite_b=True)
        u[..., 1:-1] = solution.T.reshape(right.shape)
        now += tau

    for _ in range(3):
        step()
    assert abs(to_nodes(u) - np.cos(now) * shape).max() < 1e-6
    return median_seconds(step)


def poisson():
    source = 2 * np.outer(np.sin(x), np.sin(y + 1))
    mass = (1 / 12, 10 / 12, 1 / 12)
    bands = joined([k / h**2 + squared * m for k, m in zip((-1, 2, -1), mass)])

    def solve():
        modes = to_modes(source)
        right = apply(mass, modes)
        modes[..., 1:-1] = lapack.dgtsv(*bands, right.reshape(2, -1).T, overwrite_b=True)[3].T.reshape(right.shape)
        modes[..., [0, -1]] = 0
        return to_nodes(modes)

    assert abs(solve() - source / 2).max() < 1e-6
    return median_seconds(solve)


print(json.dumps({"step": channel_step(), "poisson": poisson()}))
