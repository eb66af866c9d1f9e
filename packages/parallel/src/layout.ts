const CACHE_LINE = 64;

/**
 * Plans where arrays go in a team's memory, before that memory exists. Kernels keep no data of their own and never
 * allocate, since every thread's instance would claim the same addresses.
 */
export class Layout {
  /** How much memory the arrays reserved so far need. */
  bytes = 1024;

  /** The address of a new block of zeros, on a cache line of its own. */
  reserve(bytes: number): number {
    const address = this.bytes;
    this.bytes += CACHE_LINE * Math.ceil(bytes / CACHE_LINE);
    return address;
  }
}
