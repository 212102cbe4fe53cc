"""Writes every projected EPSG system in several dialects, with a place in it and where PROJ puts that in WGS 84.

Usage: list-systems.py FILE SEED
"""
import json
import math
import multiprocessing
import random
import sys

from osgeo import gdal, osr

gdal.UseExceptions()
osr.UseExceptions()
# GDAL would put its successor in the place of a withdrawn code, which PROJ does not.
gdal.SetConfigOption("OSR_USE_NON_DEPRECATED", "NO")
gdal.PushErrorHandler("CPLQuietErrorHandler")

DIALECTS = {
    "ESRI WKT": lambda system: system.ExportToWkt(["FORMAT=WKT1_ESRI"]),
    "WKT 1": lambda system: system.ExportToWkt(["FORMAT=WKT1"]),
    "WKT 2": lambda system: system.ExportToWkt(["FORMAT=WKT2_2018"]),
    "PROJJSON": lambda system: system.ExportToPROJJSON(),
}


def system_of(code):
    system = osr.SpatialReference()
    system.ImportFromEPSG(code)
    system.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return system


def entry_of(listed):
    code, west, south, east, north = listed
    system, world = system_of(code), system_of(4326)
    draws = random.Random(f"{sys.argv[2]} {code}")
    longitude = (west + (east - west + 360 * (east < west)) * draws.uniform(0.2, 0.8) + 180) % 360 - 180
    latitude = south + (north - south) * draws.uniform(0.2, 0.8)
    entry = {"code": code, "texts": {"code": f"EPSG:{code}"}}
    for name, export in DIALECTS.items():
        try:
            entry["texts"][name] = export(system)
        except RuntimeError:
            pass  # The dialect cannot express the system.
    try:
        forward = osr.CoordinateTransformation(system, world)
        base = system.CloneGeogCS()
        base.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
        meridian, unit = float(base.GetAttrValue("PRIMEM", 1)), math.degrees(base.GetAngularUnits())
        place = osr.CoordinateTransformation(base, system).TransformPoint((longitude - meridian) / unit, latitude / unit)[:2]
        degrees = forward.TransformPoint(*place)[:2]
        if all(map(math.isfinite, place + degrees)):
            entry.update(place=place, degrees=degrees)
    except (RuntimeError, TypeError, AttributeError):
        pass  # PROJ does not compute the projection.
    return entry


def listed_systems():
    return [
        (int(each.code), each.west_lon_degree, each.south_lat_degree, each.east_lon_degree, each.north_lat_degree)
        for each in osr.GetCRSInfoListFromDatabase("EPSG")
        if each.type == osr.OSR_CRS_TYPE_PROJECTED and each.bbox_valid
    ]


if __name__ == "__main__":
    # A forked process would share the connection to PROJ's database.
    with multiprocessing.get_context("spawn").Pool() as pool, open(sys.argv[1], "w") as file:
        json.dump(pool.map(entry_of, listed_systems(), 100), file)
