#!/usr/bin/env node
// The command's entry. It runs main.ts from the code that V8 compiled in earlier runs.
import { loadKept } from "./kept-code.js";
import type * as Main from "./main.js";

/** The build's name for main.ts with all that it needs at its start. It holds a digest of the text. */
declare const START_FILE: string;

const start = loadKept<typeof Main>(require.resolve(`./${START_FILE}`), require);
void start.exports.main().then((command) => command !== undefined && start.keep(command));
