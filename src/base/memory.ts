import { MessageChannel } from 'node:worker_threads';

/** What is kept for the next request is given back after this long without one. */
export const IDLE_MS = 20_000;
/** Smaller buffers may be windows on Node's shared slab, and are not worth the call. */
const SMALLEST_FREED = 2 ** 14;

const { port1: closedPort } = new MessageChannel();
closedPort.close();

/**
 * Empties `bytes`, and gives their memory back without waiting for the collector, so that the next block reuses
 * pages that are mapped and in the cache. What is transferred to a closed port is dropped at once.
 */
export function freeNow(bytes: Uint8Array): void {
  if (bytes.length >= SMALLEST_FREED && bytes.length === bytes.buffer.byteLength)
    closedPort.postMessage(undefined, [bytes.buffer as ArrayBuffer]);
}

/** A full collection that also shrinks the heap. The inspector is the one public way to ask; it opens no port. */
export async function collectAll(): Promise<void> {
  if (!process.features.inspector) return;
  const session = new (await import('node:inspector/promises')).Session();
  session.connect();
  await session.post('HeapProfiler.collectGarbage');
  session.disconnect();
}
