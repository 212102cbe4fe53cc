// postMessage would copy a large file in one long task. Here it is copied in short ones, and the copy is handed over.
import { isPlainRecord } from "../core/records.js";

/** Copying this many takes a few milliseconds. */
const BYTES_AT_ONCE = 2 ** 22;
/** A longer list holds no files. */
const MOST_FILES = 100;

/** A timer would wait for a second in a tab that is out of sight. */
function nextTask(): Promise<unknown> {
  const { port1, port2 } = new MessageChannel();
  port2.postMessage(0);
  return new Promise((resolve) => (port1.onmessage = resolve)).finally(() => port1.close());
}

async function copyOf(bytes: Uint8Array): Promise<Uint8Array<ArrayBuffer>> {
  const copy = new Uint8Array(bytes.length);
  for (let start = 0; start < bytes.length; start += BYTES_AT_ONCE) {
    await nextTask();
    copy.set(bytes.subarray(start, start + BYTES_AT_ONCE), start);
  }
  return copy;
}

function holdsLargeFile(value: unknown): boolean {
  if (value instanceof Uint8Array) return value.length > BYTES_AT_ONCE;
  if (Array.isArray(value)) return value.length <= MOST_FILES && value.some(holdsLargeFile);
  return isPlainRecord(value) && Object.values(value).some(holdsLargeFile);
}

/** The same message, with copies of its large files. Their buffers are added to `transfer`. */
export async function withCopies<Message>(message: Message, transfer: Transferable[]): Promise<Message> {
  if (!holdsLargeFile(message)) return message;
  if (message instanceof Uint8Array) {
    const copy = await copyOf(message);
    transfer.push(copy.buffer);
    return copy as Message;
  }
  const copy = Array.isArray(message) ? [] : {};
  for (const [key, value] of Object.entries(message as object))
    Reflect.set(copy, key, await withCopies(value, transfer));
  return copy as Message;
}
