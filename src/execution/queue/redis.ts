import type * as BullMq from "bullmq";
import type { Redis } from "ioredis";
import { PpstatError } from "../../core/errors.js";

export interface Connection {
  bullmq: typeof BullMq;
  redis: Redis;
  /** Host and port, without the password. */
  address: string;
  /** Tells the user of a passing problem, once. */
  report(error: Error): void;
}

async function loadPeers(): Promise<[typeof BullMq, typeof Redis]> {
  try {
    return [await import("bullmq"), (await import("ioredis")).default as unknown as typeof Redis];
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_MODULE_NOT_FOUND") throw error;
    throw new PpstatError("queue-unavailable", 'A queue needs two more packages. Run "npm install bullmq ioredis".');
  }
}

function parseUrl(text: string): URL {
  const url = URL.parse(text);
  // An unescaped /, ? or # in a password would make its first part pass for the port, and so be printed.
  if (
    url &&
    /^rediss?:$/.test(url.protocol) &&
    url.hostname &&
    /^(\/\d*)?$/.test(url.pathname) &&
    !/@/.test(url.search + url.hash)
  ) {
    if (!/%(?![\da-f]{2})/i.test(text)) return url;
  }
  throw new PpstatError(
    "invalid-option",
    "--queue must look like redis://HOST:PORT or rediss://HOST:PORT/DATABASE. Percent-encode special characters in a password.",
  );
}

const HEARTBEAT_MILLISECONDS = 1000;
const PATIENCE_SECONDS = 5;

/** A frozen server keeps its connections open, so nothing fails unless someone counts the seconds. */
function unlessSilent<Value>(reply: Promise<Value>): Promise<Value> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(
      () => reject(new Error(`no answer for ${PATIENCE_SECONDS} seconds`)),
      1000 * PATIENCE_SECONDS,
    ).unref();
    void reply.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

/** Fails at once if the server cannot be reached. After that it reconnects for as long as it takes. */
export async function connect(text: string, notify: (message: string) => void): Promise<Connection> {
  const url = parseUrl(text);
  const [bullmq, Client] = await loadPeers();
  const address = `${url.hostname}:${url.port || 6379}`;
  const secret = decodeURIComponent(url.password);
  const describe = (error: NodeJS.ErrnoException): string => {
    // BullMQ's own codes are numbers, which say nothing to a user.
    const message = typeof error.code === "string" ? error.code : String(error.message);
    return secret ? message.replaceAll(secret, "***") : message;
  };

  let hasConnected = false;
  let lastProblem = "";
  const report = (error: Error): void => {
    const problem = describe(error);
    if (hasConnected && problem !== lastProblem) notify(`The queue at ${address} reports ${problem}. Retrying.`);
    if (hasConnected || !lastProblem) lastProblem = problem;
  };
  const redis = new Client(text, {
    lazyConnect: true,
    maxRetriesPerRequest: null,
    disconnectTimeout: 200,
    retryStrategy: () => (hasConnected ? 250 : null),
  });
  redis.on("error", report);
  try {
    await unlessSilent(
      (async () => {
        await redis.connect();
        // ioredis carries on in database 0 if the one that the address names does not exist.
        if (url.pathname.length > 1) await redis.select(Number(url.pathname.slice(1)));
        await redis.ping();
      })(),
    );
  } catch (error) {
    if (redis.status !== "end") redis.disconnect();
    throw new PpstatError(
      "queue-unavailable",
      `Cannot use Redis at ${address}: ${lastProblem || describe(error as Error)}. Check the server, the address, the database's number and the password.`,
    );
  }
  hasConnected = true;
  let isWaiting = false;
  const heartbeat = setInterval(() => {
    if (isWaiting || redis.status !== "ready") return;
    isWaiting = true;
    const answered = redis.ping().finally(() => (isWaiting = false));
    unlessSilent(answered).then(() => (lastProblem = ""), report);
  }, HEARTBEAT_MILLISECONDS).unref();
  redis.once("end", () => clearInterval(heartbeat));
  return { bullmq, redis, address, report };
}
