/** As in CSS. */
export const PIXELS = { px: 1, pt: 96 / 72, mm: 96 / 25.4, cm: 96 / 2.54, in: 96 };
export const PRINT_DPI = 300;
/** The usual width of a wide panel that stands alone. */
export const WIDE_PANEL = 780;

/** A drawing's width and height, in pixels. */
export function sizeOf(svg: string): number[] {
  return /width="([\d.]+)" height="([\d.]+)"/.exec(svg)!.slice(1).map(Number);
}

/** Of a figure at its own size: whether it needs a row to itself. */
export function isWide(svg: string): boolean {
  return sizeOf(svg)[0] >= WIDE_PANEL;
}

export function pngSizeOf(svg: string, dpi: number): number[] {
  return sizeOf(svg).map((size) => Math.round((size * dpi) / PIXELS.in));
}

/** A PNG whose size is given in pixels has just that many. */
export function usualDpi({ width, height }: { width?: unknown; height?: unknown }): number {
  return [width, height].some((size) => /(\d|px)$/.test(String(size))) ? PIXELS.in : PRINT_DPI;
}
