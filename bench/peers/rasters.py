"""Has GDAL write the benchmark's rasters into a folder, and times its own reading of the full one."""
import json
import sys
import time

import numpy as np
from osgeo import gdal

gdal.UseExceptions()
folder = sys.argv[1]
PACKED = ["TILED=YES", "COMPRESS=DEFLATE", "ZLEVEL=1", "BIGTIFF=YES"]


def write(name, side, kind, options, is_filled=True):
    dataset = gdal.GetDriverByName("GTiff").Create(f"{folder}/{name}", side, side, 1, kind, options)
    dataset.SetGeoTransform([0, 1, 0, side, 0, -1])
    dataset.SetProjection("EPSG:32633")
    for top in range(0, side if is_filled else 0, 256):
        rows, columns = np.ogrid[top : min(side, top + 256), :side]
        values = 1000 + 400 * np.sin(columns / 310).astype(np.float32) + 300 * np.cos(rows / 170).astype(np.float32)
        dataset.GetRasterBand(1).WriteArray(values, 0, top)


write("huge.tif", 30000, gdal.GDT_Int16, PACKED + ["PREDICTOR=2"])
gdal.Translate(f"{folder}/cropped.tif", f"{folder}/huge.tif", projWin=[14000, 15000, 15000, 14000], creationOptions=PACKED + ["PREDICTOR=2"])
write("full.tif", 5000, gdal.GDT_Float32, ["COMPRESS=LZW"])
write("too-large.tif", 100000, gdal.GDT_Byte, PACKED + ["SPARSE_OK=TRUE"], is_filled=False)

start = time.perf_counter()
gdal.Open(f"{folder}/full.tif").ReadAsArray()
print(json.dumps({"seconds": time.perf_counter() - start}))
