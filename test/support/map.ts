// Reads the page's map as a person would: by its axes and its pixels.
import { expect } from "vitest";

export const settled = (page) => page.waitForSelector(".map-plot[aria-busy=false]:has([data-picture])");

/** Where the marks on the axes put a place, in the page's pixels. */
export function pixelOf(page, place) {
  return page.$eval(
    ".map-plot",
    (plot, coordinates) =>
      [
        ["x", "left"],
        ["y", "top"],
      ].map(([axis, side], k) => {
        const [[value, offset], [next, nextOffset]] = [...document.querySelectorAll(`.map-axis.${axis} span`)].map(
          (mark) => [Number(mark.textContent.replace("−", "-")), parseFloat(mark.style[side])],
        );
        const along = offset + ((coordinates[k] - value) * (nextOffset - offset)) / (next - value);
        return plot.getBoundingClientRect()[side] + along;
      }),
    place,
  );
}

/** As #rrggbb, once the picture is fresh. */
export async function colourAt(page, place) {
  await settled(page);
  return page.$eval(
    ".map-plot canvas",
    (canvas, [across, down]) => {
      const { left, top, width } = canvas.getBoundingClientRect();
      const [x, y] = [across - left, down - top].map((offset) => Math.floor((offset * canvas.width) / width));
      const context = new OffscreenCanvas(1, 1).getContext("2d");
      context.drawImage(canvas, -x, -y);
      const [red, green, blue] = context.getImageData(0, 0, 1, 1).data;
      return `#${((1 << 24) | (red << 16) | (green << 8) | blue).toString(16).slice(1)}`;
    },
    await pixelOf(page, place),
  );
}

const wordsIn = (page, selector) =>
  page.$$eval(selector, (nodes) => nodes.map((node) => node.innerText.trim().replace(/\s+/g, " ")));

export const legendOf = (page) => wordsIn(page, ".map-legend li");

export const expectCard = (page, pattern) =>
  expect
    .poll(async () => (await wordsIn(page, ".map-card:not([hidden])"))[0] ?? "", { timeout: 20_000 })
    .toMatch(pattern);
