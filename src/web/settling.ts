// Work that may yet change a form's controls, such as reading a file for its columns.
const pending = new Set<Promise<unknown>>();

export function settling(work: Promise<unknown>): void {
  const own = work.finally(() => pending.delete(own));
  pending.add(own);
}

export async function settled(): Promise<void> {
  while (pending.size > 0) await Promise.allSettled(pending);
}
