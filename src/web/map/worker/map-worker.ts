import { provideSpace } from "../../../core/space.js";
import { sqlite } from "../../../io/formats/sqlite.js";
import type { InputFile } from "../../../io/tables/table.js";
import type { FileId, Service } from "../messages.js";
import { inspect } from "./inspect.js";
import { Painter } from "./painter.js";
import { Stage, type Scene } from "./stage.js";

// @ts-expect-error This build, which holds its own WebAssembly, comes without types.
sqlite.load = () => import("sql.js/dist/sql-wasm-inline.js");
provideSpace();

const files = new Map<FileId, InputFile>();
const [stage, painter] = [new Stage(files), new Painter()];
let scene: Scene | undefined;

const service: Service = {
  keep: ({ id, file }) => void files.set(id, file),
  forget: (id) => void files.delete(id),
  arrange: async (arrangement) => (scene = await stage.arrange(arrangement))?.summary,
  draw: (frame) => scene && painter.draw(scene, frame),
  inspect: (query) => scene && inspect(scene, query),
  search: (text) => scene?.columns.search(text) ?? [],
};

self.onmessage = async ({
  data: { id, name, input },
}: MessageEvent<{ id: number; name: keyof Service; input: never }>) => {
  try {
    const value = await service[name](input);
    self.postMessage({ id, value }, { transfer: value instanceof ImageBitmap ? [value] : [] });
  } catch (fault) {
    self.postMessage({ id, fault: String(fault) });
  }
};
