// Files that the command reads when it draws a PNG or a PDF.
import { copyFile, mkdir } from "node:fs/promises";

const ASSETS = {
  "resvg.wasm": "node_modules/@resvg/resvg-wasm/index_bg.wasm",
  "regular.ttf": "node_modules/dejavu-fonts-ttf/ttf/DejaVuSansCondensed.ttf",
  "bold.ttf": "node_modules/dejavu-fonts-ttf/ttf/DejaVuSansCondensed-Bold.ttf",
};

export const ASSET_SOURCES = Object.values(ASSETS);

export async function copyAssets() {
  await mkdir("build/assets");
  for (const [name, source] of Object.entries(ASSETS)) await copyFile(source, `build/assets/${name}`);
}
