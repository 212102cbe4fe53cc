export type { Input } from "./io/open.js";
export {
  readGroups,
  readPattern,
  type LoadedGroup,
  type LoadedPattern,
  type ReadOptions,
  type Source,
} from "./io/read-pattern.js";
export type { Condition } from "./io/options.js";
export { readRaster, type RasterOptions } from "./io/read-raster.js";
export { writeRaster } from "./io/write-raster.js";
export { readWindow } from "./io/read-window.js";
export type { InputFile } from "./io/table.js";
