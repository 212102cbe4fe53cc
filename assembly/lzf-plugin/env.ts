// What the filter takes from h5wasm. A file's name is that of the module which it imports from.
export declare function malloc(size: usize): usize;
export declare function free(address: usize): void;
