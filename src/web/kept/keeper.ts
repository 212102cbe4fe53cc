// The one piece of kept work that a view of this tab has open.
import { showNotice } from "../notices.js";
import { changeWork, deleteWork, KEPT_VERSION, listWork, putWork, readWork, type Change, type Work } from "./store.js";

/** Each holds a copy of its data. Studies and unfinished analyses stay until they are deleted. */
export const FINISHED_ANALYSES_KEPT = 5;
const SWITCH = "ppstat-keep";
/** A tab that has just been reloaded may still hold its lock. */
const LOCK_MILLISECONDS = 1500;

/** A browser that is set to keep nothing for a site throws when its storage is touched. */
function ifAllowed<Value>(use: () => Value): Value | undefined {
  try {
    return use();
  } catch {
    return undefined;
  }
}

export const isKeeping = (): boolean => ifAllowed(() => localStorage.getItem(SWITCH)) !== "no";

export function setKeeping(isOn: boolean): void {
  ifAllowed(() => (isOn ? localStorage.removeItem(SWITCH) : localStorage.setItem(SWITCH, "no")));
}

export function warnNotKept(reason: unknown): void {
  const cause = Object(reason).name === "QuotaExceededError" ? "The browser has no room for it" : String(reason);
  showNotice("not-kept", `This work is not being kept, so a reload would lose it. ${cause.replace(/\.$/, "")}.`);
}

/** Returns the function that lets go, or undefined if another tab holds it. Pages over plain HTTP have no locks. */
function lock(id: string): Promise<(() => void) | undefined> {
  if (!navigator.locks) return Promise.resolve(() => {});
  return new Promise((resolve) => {
    const signal = AbortSignal.timeout(LOCK_MILLISECONDS);
    navigator.locks
      .request(`ppstat ${id}`, { signal }, () => new Promise<void>((release) => resolve(release)))
      .catch(() => resolve(signal.aborted ? undefined : () => {}));
  });
}

async function dropOutdated(kind: Work["kind"], newest: string): Promise<void> {
  const { held = [] } = (await navigator.locks?.query()) ?? {};
  const own = (await listWork()).filter((work) => work.kind === kind && work.version === KEPT_VERSION);
  const outdated = [
    ...own.filter(({ state, id }) => state === "draft" && id !== newest),
    ...own.filter(({ state }) => state === "done" && kind === "analysis").slice(FINISHED_ANALYSES_KEPT),
  ];
  for (const { id } of outdated) if (!held.some(({ name }) => name === `ppstat ${id}`)) await deleteWork(id);
}

export class Keeper {
  id: string | undefined;
  private release: (() => void) | undefined;
  /** Changes are made in the order in which they were asked for. */
  private turn: Promise<unknown> = Promise.resolve();

  constructor(private readonly kind: "analysis" | "study") {}

  /** What this tab had open before a reload. Asking forgets it, so that work that crashes the tab does so only once. */
  takeLast(): string | undefined {
    const id = ifAllowed(() => sessionStorage.getItem(`ppstat-${this.kind}`));
    this.remember(undefined);
    return id ?? undefined;
  }

  /** Call it once the work is on show. */
  remember(id: string | undefined): void {
    const key = `ppstat-${this.kind}`;
    ifAllowed(() => (id ? sessionStorage.setItem(key, id) : sessionStorage.removeItem(key)));
  }

  begin(fields: Pick<Work, "title" | "state" | "settings"> & Partial<Work>): void {
    this.close();
    if (!isKeeping()) return;
    const id = (this.id = [...crypto.getRandomValues(new Uint32Array(2))].map((part) => part.toString(36)).join(""));
    this.remember(id);
    this.inTurn(async () => {
      const release = await lock(id);
      if (this.id === id) this.release = release;
      else release?.();
      await putWork({ version: KEPT_VERSION, id, kind: this.kind, changed: Date.now(), bytes: {}, ...fields });
      await dropOutdated(this.kind, id);
    });
  }

  change(change: Change): void {
    const { id } = this;
    if (id) this.inTurn(() => changeWork(id, change));
  }

  /** As stored once every change so far is made. Undefined if there is none, or it has been deleted. */
  async current(): Promise<Work | undefined> {
    await this.turn;
    return this.id ? readWork(this.id).catch(() => undefined) : undefined;
  }

  /** Undefined if it cannot be had, and the user has then been told of any reason but its deletion. */
  async open(id: string): Promise<Work | undefined> {
    await this.turn;
    const work = await readWork(id).catch(() => undefined);
    if (!work || id === this.id) return work;
    if (work.version > KEPT_VERSION)
      return void showNotice("not-opened", `“${work.title}” was kept by a later ppstat. Open it in that version.`);
    const release = await lock(id);
    if (!release) return void showNotice("not-opened", `“${work.title}” is open in another tab. Close that one first.`);
    this.close();
    [this.id, this.release] = [id, release];
    return work;
  }

  close(): void {
    this.release?.();
    this.id = this.release = undefined;
    this.remember(undefined);
  }

  private inTurn(step: () => Promise<void>): void {
    this.turn = this.turn.then(step).catch(warnNotKept);
  }
}
