// All that differs between Node and browsers.
import { HELPER } from './protocol';
import type { HelperSetup } from './protocol';

interface NodeWorker {
  on(event: 'error', listener: () => void): void;
  unref(): void;
}

interface NodeModules {
  'node:worker_threads': { Worker: new (source: string, options: object) => NodeWorker };
  'node:os': { availableParallelism(): number };
}

/** Asked for at run time, so that a browser bundle holds no import of Node's modules. */
function nodeModule<Name extends keyof NodeModules>(name: Name): NodeModules[Name] | undefined {
  const { process } = globalThis as { process?: { getBuiltinModule?: (name: Name) => NodeModules[Name] } };
  return process?.getBuiltinModule?.(name);
}

/** How many threads can work together here: one, in a page that is not cross-origin isolated. */
export function availableThreads(): number {
  if (typeof SharedArrayBuffer === 'undefined') return 1;
  return (
    nodeModule('node:os')?.availableParallelism() ??
    (globalThis.crossOriginIsolated ? navigator.hardwareConcurrency : 1)
  );
}

/** Whether this thread may sleep: a page's main thread may not. */
export const MAY_SLEEP = typeof document === 'undefined';

/** Starts a helper, which ends when its team closes. One that fails to start just leaves the work to the others. */
export function startHelper(setup: HelperSetup): void {
  const threads = nodeModule('node:worker_threads');
  if (threads) {
    const source = `(${HELPER})(process.getBuiltinModule('node:worker_threads').workerData)`;
    const worker = new threads.Worker(source, { eval: true, workerData: setup, execArgv: [] });
    worker.on('error', () => undefined);
    worker.unref();
    return;
  }
  const url = URL.createObjectURL(
    new Blob([`onmessage = ({ data }) => { (${HELPER})(data); close(); };`], { type: 'text/javascript' }),
  );
  const worker = new Worker(url);
  // An error that is not handled here would be reported as that of the worker which leads the team.
  worker.onerror = (event) => event.preventDefault();
  worker.postMessage(setup);
  URL.revokeObjectURL(url);
}
