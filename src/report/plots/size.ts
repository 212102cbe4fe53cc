/** As in CSS. */
export const PIXELS_PER_INCH = 96;
export const PRINT_DPI = 300;

/** A drawing's width and height, in pixels. */
export function sizeOf(svg: string): number[] {
  return /width="([\d.]+)" height="([\d.]+)"/.exec(svg)!.slice(1).map(Number);
}

/** A PNG whose size is given in pixels has just that many. */
export function usualDpi({ width, height }: { width?: unknown; height?: unknown }): number {
  return [width, height].some((size) => /(\d|px)$/.test(String(size))) ? PIXELS_PER_INCH : PRINT_DPI;
}
