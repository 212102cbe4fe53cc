/** Emscripten's linker sets this to the place, in its table of functions, of the export of the same name. */
export declare let unpackLzf: usize;
