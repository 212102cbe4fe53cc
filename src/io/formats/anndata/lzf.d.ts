/** HDF5's plug-in for LZF, a WebAssembly module in base 64. The build writes this module. */
export const lzfPlugin: string;
