// The build makes this module from data/systems.json.

type ByCode<Entry> = Readonly<Record<string, Entry>>;

export interface Registry {
  /** Which editions it was made from. */
  readonly source: string;
  /** Shifts are as `shiftOfRow` reads them, and come in PROJ's order of preference. */
  readonly datums: ByCode<[names: string[], radius: number, inverseFlattening: number, shifts: number[][]]>;
  /** Datums that differ from another only in their prime meridian, or are an older entry for it. */
  readonly sameDatums: ByCode<string>;
  readonly geographic: ByCode<[datum: string, meridian?: number, unit?: number]>;
  readonly projections: readonly [method: string, parameters: Record<string, number>, isUnknown?: true][];
  readonly projected: ByCode<[geographic: string, projection: number, unit?: number, axes?: string]>;
  /** Systems with heights, and old codes, with the code that stands for each. */
  readonly sameSystems: ByCode<string>;
  /** Of the codes that EPSG withdrew as wrong. */
  readonly successors: ByCode<string>;
  /** By the keys of their names and codes: the systems whose method or axes WKT 1 cannot express. */
  readonly oddSystems: ByCode<string>;
  /** The rest go by the names that PROJ strings use, and ellipsoids and units by EPSG's codes too. */
  readonly ellipsoids: ByCode<[radius: number, inverseFlattening: number]>;
  readonly meridians: ByCode<number>;
  readonly units: ByCode<number>;
}

export const registry: Registry;
