// Keeps a frame from computing again what the last one did.

/**
 * A store of the last value under each name, kept while all that it depends on stays the same.
 * @returns {<Value>(name: string, dependsOn: unknown[], compute: () => Value) => Value}
 */
export function memos() {
  /** @type {Map<string, {dependsOn: unknown[], value: unknown}>} */
  const kept = new Map();
  return (name, dependsOn, compute) => {
    const old = kept.get(name);
    const same = old?.dependsOn.length === dependsOn.length;
    if (old && same && dependsOn.every((each, k) => Object.is(each, old.dependsOn[k])))
      return /** @type {ReturnType<typeof compute>} */ (old.value);
    const value = compute();
    kept.set(name, { dependsOn, value });
    return value;
  };
}

/** @typedef {ReturnType<typeof memos>} Memo */
