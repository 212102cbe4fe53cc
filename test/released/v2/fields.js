// A result as a flat list of fields, short enough to store for hundreds of calls.

/** Longer lists of numbers are kept as sums. */
const LONGEST = 3;
const DIGITS = 13;
/** Room for another order of summation, and for no other change. */
const TOLERANCE = 1e-11;

function collect(value, path, leaves) {
  const put = (at, leaf) => (leaves.get(at) ?? leaves.set(at, []).get(at)).push(leaf);
  if (Array.isArray(value) || ArrayBuffer.isView(value)) {
    put(`${path}.length`, value.length);
    for (const each of value) collect(each, `${path}[]`, leaves);
  } else if (typeof value === "object" && value !== null) {
    for (const [key, each] of Object.entries(value)) collect(each, path ? `${path}.${key}` : key, leaves);
  } else if (typeof value === "function") put(path, `function ${value.name}`);
  else if (value !== undefined) put(path, typeof value === "number" && !Number.isFinite(value) ? String(value) : value);
  return leaves;
}

const rounded = (value) => (typeof value === "number" ? Number(value.toPrecision(DIGITS)) + 0 : value);

/** Every number has its own weight, so a change of any one, or of their order, changes the second sum. */
function summed(leaves) {
  if (leaves.length === 1) return rounded(leaves[0]);
  if (!leaves.some((leaf) => typeof leaf === "number")) return leaves.join(" | ");
  if (leaves.length <= LONGEST) return leaves.map(rounded);
  let [size, sum, others] = [0, 0, ""];
  leaves.forEach((leaf, k) => {
    if (typeof leaf !== "number") others += `${k}:${leaf} `;
    else [size, sum] = [size + Math.abs(leaf), sum + leaf * (1 + ((k * 0.6180339887498949) % 1))];
  });
  return { size: rounded(size), sum: rounded(sum), ...(others && { others }) };
}

/** The fields of a call's result or coded error, by path. The members of a list share a path. */
export function fieldsOf(call, api) {
  let result;
  try {
    result = call.run(api);
  } catch (error) {
    if (!(error instanceof api.PpstatError)) throw error;
    result = { error: { code: error.code, message: error.message } };
  }
  return new Map(Array.from(collect(result, "", new Map()), ([path, leaves]) => [path, summed(leaves)]));
}

export function isSame(now, then, size = Math.abs(then)) {
  if (typeof then === "number") return typeof now === "number" && Math.abs(now - then) <= TOLERANCE * size + 1e-15;
  if (Array.isArray(then)) return now?.length === then.length && then.every((each, k) => isSame(now[k], each));
  if (then?.size === undefined) return now === then;
  return isSame(now?.size, then.size) && isSame(now.sum, then.sum, then.size) && now.others === then.others;
}

/** A row of results.json has the number of its list of paths, and then their values, with "#7" for the eighth text. */
export function unpacked({ paths, shapes, texts }, [shape, ...values]) {
  return shapes[shape].map((path, k) => [
    paths[path],
    typeof values[k] === "string" ? texts[values[k].slice(1)] : values[k],
  ]);
}
