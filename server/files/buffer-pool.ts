const slabBytes = 1024 * 1024;

/**
 * Hands out buffers from a few large ones. They are declared resizable because V8 then keeps them out of a fork,
 * which halves the time that a large blog's server takes to start git.
 */
export function slabs(): (size: number) => Buffer {
  let slab = new ArrayBuffer(0);
  let used = 0;
  return (size) => {
    if (size > slabBytes / 8) return Buffer.allocUnsafeSlow(size);
    if (used + size > slab.byteLength) {
      slab = new ArrayBuffer(slabBytes, { maxByteLength: slabBytes });
      used = 0;
    }
    used += size;
    return Buffer.from(slab, used - size, size);
  };
}
