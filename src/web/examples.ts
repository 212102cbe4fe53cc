// The examples: files, and the settings that go with them. Their text is fetched when one is chosen.
import type { Files } from "./settings.js";

interface Example {
  label: string;
  /** By the key of the input that takes each. The points are `file`. */
  files: Record<string, string>;
  /** Without these, the question stays as it is. */
  settings?: Record<string, string>;
}

const TEXTS = import.meta.glob<string>(["./examples/*.dat", "../../examples/tutorials/*.{csv,asc}"], {
  query: "?raw",
  import: "default",
});

const FOREST = { unit: "m", "window-kind": "rectangle", "window-limits": "0, 0, 300, 200" };

export const EXAMPLES: Record<string, Example> = {
  "redwood.dat": { label: "Redwood seedlings", files: { file: "redwood.dat" } },
  "cells.dat": { label: "Centres of cells", files: { file: "cells.dat" } },
  "pines.dat": { label: "Swedish pines", files: { file: "pines.dat" } },
  "towns.dat": { label: "Spanish towns", files: { file: "towns.dat" } },
  types: {
    label: "Types: three species of tree (simulated)",
    files: { file: "forest.csv" },
    settings: { ...FOREST, "test-name": "colocation", mark: "species" },
  },
  covariate: {
    label: "A covariate: oaks and elevation (simulated)",
    files: { file: "forest.csv", rasters: "elevation.asc" },
    settings: { ...FOREST, "where-column": "species", "where-value": "oak", "test-name": "covariate" },
  },
  groups: {
    label: "Groups: cells in images from twelve mice (simulated)",
    files: { file: "cells.csv" },
    settings: {
      "window-kind": "rectangle",
      "window-limits": "0, 0, 500, 500",
      "test-name": "groups",
      group: "group",
      sample: "image",
      subject: "mouse",
      mark: "type",
    },
  },
};

export async function filesOfExample({ files }: Example): Promise<Files> {
  const fetched = Object.entries(files).map(async ([key, name]) => {
    const [, load] = Object.entries(TEXTS).find(([path]) => path.endsWith(`/${name}`))!;
    return [key, [new File([await load()], name)]];
  });
  return Object.fromEntries(await Promise.all(fetched));
}
