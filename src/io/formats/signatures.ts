// What a binary file is, by its first bytes.
/* eslint-disable no-control-regex */

const READ = {
  shapefile: /^\0\0'\n/,
  zip: /^PK\x03\x04/,
  gzip: /^\x1f\x8b/,
  parquet: /^PAR1[^\w,;\t ]/,
  sqlite: /^SQLite format 3\0/,
  npy: /^\x93NUMPY/,
  hdf5: /^\x89HDF/,
  png: /^\x89PNG/,
  tiff: /^(II[*+]\0|MM\0[*+])/,
};

const AS_CSV = "Export the table as CSV or Parquet.";
const UNPACK = "Unpack it first.";

const NOT_READ: [RegExp, what: string, remedy: string][] = [
  [/^\xd0\xcf\x11\xe0/, "an old or encrypted Excel workbook", "Save it as xlsx or CSV."],
  [/^CDF[\x01\x02\x05]/, "netCDF", AS_CSV],
  [/^(RD[XAB]\d\n|X\n\0\0\0)/, "R data", "Export the table with write.csv()."],
  [/^(ARROW1|FEA1)/, "Arrow or Feather", AS_CSV],
  [/^MATLAB \d/, "a MATLAB file", AS_CSV],
  [/^\x80[\x02-\x05]/, "a Python pickle", AS_CSV],
  [/^(\$FL[23]|<stata_dta>)/, "an SPSS or Stata file", AS_CSV],
  [/^fgb\x03/, "FlatGeobuf", "Save it as GeoPackage or GeoJSON."],
  [/^LASF/, "a LAS point cloud", AS_CSV],
  [/^Iout/, "an ImageJ selection", "Save it as XY Coordinates, or as a mask."],
  [/^%PDF/, "a PDF document", AS_CSV],
  [/^(\xff\xd8\xff|GIF8[79]a)/, "a JPEG or GIF picture", "Give a table of points, and a mask as PNG or TIFF."],
  [/^\x03[^][\x01-\x0c][\x01-\x1f]/, "a dBASE table", "Give the .shp file that lies beside it."],
  [/^BZh\d1AY/, "compressed with bzip2", UNPACK],
  [/^\xfd7zXZ/, "compressed with xz", UNPACK],
  [/^\x28\xb5\x2f\xfd/, "compressed with Zstandard", UNPACK],
  [/^(7z\xbc\xaf|Rar!\x1a)/, "a 7z or RAR archive", UNPACK],
  [/^[^]{257}ustar/, "a tar archive", UNPACK],
];

/** As much of a file's start as tells its format. */
export const SIGNATURE_BYTES = 300;

const startOf = (bytes: Uint8Array): string => String.fromCharCode(...bytes.subarray(0, SIGNATURE_BYTES));

export function binaryFormatOf(bytes: Uint8Array): keyof typeof READ | undefined {
  const start = startOf(bytes);
  return (Object.keys(READ) as (keyof typeof READ)[]).find((format) => READ[format].test(start));
}

/** Whether a file that starts so should be left unread until it is known which parts are needed. */
export function isReadInPieces(start: Uint8Array): boolean {
  return ["hdf5", "zip", "tiff"].includes(binaryFormatOf(start) ?? "");
}

/** What to say of a format that is known but not read. */
export function refusalOfFormat(bytes: Uint8Array): string | undefined {
  const start = startOf(bytes);
  const [, what, remedy] = NOT_READ.find(([signature]) => signature.test(start)) ?? [];
  return what && `The file is ${what}, which is not read. ${remedy}`;
}
