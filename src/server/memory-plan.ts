// How RASTERD_MEMORY_BYTES is divided. The parts are fixed, so whether a request can fit does not depend on the load.
const MIB = 2 ** 20;

export const LEAST_MEMORY_BYTES = 384 * MIB;
/** The service's own process, with no body or answer in hand. */
const SERVICE_BYTES = 96 * MIB;
/** Blocks that are kept for the next body, as a share of the bytes that may be in hand. */
export const SPARE_SHARE = 0.25;
/** What a worker can touch between two measurements. */
const OVERSHOOT_BYTES = 12 * MIB;
/** There is no use in more workers than can each have this. */
const BYTES_A_WORKER = 384 * MIB;

export const defaultWorkers = (memoryBytes: number, cpus: number): number =>
  Math.max(1, Math.min(cpus, Math.floor(memoryBytes / BYTES_A_WORKER)));

export const defaultQueueBytes = (memoryBytes: number, workers: number, bodyBytes: number): number =>
  Math.min((workers + 1) * bodyBytes, Math.floor(memoryBytes / 8));

export interface MemoryPlan {
  /** The bodies in hand together, and the one body that may pass that when it is alone. */
  queueBytes: number;
  largestBody: number;
  /** The service's process, with its bodies. */
  serviceBytes: number;
  /** All the workers, and the answers that have not been read. */
  sharedBytes: number;
  /** One request. The rest of what is shared keeps small requests going beside it. */
  requestBytes: number;
}

interface Sizes {
  memoryBytes: number;
  workers: number;
  queueBytes: number;
  limits: { bodyBytes: number };
}

export function planMemory({ memoryBytes, workers, limits, ...asked }: Sizes): MemoryPlan {
  const queueBytes = Math.min(asked.queueBytes, Math.floor(memoryBytes / 4));
  const largestBody = Math.max(queueBytes, Math.min(limits.bodyBytes, Math.floor(memoryBytes / 5)));
  const serviceBytes = SERVICE_BYTES + largestBody + queueBytes * SPARE_SHARE;
  const sharedBytes = memoryBytes - serviceBytes - Math.min(OVERSHOOT_BYTES * (workers + 1), memoryBytes / 10);
  return { queueBytes, largestBody, serviceBytes, sharedBytes, requestBytes: Math.floor(sharedBytes * 0.9) };
}
