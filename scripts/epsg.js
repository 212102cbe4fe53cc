// Writes the PROJ string of each EPSG code as a module. Their package is too large for users to install.
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";

export const EPSG_SOURCE = createRequire(import.meta.url).resolve("epsg-index/all.json");

export function embedSystems() {
  const systems = Object.values(JSON.parse(readFileSync(EPSG_SOURCE, "utf8"))).filter(({ proj4 }) =>
    proj4?.includes("+proj="),
  );
  const entries = systems.map(({ code, proj4, unit }) => {
    // The grids that refine a change of datum are not at hand, and would move a whole plot alike.
    const plain = proj4.replace(
      / \+(no_defs|type=crs|wktext|vunits=\S+|geoid\w+=\S+|nadgrids=(?!@null)\S+|towgs84=0,0,0,0,0,0,0)/g,
      "",
    );
    return [code, /^grad/.test(unit ?? "") ? `${plain} +units=grad` : plain];
  });
  writeFileSync(
    "build/embedded/epsg.js",
    `export const definitions = JSON.parse(${JSON.stringify(JSON.stringify(Object.fromEntries(entries)))});\n`,
  );
}
