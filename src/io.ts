export { zarrFolder } from "./io/formats/folder.js";
export { fileInPieces } from "./io/formats/pieces.js";
export type { Input } from "./io/open.js";
export {
  readGroups,
  readPattern,
  type LoadedGroup,
  type LoadedPattern,
  type ReadOptions,
  type Source,
} from "./io/read-pattern.js";
export { readSamples, type LoadedSample, type SampleColumns } from "./io/read-samples.js";
export type { Condition } from "./io/options.js";
export { readCovariate, type CovariateFileOptions } from "./io/rasters/read-covariate.js";
export { readRaster, type RasterOptions } from "./io/rasters/read-raster.js";
export { writeRaster } from "./io/rasters/write-raster.js";
export { readWindow } from "./io/windows/read-window.js";
export type { InputFile } from "./io/tables/table.js";
