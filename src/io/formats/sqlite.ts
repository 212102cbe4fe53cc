// Where SQLite comes from. It is an optional package, because it is large.
import type { InitSqlJsStatic } from "sql.js";

/** The name is not written in the import, or users' bundlers would insist on the package. */
const PACKAGE = "sql.js";

export const sqlite = {
  /** The page replaces this, as it carries its own copy. */
  load: (): Promise<{ default: InitSqlJsStatic }> => import(/* @vite-ignore */ /* webpackIgnore: true */ PACKAGE),
};
