// An image with all that its side files say of it.
import { badFile, orBadFile, type Pieces, type UnreadFile } from "../../tables/table.js";
import { bytesOf } from "../../open.js";
import { piecesOf, piecesOfBytes } from "../pieces.js";
import { binaryFormatOf } from "../signatures.js";
import { isAsciiGrid, openAsciiGrid } from "./ascii-grid.js";
import { placingOfTerms } from "./geo-tags.js";
import { checkCount, IMAGE_LIMITS, type Band, type Image, type Pixels, type Placing } from "./image.js";

function openTiff(file: Pieces, what: string, amend?: Amend): Promise<Image> {
  return orBadFile(what, async () => (await import("./tiff.js")).openTiff(file, amend));
}

/** A world file places the first pixel's centre. */
function placingInWorldFile(bytes: Uint8Array): Placing {
  const terms = new TextDecoder()
    .decode(bytes)
    .trim()
    .split(/\s+/)
    .map((word) => Number(word.replace(",", ".")));
  if (terms.length < 6 || !terms.slice(0, 6).every(Number.isFinite))
    throw badFile("Its world file does not have six numbers. Correct or remove that.");
  const [stepX, yByColumn, xByRow, stepY, x, y] = terms;
  return placingOfTerms([x - stepX / 2, stepX, xByRow, y - stepY / 2, yByColumn, stepY]);
}

async function maskInSideFile(bytes: Uint8Array, { columns, rows }: Pixels): Promise<Pixels> {
  const mask = await openTiff(piecesOfBytes(bytes), "in its .msk file");
  if (mask.columns === columns && mask.rows === rows && mask.bands.length === 1) return mask;
  throw badFile(
    "Its .msk file is of another size, or has a mask for each band. Remove that, or export the raster again.",
  );
}

/** Several are bare numbers with a header beside them, which only their names tell. */
function isOtherRaster(name: string, bytes: Uint8Array): boolean {
  const start = String.fromCharCode(...bytes.subarray(0, 20));
  return (
    /^(EHFA_HEADER|GRIB|<VRTDataset|\[general\]|DS[ABR][AB]\b)/.test(start) ||
    /\.(img|bi[lp]|bsq|flt|sdat|gri|rst|hgt|adf|jp2|nc)$/i.test(name)
  );
}

type Amend = (bands: readonly Band[]) => Band[];

/** Undefined for a file of another kind. Otherwise it is opened once its side files have been read. */
async function openerOf(file: UnreadFile): Promise<((amend: Amend) => Promise<Image>) | undefined> {
  const { whole, content } = file;
  if (whole && binaryFormatOf(content as Uint8Array) === "tiff")
    return (amend) => openTiff(piecesOf(whole), "TIFF", amend);
  const bytes = await bytesOf(file);
  const format = binaryFormatOf(bytes);
  if (format === "tiff") return (amend) => openTiff(piecesOfBytes(bytes), "TIFF", amend);
  if (format !== "png" && !isAsciiGrid(bytes)) {
    if (isOtherRaster(file.name ?? "", bytes))
      throw badFile("It is a raster in a format that is not read. Save it as a GeoTIFF, as gdal_translate does.");
    return undefined;
  }
  return async (amend) => {
    const image = format
      ? await orBadFile("PNG", async () => (await import("./png.js")).openPng(bytes))
      : openAsciiGrid(bytes);
    return { ...image, bands: amend(image.bands) };
  };
}

/** Undefined for a file of another kind. As in GDAL, an .aux.xml file overrules the image, and the image a world file. */
export async function openImage(file: UnreadFile): Promise<Image | undefined> {
  const open = await openerOf(file);
  if (!open) return undefined;
  const { aux, world, prj, msk } = file.companions ?? {};
  const notes = aux?.length ? await (await import("./gdal-metadata.js")).notesInSideFile(aux) : undefined;
  const image = await open((bands) => bands.map((band, k) => ({ ...band, ...notes?.bands[k] })));
  checkCount("pixels along a side", Math.max(image.columns, image.rows), IMAGE_LIMITS.side);
  const placing = notes?.placing ?? image.placing ?? (world && placingInWorldFile(world));
  return {
    ...image,
    ...(msk && !image.mask && { mask: await maskInSideFile(msk, image), overviews: [] }),
    clearColour: notes?.clearColour ?? image.clearColour,
    placing,
    crs: placing && (notes?.crs ?? image.crs ?? (new TextDecoder().decode(prj).trim() || undefined)),
  };
}
