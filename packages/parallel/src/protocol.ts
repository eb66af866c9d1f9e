// How threads share a job. The job is a range cut into chunks, and every thread claims chunks until none is left, so a
// helper that starts late, or never, holds nobody up. A thread reads the job only after its claim has succeeded: the
// job cannot be replaced while a claimed chunk is unfinished.

/** Slots of the shared Int32Array. `UNCLAIMED` is −1 once the team is closed. */
export const UNCLAIMED = 0;
export const UNFINISHED = 1;
export const FAILED = 2;
/** Chunks that helpers have run, for diagnosis. */
export const HELPED = 3;
export const SLOTS = 4;

/** Slots of the shared Float64Array; the kernel's arguments follow them. */
export const KERNEL = 0;
export const COUNT = 1;
export const CHUNKS = 2;
export const ARGUMENTS = 3;
export const MOST_ARGUMENTS = 12;

/** How often to look for work before sleeping. Waking a thread takes tens of microseconds, as long as a small job. */
export const SPINS = 20_000;

export interface HelperSetup {
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
  readonly names: readonly string[];
  readonly state: Int32Array;
  readonly job: Float64Array;
  /** From 1: the caller's thread is 0. */
  readonly thread: number;
}

/** A helper's whole program, as a function of its `HelperSetup`. It is text so that bundlers need know nothing of it. */
export const HELPER = `({ module, memory, names, state, job, thread }) => {
  const { exports } = new WebAssembly.Instance(module, { env: { memory } });
  if (exports.thread) exports.thread.value = thread;
  for (let idle = 0; ; ) {
    const unclaimed = Atomics.load(state, ${UNCLAIMED});
    if (unclaimed < 0) return;
    if (unclaimed === 0) {
      if (++idle > ${SPINS}) Atomics.wait(state, ${UNCLAIMED}, 0);
    } else if (Atomics.compareExchange(state, ${UNCLAIMED}, unclaimed, unclaimed - 1) === unclaimed) {
      idle = 0;
      const edge = (chunk) => Math.floor((chunk * job[${COUNT}]) / job[${CHUNKS}]);
      try {
        exports[names[job[${KERNEL}]]](edge(unclaimed - 1), edge(unclaimed), ...job.subarray(${ARGUMENTS}));
      } catch {
        Atomics.store(state, ${FAILED}, 1);
      }
      Atomics.add(state, ${HELPED}, 1);
      if (Atomics.sub(state, ${UNFINISHED}, 1) === 1) Atomics.notify(state, ${UNFINISHED});
    }
  }
}`;
