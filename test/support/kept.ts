// The page's store as JSON, which has neither files nor typed arrays.

const OPEN = `const store = await new Promise((resolve) => {
  indexedDB.open("ppstat").onsuccess = ({ target }) => resolve(() => target.result.transaction("kept", "readwrite").objectStore("kept"));
});
const done = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));`;

/** Every key with its value. The files must be text. */
export const dumpStore = (page) =>
  page.evaluate(`(async () => {
    ${OPEN}
    const [keys, values] = [await done(store().getAllKeys()), await done(store().getAll())];
    const texts = new Map();
    for (const file of values.flatMap((value, k) => (keys[k][0] === "files" ? Object.values(value).flat() : [])))
      texts.set(file, await file.text());
    return JSON.stringify(keys.map((key, k) => [key, values[k]]), (_, value) =>
      value instanceof File ? { $file: value.name, text: texts.get(value) }
      : ArrayBuffer.isView(value) ? { $array: value.constructor.name, values: [...value] }
      : value,
    );
  })()`);

export const fillStore = (page, json) =>
  page.evaluate(`(async () => {
    ${OPEN}
    const entries = JSON.parse(${JSON.stringify(json)}, (_, value) =>
      value?.$file ? new File([value.text], value.$file) : value?.$array ? globalThis[value.$array].from(value.values) : value,
    );
    for (const [key, value] of entries) await done(store().put(value, key));
  })()`);
