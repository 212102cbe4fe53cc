// The files that lie beside another and change what it means.

/** By their key in `companions`: what follows the main file's name, or that name less its ending. */
const SIDE_ENDINGS: Readonly<Record<string, readonly string[]>> = {
  dbf: [".dbf"],
  prj: [".prj"],
  cpg: [".cpg"],
  wal: ["-wal"],
  journal: ["-journal"],
  world: [".tfw", ".tifw", ".tiffw", ".pgw", ".pngw", ".wld"],
  aux: [".aux.xml"],
  msk: [".msk"],
};

const SIDES_OF_FORMAT: [ending: RegExp, keys: string[]][] = [
  [/\.shp$/i, ["dbf", "prj", "cpg"]],
  [/\.(gpkg|sqlite|db)$/i, ["wal", "journal"]],
  [/\.(asc|grd|txt)$/i, ["prj", "aux", "msk"]],
  [/\.(g?tiff?|png)$/i, ["world", "prj", "aux", "msk"]],
];

/** These follow the whole name, as in plot.tif.aux.xml. */
const AFTER_WHOLE_NAME = new Set(["wal", "journal", "aux", "msk"]);

/** The names that a file's side files may have, each with its key in `companions`. */
export function sideFilesOf(name: string): [key: string, name: string][] {
  const keys = SIDES_OF_FORMAT.find(([ending]) => ending.test(name))?.[1] ?? [];
  return keys.flatMap((key) => {
    const stem = AFTER_WHOLE_NAME.has(key) ? name : name.replace(/\.\w+$/, "");
    return SIDE_ENDINGS[key].flatMap((ending): [string, string][] => [
      [key, stem + ending],
      [key, stem + ending.toUpperCase()],
    ]);
  });
}

/** Indexes and overviews that come with such files, and add nothing to them. */
const IDLE_ENDINGS = [".shx", ".sbn", ".sbx", ".qix", ".qmd", ".qpj", ".shp.xml", ".tif.xml", ".ovr", "-shm"];

export function isSideFile(name: string): boolean {
  return [...Object.values(SIDE_ENDINGS).flat(), ...IDLE_ENDINGS].some((ending) => name.toLowerCase().endsWith(ending));
}
