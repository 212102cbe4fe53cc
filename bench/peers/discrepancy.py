"""Times scipy.stats.qmc.discrepancy on a file of doubles. Arguments: file, dimensions, method."""
import json
import statistics
import sys
import time

import numpy as np
from scipy.stats import qmc

points = np.fromfile(sys.argv[1]).reshape(-1, int(sys.argv[2]))
seconds = []
while (len(seconds) < 3 and sum(seconds) < 5) or sum(seconds) < 0.5:
    start = time.perf_counter()
    value = qmc.discrepancy(points, method=sys.argv[3], workers=1)
    seconds.append(time.perf_counter() - start)
squared = value**2 if sys.argv[3] == "L2-star" else value
print(json.dumps({"seconds": statistics.median(seconds), "value": squared}))
