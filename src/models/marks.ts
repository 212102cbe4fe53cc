// Types or sizes for the points of any model.
import { between, oneOf, optional, probability, whole } from "../core/options.js";
import { uploadWindow } from "../geometry/upload.js";
import type { Window } from "../geometry/window.js";
import { modelError, type ProcessRecipe } from "./definition.js";

export function markParameters() {
  return {
    marks: optional(
      "gives each point a type: at random, from one pattern for each type, or from clusters that the types partly share; or a size that depends on crowding",
      oneOf(["random", "independent", "linked", "crowding"]),
    ),
    types: optional(
      "number of types, which are called A, B, …; the default is 2, or for tissue 6 with the tumour",
      whole(2, 26),
    ),
    share: optional("with random marks, the share of type A; the others share the rest equally", probability()),
    linkage: optional(
      "with linked marks, the share of each type's clusters that all types have; the default is 1",
      between(0, 1),
    ),
    crowding: optional(
      "with crowding marks, the power of the distance to the nearest neighbour that a size follows; the default is 0.5",
      between(-5, 5),
    ),
  };
}

export type MarkParameters = {
  [Name in keyof ReturnType<typeof markParameters>]?: ReturnType<typeof markParameters>[Name]["_zod"]["output"];
};

const BELONGS_TO = {
  types: ["random", "independent", "linked"],
  share: ["random"],
  linkage: ["linked"],
  crowding: ["crowding"],
};

/** How many patterns of the model's own size make up one with its marks. */
export function patternsOfMarks({ marks, types = 2 }: MarkParameters): number {
  return marks === "independent" || marks === "linked" ? types : 1;
}

export function typeLabels(types: number): string[] {
  return Array.from({ length: types }, (_, type) => String.fromCharCode(65 + type));
}

/** For a model that gives its points types itself, and takes only their number. */
export function checkNoMarks(model: MarkParameters & { model: string }): void {
  const stray = (["marks", "share", "linkage", "crowding"] as const).find((name) => model[name] !== undefined);
  if (stray) throw modelError(stray, `cannot be used with ${model.model}, which has types of its own. Leave it out.`);
}

/** `plain` configures the model without marks, with some parameters replaced. */
export function configureMarked(
  model: MarkParameters & { model: string; parentIntensity?: number },
  window: Window,
  plain: (changes?: object) => ProcessRecipe,
): ProcessRecipe {
  const { marks, types = 2, share = 1 / types, linkage = 1, crowding = 0.5, parentIntensity } = model;
  for (const [name, kinds] of Object.entries(BELONGS_TO)) {
    if (model[name as "types"] !== undefined && !kinds.includes(marks ?? ""))
      throw modelError(name, `belongs to marks "${kinds.join('" or "')}". Give that, or leave it out.`);
  }
  const base = plain();
  if (marks === undefined) return base;
  if (marks === "crowding")
    return {
      ...base,
      create: (workspace) =>
        workspace.kernels.createSized(base.create(workspace), crowding, workspace.lend({ size: null })),
    };

  /** A share of the clusters, each with this many times its points. */
  const clusters = (part: number, times: number): ProcessRecipe | undefined => {
    if (parentIntensity === undefined || !/^(thomas|matern-cluster)$/.test(model.model))
      throw modelError(
        "marks",
        `cannot be "linked" for ${model.model}, which has no clusters to share. Use thomas or matern-cluster.`,
      );
    return part > 0
      ? plain({
          parentIntensity: part * parentIntensity,
          clusterSize: undefined,
          meanCount: part * times * base.meanCount,
        })
      : undefined;
  };
  const [shared, own] =
    marks === "random"
      ? [base]
      : marks === "independent"
        ? [undefined, base]
        : [clusters(linkage, types), clusters(1 - linkage, 1)];
  const total = (key: "meanCount" | "effort"): number => (shared?.[key] ?? 0) + types * (own?.[key] ?? 0);
  const labels = typeLabels(types);
  return {
    meanCount: total("meanCount"),
    effort: total("effort"),
    types: { labels, areAlike: Math.abs(share * types - 1) < 1e-3 },
    create: (workspace) =>
      workspace.kernels.createTyped(
        uploadWindow(workspace, window),
        shared?.create(workspace) ?? null,
        own?.create(workspace) ?? null,
        types,
        share,
        workspace.lend({ type: labels }),
      ),
  };
}
