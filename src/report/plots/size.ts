/** As in CSS. */
export const PIXELS = { px: 1, pt: 96 / 72, mm: 96 / 25.4, cm: 96 / 2.54, in: 96 };
export const PRINT_DPI = 300;

/** A drawing's width and height, in pixels. */
export function sizeOf(svg: string): number[] {
  return /width="([\d.]+)" height="([\d.]+)"/.exec(svg)!.slice(1).map(Number);
}

export function pngSizeOf(svg: string, dpi: number): number[] {
  return sizeOf(svg).map((size) => Math.round((size * dpi) / PIXELS.in));
}

/** A PNG whose size is given in pixels has just that many. */
export function usualDpi({ width, height }: { width?: unknown; height?: unknown }): number {
  return [width, height].some((size) => /(\d|px)$/.test(String(size))) ? PIXELS.in : PRINT_DPI;
}
