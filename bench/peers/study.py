"""The study of bench/studies.ts, scripted with NumPy and SciPy. Argument: replicates."""
import json
import sys
import time

import numpy as np
from scipy.stats import qmc

N, PARENTS, RADIUS, SIMULATIONS = 100, 20, 0.2, 99
METHODS = ["L2-star", "CD", "WD"]
replicates = int(sys.argv[1])
rng = np.random.default_rng(1)


def clustered():
    angle = rng.uniform(0, 2 * np.pi, N)
    offsets = RADIUS * np.sqrt(rng.random(N))[:, None] * np.column_stack([np.cos(angle), np.sin(angle)])
    return (rng.random((PARENTS, 2))[rng.integers(PARENTS, size=N)] + offsets) % 1


def discrepancies(points):
    return [qmc.discrepancy(points, method=method, workers=1) for method in METHODS]


start = time.perf_counter()
rejections = np.zeros(len(METHODS))
for _ in range(replicates):
    observed = discrepancies(clustered())
    null = np.array([discrepancies(points) for points in rng.random((SIMULATIONS, N, 2))])
    smaller_tail = 1 + np.minimum((null >= observed).sum(0), (null <= observed).sum(0))
    rejections += 2 * smaller_tail / (SIMULATIONS + 1) <= 0.05
print(json.dumps({"seconds": time.perf_counter() - start, "rates": list(rejections / replicates)}))
