// The work that the page keeps in the browser. It can be used from the page and from its workers.
import { createStore, promisifyRequest } from "idb-keyval";
import type { Competitor } from "../../benchmark/league/standings.js";
import type { PluginRecord } from "../../study/plugins/record.js";

export const KEPT_VERSION = 1;

export interface Work {
  version: number;
  id: string;
  kind: "analysis" | "study" | "plugin";
  title: string;
  /** In milliseconds since 1970. */
  changed: number;
  /** A draft has not been run. */
  state: "draft" | "unfinished" | "done";
  /** The form, as in a link. */
  settings: string;
  /** The form as it was changed after a run, for a reload to bring back. */
  edited?: string;
  bytes: Partial<Record<PartKind, number>>;
  shareDone?: number | undefined;
  /** Of an analysis: the seed that was drawn for it, the example that it is of, and its map's settings. */
  seed?: number | undefined;
  example?: string;
  map?: object;
  /** Of a plug-in, or of a study that calls one: its text and its names. */
  code?: string | undefined;
  names?: PluginRecord | undefined;
  competitors?: Competitor[] | undefined;
}

/** What is too large to be read for a mere list. Each kind is a list that grows. */
const PART_KINDS = ["files", "journal", "rows", "result"] as const;
export type PartKind = (typeof PART_KINDS)[number];

const inStore = createStore("ppstat", "kept");

const keyOf = (id: string): IDBValidKey => ["work", id];
/** An array sorts after every number and text. */
const under = (...start: string[]): IDBKeyRange => IDBKeyRange.bound(start, [...start, []]);

/** The latest first. */
export async function listWork(): Promise<Work[]> {
  const all = await inStore("readonly", (store) => promisifyRequest<Work[]>(store.getAll(under("work"))));
  return all.sort((a, b) => b.changed - a.changed);
}

export async function readWork(id: string): Promise<Work | undefined> {
  return inStore("readonly", (store) => promisifyRequest(store.get(keyOf(id))));
}

export async function readParts<Part>(id: string, kind: PartKind): Promise<Part[]> {
  return inStore("readonly", (store) => promisifyRequest(store.getAll(under(kind, id))));
}

async function write(change: (store: IDBObjectStore) => void): Promise<void> {
  return inStore("readwrite", (store) => {
    const { transaction } = store;
    change(store);
    return new Promise<void>((resolve, reject) => {
      transaction.oncomplete = () => resolve();
      transaction.onabort = () => reject(transaction.error);
    });
  });
}

export function putWork(work: Work): Promise<void> {
  return write((store) => store.put(work, keyOf(work.id)));
}

export interface Change {
  fields?: Partial<Work>;
  drop?: readonly PartKind[];
  add?: { kind: PartKind; part: unknown; bytes: number };
}

/** All or nothing. Work that has been deleted, in any tab, stays so. */
export function changeWork(id: string, { fields, drop = [], add }: Change): Promise<void> {
  return write((store) => {
    const request = store.get(keyOf(id));
    request.onsuccess = () => {
      if (!request.result) return;
      const work: Work = { ...request.result, ...fields, changed: Date.now() };
      for (const kind of drop) {
        store.delete(under(kind, id));
        delete work.bytes[kind];
      }
      if (add) {
        // The size so far orders the parts.
        const before = work.bytes[add.kind] ?? 0;
        store.put(add.part, [add.kind, id, before]);
        work.bytes[add.kind] = before + Math.max(1, add.bytes);
      }
      store.put(work, keyOf(id));
    };
  });
}

export function deleteWork(id: string): Promise<void> {
  return write((store) => {
    store.delete(keyOf(id));
    for (const kind of PART_KINDS) store.delete(under(kind, id));
  });
}

export function deleteAllWork(): Promise<void> {
  return write((store) => store.clear());
}
