"""Has GDAL write rasters and masks at random, and records what GDAL then reads from each.

Usage: write-rasters.py FOLDER SEED COUNT
"""
import json
import os
import random
import sys

import numpy as np
from osgeo import gdal, gdal_array, osr

gdal.UseExceptions()
osr.UseExceptions()
np.seterr(invalid="ignore")
gdal.PushErrorHandler("CPLQuietErrorHandler")
folder, seed, count = sys.argv[1], int(sys.argv[2]), int(sys.argv[3])
random.seed(seed)
numbers = np.random.default_rng(seed)

# Each with a longitude and latitude where it is used.
SYSTEMS = [
    (None, 0, 0),
    ("EPSG:32633", 15, 48),
    ("EPSG:27700", -1.5, 52.5),
    ("EPSG:2056", 8, 47),
    ("EPSG:28992", 5, 52),
    ("EPSG:2263", -74, 40.7),
    ("EPSG:27572", 2, 47),
    ("EPSG:5514", 15, 50),
    ("EPSG:2053", 29, -26),
    ("EPSG:3035", 10, 52),
    ("EPSG:3031", 60, -75),
    ("EPSG:3857", 20, 60),
    ("EPSG:31370", 4.5, 50.6),
    ("EPSG:29873", 115, 5),
    ("EPSG:7405", -3, 55),
    ("EPSG:4326", 100, 10),
    ("EPSG:4277", -2, 53),
    ("EPSG:4807", 3, 46),
    ("ESRI:102003", -100, 40),
    ("ESRI:54009", 30, 5),
    ("+proj=utm +zone=30 +ellps=intl +towgs84=-87,-98,-121", -3.5, 40),
    ("+proj=utm +zone=56 +south +ellps=GRS80 +towgs84=0,0,0 +units=us-ft", 151, -33),
    ("+proj=aea +lat_0=23 +lon_0=-96 +lat_1=29 +lat_2=45 +x_0=1000 +datum=NAD83", -100, 40),
    ("+proj=lcc +lat_0=46 +lat_1=46 +lon_0=1 +k_0=0.9998 +x_0=600000 +ellps=clrk80ign +pm=paris +towgs84=-168,-60,320", 2, 47),
    ("+proj=sinu +R=6371007.181", 30, 10),
    ("+proj=stere +lat_0=90 +lat_ts=72 +lon_0=-40 +datum=WGS84", -45, 70),
    ("+proj=laea +lat_0=5 +lon_0=20 +datum=WGS84 +units=km", 25, 0),
    ("+proj=tmerc +lon_0=9.5 +x_0=1000 +ellps=bessel +towgs84=598.1,73.7,418.2,0.202,0.045,-2.455,6.7", 10, 51),
    ("+proj=longlat +ellps=intl +towgs84=-87,-98,-121", -3, 40),
]
TYPES = ["Byte", "Byte", "UInt16", "Int16", "UInt32", "Int32", "Int64", "UInt64", "Float32", "Float32", "Float64"]
COMPRESSIONS = ["NONE", "LZW", "DEFLATE", "ZSTD", "PACKBITS"] * 4 + ["LERC", "LERC_DEFLATE", "LERC_ZSTD", "LZMA", "JPEG"]


def chance(share):
    return random.random() < share


def system_of(text):
    system = osr.SpatialReference()
    system.SetFromUserInput(text)
    system.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return system


WORLD = system_of("EPSG:4326")


def values_of(dtype, shape, bits, is_mask):
    if is_mask:
        blocks = numbers.random((shape[0] // 4 + 1, shape[1] // 4 + 1)) < 0.7
        return np.kron(blocks, np.ones((4, 4)))[: shape[0], : shape[1]].astype(dtype)
    if np.issubdtype(dtype, np.floating):
        return (numbers.normal(size=shape) * 10 ** random.randint(-2, 3)).astype(dtype)
    info = np.iinfo(dtype)
    most = 2**bits - 1 if bits else min(info.max, random.choice([9, 200, 2**52]))
    return numbers.integers(max(info.min, -most), most, size=shape, endpoint=True, dtype=dtype)


def code_for(dtype, bits):
    if np.issubdtype(dtype, np.floating):
        return random.choice([-9999, -9999.9, 1e20, float("nan"), -3.4e38, -3.4028234663852886e38, 0])
    info = np.iinfo(dtype)
    return random.choice([0, 2**bits - 1 if bits else min(info.max, 2**53 - 1), max(info.min, -9999)])


def tiff_options(type_name, bands, bits):
    compression = random.choice(COMPRESSIONS)
    if (compression == "JPEG" and type_name != "Byte") or (compression[:4] in ("JPEG", "LERC") and (bits or "Int64" in type_name)):
        compression = "DEFLATE"
    options = {"COMPRESS": compression, "INTERLEAVE": random.choice(["PIXEL", "BAND"])}
    if compression in ("LZW", "DEFLATE", "ZSTD") and not bits:
        options["PREDICTOR"] = random.choice([1, 2, 3] if "Float" in type_name else [1, 2])
    if chance(0.5):
        options.update(TILED="YES", BLOCKXSIZE=random.choice([16, 32, 256]), BLOCKYSIZE=random.choice([16, 48]))
    elif chance(0.6):
        options["BLOCKYSIZE"] = 16 if compression == "JPEG" else random.choice([1, 7, 1000])
    if compression == "JPEG" and bands == 3 and options["INTERLEAVE"] == "PIXEL" and chance(0.5):
        options["PHOTOMETRIC"] = "YCBCR"
    for share, name, value in [(0.3, "ENDIANNESS", "BIG"), (0.2, "BIGTIFF", "YES"), (0.3, "SPARSE_OK", "TRUE"), (bool(bits), "NBITS", bits)]:
        if chance(share):
            options[name] = value
    # The first leaves all that is GDAL's own to an .aux.xml file, and the second the placing too.
    if chance(0.2):
        options["PROFILE"] = random.choice(["GeoTIFF", "BASELINE"])
    if chance(0.2):
        options["TFW"] = "YES"
    if chance(0.1):
        options["GEOTIFF_KEYS_FLAVOR"] = "ESRI_PE"
    return options


def source_of(driver, is_mask):
    type_name = random.choice({"PNG": ["Byte", "Byte", "UInt16"], "AAIGrid": ["Int16", "Int32", "Float32", "Float64"]}.get(driver, TYPES))
    code = gdal.GetDataTypeByName(type_name)
    dtype = gdal_array.GDALTypeCodeToNumericTypeCode(code)
    bands = 1 if driver == "AAIGrid" else random.choice([1, 1, 1, 2, 3, 4])
    bits = None
    if driver == "GTiff" and chance(0.2):
        bits = random.choice({"Byte": [1, 2, 4, 7], "UInt16": [10, 12], "UInt32": [20, 24]}.get(type_name, [None]))
    elif driver == "PNG" and type_name == "Byte" and bands == 1 and chance(0.4):
        bits = random.choice([1, 2, 4])
    shape = (random.randint(5, 70), random.randint(5, 70))
    source = gdal.GetDriverByName("MEM").Create("", shape[1], shape[0], bands, code)
    no_data = code_for(dtype, bits) if chance(0.5) else None
    has_alpha = bands in (2, 4) and type_name in ("Byte", "UInt16") and (driver == "PNG" or chance(0.6))
    if has_alpha:
        no_data = None
    shared = values_of(dtype, shape, bits, True)
    gap_columns = random.choice([3, shape[1] - 2])
    for k in range(bands):
        band = source.GetRasterBand(k + 1)
        values = shared.copy() if is_mask else values_of(dtype, shape, bits, False)
        if has_alpha and k == bands - 1:
            band.SetColorInterpretation(gdal.GCI_AlphaBand)
            values = (numbers.random(shape) < 0.9).astype(dtype) * (2**bits - 1 if bits else np.iinfo(dtype).max)
        elif no_data is not None:
            band.SetNoDataValue(no_data)
            values[: shape[0] // 2, :gap_columns] = no_data
        elif "Float" in type_name and driver != "AAIGrid" and not is_mask and chance(0.3):
            values[:20, :3] = np.nan
        elif not is_mask and chance(0.2):
            values[: shape[0] * 3 // 4] = 0
        band.WriteArray(values)
        if not is_mask and chance(0.3):
            band.SetScale(random.choice([0.01, -2.5]))
            band.SetOffset(random.choice([0, 273.15]))
        if chance(0.3):
            band.SetDescription(f"layer <{k}>")
    if bands == 1 and type_name == "Byte" and not is_mask and not bits and chance(0.4):
        palette = gdal.ColorTable()
        for k in range(256):
            palette.SetColorEntry(k, (k, 255 - k, 7, 255))
        source.GetRasterBand(1).SetColorTable(palette)
    if driver != "AAIGrid" and no_data is None and not has_alpha and chance(0.25):
        source.CreateMaskBand(gdal.GMF_PER_DATASET)
        source.GetRasterBand(1).GetMaskBand().WriteArray(255 * (numbers.random(shape) < 0.9).astype(np.uint8))
    return source, type_name, bits, bands - has_alpha


def place(source, driver):
    text, longitude, latitude = random.choice(SYSTEMS)
    x, y, step = 1000.0, -2000.0, 2.5
    if text:
        system = system_of(text)
        source.SetSpatialRef(system)
        x, y, _ = osr.CoordinateTransformation(WORLD, system).TransformPoint(longitude, latitude)
        step = 0.001 if system.IsGeographic() else 10 / system.GetLinearUnits()
    height = -step if driver == "AAIGrid" else step * random.choice([-1, -1, -1, -0.5, 1])
    source.SetGeoTransform([x, step, 0, y, 0, height])
    if chance(0.2):
        source.SetMetadataItem("AREA_OR_POINT", "Point")
    return text


def as_read(path, band_number):
    dataset = gdal.Open(path)
    band = dataset.GetRasterBand(band_number)
    values = band.ReadAsArray().astype(np.float64) * (band.GetScale() or 1) + (band.GetOffset() or 0)
    values[band.GetMaskBand().ReadAsArray() == 0] = np.nan
    terms = dataset.GetGeoTransform()
    read = {"terms": terms, "values": [[None if np.isnan(each) else each for each in row] for row in values.tolist()]}
    system = dataset.GetSpatialRef()
    if system and not system.IsLocal():
        read["degrees"] = osr.CoordinateTransformation(system, WORLD).TransformPoint(terms[0], terms[3])[:2]
        read["system"] = system.ExportToWkt(["FORMAT=WKT2_2018"])
    return read


cases = []
while len(cases) < count:
    driver = random.choice(["GTiff"] * 14 + ["COG", "PNG", "PNG", "AAIGrid"])
    is_mask = chance(0.25)
    source, type_name, bits, bands = source_of(driver, is_mask)
    system = place(source, driver)
    options = {
        "GTiff": lambda: tiff_options(type_name, source.RasterCount, bits),
        "COG": lambda: {"COMPRESS": random.choice(["LZW", "DEFLATE", "ZSTD"]), "PREDICTOR": random.choice(["YES", "NO"])},
        "PNG": lambda: {"WORLDFILE": "YES", **({"NBITS": bits} if bits else {})},
        "AAIGrid": dict,
    }[driver]()
    gdal.SetConfigOption("GDAL_TIFF_INTERNAL_MASK", random.choice(["YES", "NO"]))
    name = f"{len(cases)}.{dict(PNG='png', AAIGrid='asc').get(driver, 'tif')}"
    path = os.path.join(folder, name)
    band = 1 if is_mask else random.randint(1, bands)
    try:
        written = gdal.GetDriverByName(driver).CreateCopy(path, source, strict=0, options=[f"{key}={value}" for key, value in options.items()])
        if driver == "GTiff" and chance(0.15):
            written.BuildOverviews("NEAREST", [2])
        written = None
        about = {"driver": driver, "type": type_name, "bands": source.RasterCount, "system": system, **options}
        cases.append({"name": name, "isMask": is_mask, "band": band, "about": about, **as_read(path, band)})
    except RuntimeError:
        # GDAL does not write, or cannot read, some combinations.
        written = None
        for each in os.listdir(folder):
            if each.startswith(f"{len(cases)}."):
                os.remove(os.path.join(folder, each))

with open(os.path.join(folder, "cases.json"), "w") as file:
    json.dump(cases, file)
