// Parquet's compressed pages: what must hold before they are unpacked. The parser heeds no checksum.
import crc from "crc-32";
import { gunzipSync } from "fflate";
import { decompress } from "fzstd";
import type { ColumnMetaData, FileMetaData } from "hyparquet";
import { deserializeTCompactProtocol } from "hyparquet/src/thrift.js";
import { quoted } from "../../core/words.js";
import { badFile, checkSize, LIMITS, viewOf } from "../tables/table.js";

export const compressors = {
  GZIP: (input: Uint8Array, size: number) => gunzipSync(input, { out: new Uint8Array(size) }),
  ZSTD: (input: Uint8Array, size: number) => decompress(input, new Uint8Array(size)),
};

function checkPages(bytes: Uint8Array, chunk: ColumnMetaData): void {
  const start = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
  const pages = bytes.subarray(start, start + Number(chunk.total_compressed_size));
  const column = `column ${quoted(chunk.path_in_schema[0])}`;
  for (const reader = { view: viewOf(pages), offset: 0 }; reader.offset < pages.length - 1;) {
    const { field_3: size, field_4: checksum } = deserializeTCompactProtocol(reader);
    if (!(size >= 0 && reader.offset + size <= pages.length)) throw new RangeError(`a page of ${column} is cut short`);
    const page = pages.subarray(reader.offset, (reader.offset += size));
    if (checksum !== undefined && crc.buf(page) !== (checksum | 0))
      throw new RangeError(`the checksum of a page of ${column} is wrong`);
  }
}

/** Returns the check to make before reading some columns. It goes through each column's pages only once. */
export function columnChecker(bytes: Uint8Array, metadata: FileMetaData): (names: readonly string[]) => void {
  const all = metadata.row_groups.flatMap(({ columns }) => columns.flatMap(({ meta_data: chunk }) => chunk ?? []));
  const unchecked = new Set(all);
  return (names) => {
    const chunks = all.filter((chunk) => names.includes(chunk.path_in_schema[0]));
    const unpackedBytes = chunks.reduce((sum, chunk) => sum + Number(chunk.total_uncompressed_size), 0);
    checkSize("The unpacked size", unpackedBytes, LIMITS.fileBytes);
    const odd = chunks.find(({ codec }) => !["UNCOMPRESSED", "SNAPPY", ...Object.keys(compressors)].includes(codec));
    if (odd)
      throw badFile(
        `The file is Parquet compressed with ${odd.codec}, which is not read. Save it with Snappy or Zstandard.`,
      );
    for (const chunk of chunks) if (unchecked.delete(chunk) && chunk.num_values > 0) checkPages(bytes, chunk);
  };
}
