// The build writes this file from the declarations in assembly/. Do not edit it.
import type { Piece } from "./piece.js";

export const core: Piece<never>;
export const space: Piece<never>;
export const curves: Piece<never>;
export const cubeSweep: Piece<never>;
export const discrepancy: Piece<never>;
export const summaries: Piece<never>;
export const edges: Piece<never>;
export const types: Piece<never>;
export const interEvent: Piece<never>;
export const expectations: Piece<never>;
export const quadrats: Piece<never>;
export const series: Piece<never>;
export const spectra: Piece<never>;
export const covariates: Piece<never>;
export const groups: Piece<never>;
export const images: Piece<never>;
export const tallies: Piece<never>;
/** Turns a piece's decoded bytes into its module's own. */
export function unpack(bytes: Uint8Array, name: string): Uint8Array<ArrayBuffer>;
