/** PROJ strings by EPSG code. The build writes this module. */
export const definitions: Record<string, string>;
