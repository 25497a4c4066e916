// Unpacks what packing.py put in the page.

const TYPES = {
  uint8: Uint8Array,
  int32: Int32Array,
  float32: Float32Array,
  float64: Float64Array,
};

async function inflated(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

/** An array from its first bytes, followed by its second bytes, and so on. */
function fromPlanes(planes, Type) {
  const size = Type.BYTES_PER_ELEMENT;
  if (size === 1) return planes;
  const length = planes.length / size;
  const bytes = new Uint8Array(planes.length);
  for (let rank = 0; rank < size; rank++) {
    for (let i = 0; i < length; i++) bytes[i * size + rank] = planes[rank * length + i];
  }
  return new Type(bytes.buffer);
}

function fromDifferences(changes, step) {
  const values = new Float64Array(changes.length);
  let sum = 0;
  for (let i = 0; i < changes.length; i++) {
    sum += (changes[i] >>> 1) ^ -(changes[i] & 1);
    values[i] = sum * step;
  }
  return values;
}

function withArrays(value, arrays) {
  if (value === null || typeof value !== "object") return value;
  if ("$array" in value) return arrays[value.$array];
  for (const key of Object.keys(value)) value[key] = withArrays(value[key], arrays);
  return value;
}

async function unpacked() {
  const read = (id) => document.getElementById(id).textContent;
  const block = await inflated(read("block"));
  let start = 0;
  const arrays = JSON.parse(read("arrays")).map(({ type, length, step }) => {
    const end = start + length * TYPES[type].BYTES_PER_ELEMENT;
    const values = fromPlanes(block.subarray(start, end), TYPES[type]);
    start = end;
    return step === null ? values : fromDifferences(values, step);
  });
  return withArrays(JSON.parse(read("data")), arrays);
}

export const data = await unpacked();
