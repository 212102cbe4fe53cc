// The pages of the manual that are written from the source, by their paths.
import { commandTables } from "./command-tables.js";
import { libraryTables } from "./library-tables.js";
import { optionTables } from "./option-tables.js";

export const GENERATED_PAGES: Record<string, () => string | Promise<string>> = {
  "docs/options.md": optionTables,
  "docs/commands.md": commandTables,
  "docs/library.md": libraryTables,
};
