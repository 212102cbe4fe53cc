import { withWorkspace, type Workspace } from "./workspace.js";

const MOST_BYTES = 32 * 2 ** 20;

/** Lets kernels stay in a workspace from one use to the next, until they take up too much of it. */
export class KeptKernels {
  private readonly known = new Set<string>();
  private readonly start: number;

  constructor(private readonly workspace: Workspace) {
    this.start = workspace.top();
  }

  /** `work` keeps what it makes with `once`. Without a key, or room for a new one, it gets a workspace of its own. */
  use<Result>(key: string | undefined, work: (workspace: Workspace) => Result): Result {
    if (key === undefined) return withWorkspace(work);
    if (!this.known.has(key) && this.workspace.top() - this.start > MOST_BYTES) return withWorkspace(work);
    this.known.add(key);
    return work(this.workspace);
  }
}
