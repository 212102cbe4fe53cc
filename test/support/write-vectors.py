"""Has GDAL write random vector files and read them back: write-vectors.py FOLDER SEED COUNT.

Prints, as JSON, each file's name, how it was made, and the points, heights, marks or area that GDAL finds in it.
"""
import json
import math
import os
import random
import shutil
import sys
import zipfile

from osgeo import gdal, ogr, osr

gdal.UseExceptions()
ogr.UseExceptions()
gdal.PushErrorHandler("CPLQuietErrorHandler")
gdal.SetConfigOption("OGR_SQLITE_SYNCHRONOUS", "OFF")

FOLDER, SEED, COUNT = sys.argv[1], int(sys.argv[2]), int(sys.argv[3])
draw = random.Random(SEED)

# A kind's driver and ending.
KINDS = {
    "shapefile": ("ESRI Shapefile", "shp"),
    "zipped shapefile": ("ESRI Shapefile", "shp"),
    "GeoPackage": ("GPKG", "gpkg"),
    "open GeoPackage": ("GPKG", "gpkg"),
    "GeoJSON": ("GeoJSON", "geojson"),
    "GeoJSONSeq": ("GeoJSONSeq", "geojsonl"),
    "KML": ("KML", "kml"),
    "LIBKML": ("LIBKML", "kml"),
    "KMZ": ("LIBKML", "kmz"),
    "GPX": ("GPX", "gpx"),
    "CSV with WKT": ("CSV", "csv"),
    "CSV with x and y": ("CSV", "csv"),
    "xlsx": ("XLSX", "xlsx"),
}
IN_DEGREES = {"GeoJSONSeq", "KML", "LIBKML", "KMZ", "GPX"}
OF_SINGLE_POINTS = {"GPX", "CSV with x and y", "xlsx"}
WITHOUT_MEASURES = {"GPX", "CSV with x and y"}
WITH_CURVES = {"GeoPackage", "CSV with WKT"}
# A system, with the corner and side of a plot in it.
GEOGRAPHIC = [("EPSG:4326", 15.0, 47.0, 0.02), ("EPSG:4326", -70.7, -33.5, 0.02)]
SYSTEMS = GEOGRAPHIC + [
    ("EPSG:4269", -100.0, 40.0, 0.02),
    ("EPSG:32633", 500000, 5000000, 1000),
    ("EPSG:27700", 433000, 288000, 1000),
    ("EPSG:2263", 990000, 200000, 3000),
    ("ESRI:102003", -340000, 280000, 1000),
    (None, 0, 0, 100),
]
WORDS = {
    "UTF-8": ["oak", "Ésche", "松", "бук", 'a "big", old one', "R&D <1>"],
    "ISO-8859-1": ["oak", "Ésche", "frêne"],
    "CP1250": ["dub", "jeřáb", "świerk"],
    "CP1251": ["дуб", "бук", "ясень"],
    "CP932": ["松", "杉", "ブナ"],
}
FIRST_IDS = [1, 2**40, 2**53, 2**62, -(2**59)]
# GDAL keeps no longer whole numbers in these.
ID_BITS = {"GPX": 31, "xlsx": 53}
FIELDS = {"ident": ogr.OFTInteger64, "stems": ogr.OFTInteger, "girth": ogr.OFTReal, "species": ogr.OFTString}


def values_of(case):
    values = {
        "ident": case["firstId"] + draw.randrange(40),
        "stems": draw.randrange(-5, 100),
        "girth": round(draw.uniform(-10, 500), draw.choice([1, 3, 9])),
        "species": draw.choice(WORDS[case["encoding"]]),
    }
    return {name: value for name, value in values.items() if not (case["hasNulls"] and draw.random() < 0.2)}


def wkt_of(case, index):
    _, left, bottom, side = case["system"]

    def place(u, v):
        # In a shapefile, GDAL loses the holes of a polygon that is not level.
        extra = [draw.uniform(0, 50) if "POINT" in case["shape"] else 25 for _ in case["extra"]]
        return " ".join(map(repr, [left + side * u, bottom + side * v] + extra))

    def ring(u, radius):
        corners = draw.randrange(5, 9)
        turns = [2 * math.pi * k / corners for k in range(corners)]
        places = [place(u + radius * math.cos(turn), 0.5 + radius * math.sin(turn)) for turn in turns]
        return f"({','.join(places + places[:1])})"

    def polygon(u):
        return f"({','.join([ring(u, draw.uniform(0.3, 0.45))] + [ring(u, 0.1)] * draw.randrange(2))})"

    def point():
        return f"({place(draw.random(), draw.random())})"

    first, last = place(index, 0), place(index + 0.5, 0)
    bodies = {
        "POINT": point,
        "MULTIPOINT": lambda: f"({','.join(point() for _ in range(draw.randrange(1, 4)))})",
        "POLYGON": lambda: polygon(index),
        "MULTIPOLYGON": lambda: f"({polygon(2 * index)},{polygon(2 * index + 1)})",
        "CURVEPOLYGON": lambda: f"(CIRCULARSTRING {case['extra']}({first},{last},{first}))",
    }
    return f"{case['shape']} {case['extra']} {bodies[case['shape']]()}"


def draw_case():
    kind = draw.choice(list(KINDS))
    shapes = ["POINT", "POINT", "MULTIPOINT", "POLYGON", "MULTIPOLYGON"] + ["CURVEPOLYGON"] * (kind in WITH_CURVES)
    return {
        "kind": kind,
        "shape": "POINT" if kind in OF_SINGLE_POINTS else draw.choice(shapes),
        "extra": draw.choice(["", "", "Z"] + ["M", "ZM"] * (kind not in WITHOUT_MEASURES)),
        "system": draw.choice(GEOGRAPHIC if kind in IN_DEGREES else SYSTEMS),
        "encoding": draw.choice(list(WORDS)) if "shapefile" in kind else "UTF-8",
        "firstId": draw.choice([first for first in FIRST_IDS if abs(first) < 2 ** ID_BITS.get(kind, 63)]),
        "hasNulls": draw.random() < 0.5,
    }


def layer_options(case):
    kind = case["kind"]
    if "shapefile" in kind:
        return [f"ENCODING={case['encoding']}", f"RESIZE={draw.choice(['YES', 'NO'])}"]
    if "GeoPackage" in kind:
        return [f"SPATIAL_INDEX={draw.choice(['YES', 'NO'])}", f"GEOMETRY_NAME={draw.choice(['geom', 'Shape'])}"]
    if kind == "GeoJSONSeq":
        return [f"RS={draw.choice(['YES', 'NO'])}"]
    if "CSV" in kind:
        return [
            f"GEOMETRY={'AS_WKT' if 'WKT' in kind else 'AS_XY'}",
            f"SEPARATOR={draw.choice(['COMMA', 'SEMICOLON', 'TAB'])}",
            f"STRING_QUOTING={draw.choice(['IF_NEEDED', 'IF_AMBIGUOUS', 'ALWAYS'])}",
            f"LINEFORMAT={draw.choice(['CRLF', 'LF'])}",
            f"WRITE_BOM={draw.choice(['YES', 'NO'])}",
        ]
    return []


def system_of(name):
    if name is None:
        return None
    system = osr.SpatialReference()
    system.SetFromUserInput(name)
    system.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return system


def add_features(layer, case, indices):
    for index in indices:
        feature = ogr.Feature(layer.GetLayerDefn())
        for name, value in values_of(case).items():
            feature.SetField(name, value)
        geometry = ogr.CreateGeometryFromWkt(wkt_of(case, index))
        may_lack_place = case["hasNulls"] and "POINT" in case["shape"] and case["kind"] != "GPX" and index > 3
        if not (may_lack_place and draw.random() < 0.1):
            if case["kind"] == "xlsx":
                feature["x"], feature["y"] = geometry.GetX(), geometry.GetY()
            else:
                feature.SetGeometry(geometry)
        layer.CreateFeature(feature)


def write(case, stem):
    """Returns the path of the file."""
    kind = case["kind"]
    driver, ending = KINDS[kind]
    path = f"{stem}.{ending}"
    is_open = kind == "open GeoPackage"
    written = f"{stem}-open.{ending}" if is_open else path
    source = ogr.GetDriverByName(driver).CreateDataSource(written, ["GPX_USE_EXTENSIONS=YES"] * (kind == "GPX"))
    shape = ogr.wkbNone if kind == "xlsx" else ogr.CreateGeometryFromWkt(wkt_of(case, 0)).GetGeometryType()
    layer = source.CreateLayer("plot", system_of(case["system"][0]), shape, layer_options(case))
    for name, field in {**({"x": ogr.OFTReal, "y": ogr.OFTReal} if kind == "xlsx" else {}), **FIELDS}.items():
        layer.CreateField(ogr.FieldDefn(name, field))
    count = draw.randrange(8, 30) if "POINT" in case["shape"] else draw.randrange(2, 4)
    saved = draw.randrange(1, count) if is_open else count
    add_features(layer, case, range(saved))
    if is_open:
        layer = source = None
        gdal.SetConfigOption("OGR_SQLITE_JOURNAL", "WAL")
        source = ogr.Open(written, update=1)
        gdal.SetConfigOption("OGR_SQLITE_JOURNAL", None)
        layer = source.GetLayer(0)
        add_features(layer, case, range(saved, count))
        if draw.random() < 0.5 and count > 5:
            layer.DeleteFeature(1)
        layer.SyncToDisk()
        for side in ["", "-wal"]:
            shutil.copy(written + side, path + side)
    layer = source = None
    if kind == "zipped shapefile":
        with zipfile.ZipFile(f"{stem}.zip", "w", zipfile.ZIP_DEFLATED) as archive:
            for side in ["shp", "shx", "dbf", "prj", "cpg"]:
                if os.path.exists(f"{stem}.{side}"):
                    archive.write(f"{stem}.{side}", f"plot.{side}")
        return f"{stem}.zip"
    return path


def read_back(case, path):
    kind = case["kind"]
    if kind == "open GeoPackage":
        # Opening it moves the log into the file.
        for side in ["", "-wal"]:
            shutil.copy(path + side, f"{path}-copy.gpkg{side}")
        path = f"{path}-copy.gpkg"
    driver = "LIBKML" if kind == "KML" else KINDS[kind][0]
    source = gdal.OpenEx(f"/vsizip/{path}" if path.endswith(".zip") else path, gdal.OF_VECTOR, [driver])
    layer = source.GetLayer(0)
    if "POLYGON" in case["shape"]:
        return {"area": sum(feature.GetGeometryRef().GetArea() for feature in layer)}
    names = [("ogr_" if kind == "GPX" else "") + name for name in FIELDS]
    names = [name for name in names if layer.GetLayerDefn().GetFieldIndex(name) >= 0]
    points, heights, marks = [], [], {name: [] for name in names}
    for feature in layer:
        geometry = feature.GetGeometryRef()
        if kind in ["xlsx", "CSV with x and y"]:
            places = [[float(feature["x"]), float(feature["y"])]] if feature["x"] not in [None, ""] else []
        else:
            parts = [] if geometry is None else list(geometry) if geometry.GetGeometryCount() else [geometry]
            places = [[part.GetX(), part.GetY()] for part in parts if not part.IsEmpty()]
            heights += [part.GetZ() for part in parts if not part.IsEmpty() and part.Is3D()]
        points += places
        for name in names:
            marks[name] += [None if feature[name] in [None, ""] else str(feature[name])] * len(places)
    return {"points": points, "heights": heights, "marks": marks}


def written_case(number):
    case = draw_case()
    path = write(case, os.path.join(FOLDER, str(number)))
    return {"path": path, "case": case, **read_back(case, path)}


json.dump([written_case(number) for number in range(COUNT)], sys.stdout)
