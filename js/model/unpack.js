// Turns the scene's packed arrays into typed ones. Their bytes come in a DataView, or as Base64.

const ARRAYS = { u1: Uint8Array, u2: Uint16Array, f4: Float32Array, f8: Float64Array };

/** @param {{dtype: keyof typeof ARRAYS, data: DataView | string}} packed */
function array({ dtype, data }) {
  // A copy starts at the beginning of its buffer, as wider numbers must.
  const bytes =
    typeof data === "string"
      ? Uint8Array.from(atob(data), (letter) => letter.charCodeAt(0))
      : new Uint8Array(data.buffer, data.byteOffset, data.byteLength).slice();
  return dtype === "u1" ? bytes : Float64Array.from(new ARRAYS[dtype](bytes.buffer));
}

/** @param {any} value @returns {any} */
export function unpack(value) {
  if (value === null || typeof value !== "object") return value;
  if (Array.isArray(value)) return value.map(unpack);
  if (typeof value.dtype === "string" && "data" in value) return array(value);
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, unpack(each)]));
}
