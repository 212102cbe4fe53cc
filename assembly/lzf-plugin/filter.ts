// HDF5's filter for LZF, which h5py has and h5wasm lacks. It is a module of its own, which h5wasm links into its
// memory, so it must have no static data. The filter in h5wasm-plugins fails on arrays of text.
import { free, malloc } from "./env";
import { unpackLzf as unpackLzfPointer } from "./GOT.func";

const LZF_FILTER = 32000;
const FILTER_PLUGIN = 0;
const IS_READING = 0x100;
const MOST_BYTES: usize = 1 << 30;

/** HDF5's H5Z_class2_t. */
@unmanaged
class FilterClass {
  version: i32;
  id: i32;
  hasEncoder: u32;
  hasDecoder: u32;
  name: usize;
  canApply: usize;
  setLocal: usize;
  filter: usize;
}

export function H5PLget_plugin_type(): i32 {
  return FILTER_PLUGIN;
}

export function H5PLget_plugin_info(): usize {
  const address = malloc(offsetof<FilterClass>());
  memory.fill(address, 0, offsetof<FilterClass>());
  const about = changetype<FilterClass>(address);
  about.version = 1;
  about.id = LZF_FILTER;
  about.hasDecoder = 1;
  about.filter = unpackLzfPointer;
  return address;
}

/**
 * Returns the unpacked size, or 0 if the input is damaged. If `output` is 0, it only measures.
 * A first byte 000LLLLL is followed by L + 1 plain bytes. Any other is LLLDDDDD, then more of L if it is 7, then the low
 * byte of D, and repeats L + 2 bytes from D + 1 back.
 */
function unpack(input: usize, end: usize, output: usize): usize {
  let size: usize = 0;
  while (input < end) {
    const first = <usize>load<u8>(input++);
    let length = first >> 5;
    if (length == 0) {
      length = first + 1;
      if (input + length > end) return 0;
      if (output) memory.copy(output + size, input, length);
      input += length;
    } else {
      if (length == 7 && input < end) length += <usize>load<u8>(input++);
      if (input == end) return 0;
      const distance = ((first & 31) << 8) + <usize>load<u8>(input++) + 1;
      if (distance > size) return 0;
      length += 2;
      // The source may overlap the target, so bytes go one at a time.
      if (output)
        for (let at = output + size; at < output + size + length; at++) store<u8>(at, load<u8>(at - distance));
    }
    size += length;
    if (size > MOST_BYTES) return 0;
  }
  return size;
}

/** HDF5's H5Z_func_t. It replaces the buffer, and returns the size of its content, or 0 if it fails. */
export function unpackLzf(
  flags: u32,
  _settingCount: usize,
  _settings: usize,
  packedSize: usize,
  capacityAt: usize,
  bufferAt: usize,
): usize {
  const input = load<usize>(bufferAt);
  const size = flags & IS_READING ? unpack(input, input + packedSize, 0) : 0;
  const output = size ? malloc(size) : 0;
  if (!output) return 0;
  unpack(input, input + packedSize, output);
  free(input);
  store<usize>(bufferAt, output);
  store<usize>(capacityAt, size);
  return size;
}
