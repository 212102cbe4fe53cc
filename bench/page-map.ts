// How fast the page's map follows a pointer that pans, zooms and hovers.
import type { Page } from "playwright-core";

export interface MapPace {
  /** Fresh ones, while the view was moving. The last picture is moved at once in between. */
  picturesPerSecond: number;
  /** In milliseconds, from a move of the view, or from the picture before, to a fresh picture. */
  longestWait: number;
}

/** About as often as a screen is refreshed. */
const MOVE_INTERVAL = 16;

/** The plot is busy from a change until it shows it, and its canvas counts the pictures. */
const WATCH = `{
  const plot = document.querySelector(".map-plot");
  const pace = (window.mapPace = { pictures: 0, longestWait: 0 });
  let since;
  pace.observer = new MutationObserver((changes) => {
    const now = performance.now();
    if (changes.some((change) => change.attributeName === "data-picture")) {
      pace.pictures++;
      pace.longestWait = Math.max(pace.longestWait, now - (since ?? now));
      since = undefined;
    }
    since = plot.ariaBusy === "true" ? (since ?? now) : undefined;
  });
  pace.observer.observe(plot, { subtree: true, attributeFilter: ["data-picture", "aria-busy"] });
}`;

/** `move` is given the share of the time that has passed. */
async function keepMoving(seconds: number, move: (share: number) => Promise<void>): Promise<void> {
  const start = performance.now();
  for (let share = 0; share < 1; share = (performance.now() - start) / (1000 * seconds))
    await Promise.all([move(share), new Promise((resolve) => setTimeout(resolve, MOVE_INTERVAL))]);
}

/** The page must have its points loaded. A third of the time goes to each of panning, zooming and hovering. */
export async function exerciseMap(page: Page, seconds = 6): Promise<MapPace> {
  const plot = await page.waitForSelector(".map-plot[aria-busy=false]:has([data-picture])");
  await plot.scrollIntoViewIfNeeded();
  const { x, y, width, height } = (await plot.boundingBox())!;
  const circle = (share: number): Promise<void> =>
    page.mouse.move(
      x + width * (0.5 + 0.1 * Math.sin(4 * Math.PI * share)),
      y + height * (0.6 - 0.1 * Math.cos(4 * Math.PI * share)),
    );
  await circle(0);
  await page.evaluate(WATCH);
  const start = performance.now();
  await page.mouse.down();
  await keepMoving(seconds / 3, circle);
  await page.mouse.up();
  await keepMoving(seconds / 3, (share) => page.mouse.wheel(0, share < 0.5 ? -60 : 60));
  await page.waitForSelector(".map-plot[aria-busy=false]");
  const moving = (performance.now() - start) / 1000;
  const [pictures, longestWait] = await page.evaluate<number[]>(
    "mapPace.observer.disconnect(), [mapPace.pictures, mapPace.longestWait]",
  );
  await page.click(".map-zoom button:has-text('Show all')");
  await keepMoving(seconds / 3, circle);
  return { picturesPerSecond: pictures / moving, longestWait };
}
