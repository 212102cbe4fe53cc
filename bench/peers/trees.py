"""Times a k-d tree, building included. Arguments: task, a file of each axis in turn, their number, and for pairs the radii."""
import json
import statistics
import sys
import time

import numpy as np

points = np.ascontiguousarray(np.fromfile(sys.argv[2]).reshape(int(sys.argv[3]), -1).T)


def pairs():
    from scipy.spatial import cKDTree

    tree = cKDTree(points)
    # Counting each ring apart is SciPy's faster way with many radii.
    rings = tree.count_neighbors(tree, np.array(sys.argv[4:], dtype=float), cumulative=False)
    return (np.cumsum(rings) - len(points)).tolist()


def nearest():
    from pykdtree.kdtree import KDTree

    return [KDTree(points).query(points, k=2)[0][:, 1].mean()]


seconds = []
for _ in range(3):
    start = time.perf_counter()
    values = {"pairs": pairs, "nearest": nearest}[sys.argv[1]]()
    seconds.append(time.perf_counter() - start)
print(json.dumps({"seconds": statistics.median(seconds), "values": values}))
