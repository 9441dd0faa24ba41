/**
 * Small arrays and allocations share an `ArrayBuffer`. A caller who transferred it to a worker would
 * take the others away too. So a view of a part of one gives a copy of its own bytes as its `buffer`,
 * while its elements stay the memory that the Zig code sees.
 */
export function hideNeighbours(view: Uint8Array): Uint8Array {
  return view.byteLength === view.buffer.byteLength ? view : Object.defineProperties(view, APART);
}

const APART: PropertyDescriptorMap = {
  buffer: {
    get(this: Uint8Array): ArrayBufferLike {
      return new Uint8Array(this).buffer;
    },
  },
  byteOffset: { value: 0 },
};
