// TIFF and GeoTIFF: which of a file's images is which, and what their tags say.
import type { Warning } from "../../../core/errors.js";
import { badFile, type Pieces } from "../../tables/table.js";
import { geoKeysOf, heightScaleOf, placingOf } from "./geo-tags.js";
import { noDataIn, type Band, type Image, type Pixels } from "./image.js";
import { COMPRESSIONS } from "./tiff-codecs.js";
import { directoriesOf, type Directory } from "./tiff-directory.js";
import { pixelsOf, sampleTypeOf } from "./tiff-pixels.js";

/** The bits of the tag that gives an image's kind. */
const [OVERVIEW, MASK] = [1, 4];
const PHOTOMETRIC = { rgb: 2, palette: 3, mask: 4, lumaAndChroma: 6 };
const ALPHA_SAMPLES = [1, 2];

const kindOf = (directory: Directory): number => (directory.numbers("kind")[0] ?? 0) & (OVERVIEW | MASK);

const LOSSY: Warning = {
  code: "lossy-raster",
  message:
    "It is compressed as JPEG, which changes values, most of all at edges. Use a copy that never was, if there is one.",
};

const PAGES: Warning = {
  code: "ignored-band",
  message: "It has several pages, and only the first was read. To use another, save that one alone.",
};

const CUT_SHORT: Warning = {
  code: "maybe-gaps",
  message: "What follows its image is damaged, so any mask of gaps there went unread. Export it again.",
};

const NORTHWARD: Warning = {
  code: "unknown-system",
  message:
    "Its cells have a negative height, so its rows were taken to run northwards, as the standard says. GDAL takes them southwards; if that is right, save it again with gdal_translate.",
};

/** The weights of the blue and the red difference in red, green and blue (ITU-R BT.601). */
const CHROMA = [
  [0, 1.402],
  [-0.344136, -0.714136],
  [1.772, 0],
];

function inRgb(pixels: Pixels): Pixels {
  return {
    ...pixels,
    async open(span) {
      const rows = await pixels.open(span);
      return {
        ...rows,
        read(row, band) {
          const [luma, blue, red] = [0, 1, 2].map((each) => rows.read(row, each));
          const [ofBlue, ofRed] = CHROMA[band];
          return luma.map((value, k) =>
            Math.max(0, Math.min(255, Math.round(value + ofBlue * (blue[k] - 128) + ofRed * (red[k] - 128)))),
          );
        },
      };
    },
  };
}

/** `amend` changes the bands as a side file says, before any block that is not stored is filled. */
export async function openTiff(file: Pieces, amend = (bands: Band[]): Band[] => bands): Promise<Image> {
  const {
    directories: [main, ...others],
    isCutShort,
  } = directoriesOf(file);
  const { kind } = sampleTypeOf(main);
  const [[count = 1], [photometric], [compression]] = (["samples", "photometric", "compression"] as const).map((tag) =>
    main.numbers(tag),
  );
  if (!(count >= 1 && count < 2 ** 16)) throw new RangeError(`it claims ${count} bands`);
  const isJpeg = compression === COMPRESSIONS.jpeg;
  const isLuma = photometric === PHOTOMETRIC.lumaAndChroma;
  if (photometric > PHOTOMETRIC.mask && !(isLuma && isJpeg && count === 3))
    throw badFile("The TIFF's colours are CMYK, Lab or YCbCr, which are not read. Save it as grey or RGB.");
  const extras = main.numbers("extraSamples");
  const metadata = main.text("metadata") ?? "";
  const described = /role=|NODATA_VALUES/.test(metadata)
    ? await (await import("./gdal-metadata.js")).bandsInMetadata(metadata)
    : undefined;
  const noData = noDataIn(main.text("noData"));
  const keys = geoKeysOf(main);
  const bands = amend(
    Array.from({ length: count }, (_, band) => ({
      noData,
      isAlpha: band > 0 && ALPHA_SAMPLES.includes(extras[band - count + extras.length]),
      ...(count === 1 && heightScaleOf(main, keys)),
      ...described?.bands[band],
    })),
  );

  const nextPage = others.findIndex((each) => kindOf(each) === 0);
  const own = nextPage < 0 ? others : others.slice(0, nextPage);
  const masks = own.filter((each) => kindOf(each) & MASK).map((each) => pixelsOf(each, () => 0));
  const [pixels, ...overviews] = [main, ...own.filter((each) => kindOf(each) === OVERVIEW)].map((directory) => {
    const plain = pixelsOf(directory, (band) => bands[band].noData);
    const mask = masks.find(({ columns, rows }) => columns === plain.columns && rows === plain.rows);
    return { ...(isLuma ? inRgb(plain) : plain), mask };
  });
  const placing = placingOf(main, keys);
  return {
    ...pixels,
    format: placing ? "GeoTIFF" : "TIFF",
    bands,
    isFloat: kind === "float",
    isColour: (photometric === PHOTOMETRIC.rgb || isLuma) && count >= 3,
    hasPalette: photometric === PHOTOMETRIC.palette,
    clearColour: described?.clearColour,
    overviews: overviews.filter(({ mask }) => !mask === !pixels.mask),
    placing,
    crs: keys.size > 0 ? (await import("../../systems/read-geo-keys.js")).systemOfKeys(keys) : undefined,
    warnings: [
      ...(isJpeg ? [LOSSY] : []),
      ...(nextPage < 0 ? [] : [PAGES]),
      ...(isCutShort ? [CUT_SHORT] : []),
      ...(main.numbers("pixelScale")[1] < 0 ? [NORTHWARD] : []),
    ],
  };
}
