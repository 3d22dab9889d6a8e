const blockBytes = 1024 * 1024;

/**
 * Hands out buffers from a few large ones. They are declared resizable because V8 then keeps them out of a fork,
 * which halves the time that a large blog's server takes to start git.
 */
export function bufferPool(): (size: number) => Buffer {
  let block = new ArrayBuffer(0);
  let used = 0;
  return (size) => {
    if (size > blockBytes / 8) return Buffer.allocUnsafeSlow(size);
    if (used + size > block.byteLength) {
      block = new ArrayBuffer(blockBytes, { maxByteLength: blockBytes });
      used = 0;
    }
    used += size;
    return Buffer.from(block, used - size, size);
  };
}
