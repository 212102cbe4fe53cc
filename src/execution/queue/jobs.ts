// What a study's command and the workers say to each other in a job and its reply.
import { createHash } from "node:crypto";
import * as z from "zod/mini";
import { workerSource } from "#worker";
import { PpstatError } from "../../core/errors.js";
import { fields, parseOptions, text } from "../../core/options.js";
import { isRecord } from "../../core/records.js";
import { VERSION } from "../../core/version.js";
import type { Plugins } from "../../inference/user-code.js";
import { isPluginRecord, type PluginRecord } from "../../study/plugins/record.js";
import { batchSchema, checkBatch } from "../../study/running/batch.js";
import { planOfSent, type Refusal, type TaskArguments, type Timed } from "../tasks.js";

/** Every worker takes from this queue, those of earlier releases too. */
export const COMMON_QUEUE = "ppstat";

/** The version, and a digest of all the code that does a job. Builds that differ may have one version. */
export const BUILD = `${VERSION}+${createHash("sha256").update(workerSource).digest("hex").slice(0, 12)}`;

/** How long a job may run. It is for code that never returns, so no honest job should come near it. */
export const DEFAULT_JOB_SECONDS = 6 * 3600;

/** `unfit` marks a refusal that another worker might not make. A job that was `dropped` seemed to be unwanted. */
export type Outcome = Timed<"replicates"> | (Refusal & { unfit?: true }) | { dropped: true };

/** Releases up to 0.2.0 do not sign their replies. */
export type Reply = Outcome & { worker?: string };

export class UnfitError extends PpstatError {}

export function checkBuild(wanted: unknown): void {
  if (wanted === BUILD) return;
  const message = `A worker has ppstat ${BUILD}, and the study ${String(wanted).slice(0, 40)}. Run one version of ppstat on every machine.`;
  throw new UnfitError("queue-unavailable", message);
}

/** A job is data from the network, so all of it is checked before any of it is used. */
export function checkJob(data: unknown, plugins: Plugins): TaskArguments<"replicates"> {
  // Another build's job may have other fields, so this comes first.
  if (isRecord(data)) checkBuild(data.ppstat);
  const schema = fields({
    task: z.literal("replicates", 'must be "replicates".'),
    ppstat: text(),
    command: z.optional(text()),
    study: text(),
    plugin: z.optional(z.custom<PluginRecord>(isPluginRecord, "must give the plug-ins' fingerprints by name.")),
    span: batchSchema(),
  });
  const { study, plugin, span } = parseOptions(schema, data, "invalid-study");
  const plan = planOfSent({ study, plugin }, plugins);
  checkBatch(plan, span);
  return [{ study, plugin }, span];
}
