import { type MemoryGuard, overMemory } from '../base/limits.js';

/** About what a process holds once it has loaded and drawn something small. */
export const BARE_PROCESS_BYTES = 80 * 2 ** 20;
/** Smaller reservations are added up, since a measurement is a system call. */
const MEASURED_EVERY = 2 ** 21;

/** Adds each reservation to what the process really holds, so that garbage and libraries' own memory count too. */
export class ProcessMemory implements MemoryGuard {
  private unmeasured = 0;

  /** `enlarge` is asked when the grant is too small. It waits, and gives a new one; by default it refuses. */
  constructor(
    private readonly mostBytes: number,
    private grantedBytes = mostBytes,
    private readonly enlarge = (totalBytes: number, what: string): number => {
      throw overMemory(what, totalBytes, mostBytes);
    },
  ) {}

  couldHold(bytes: number): boolean {
    // Half as much again is left for what the readers have loaded.
    return BARE_PROCESS_BYTES * 1.5 + bytes <= this.mostBytes;
  }

  reserve(bytes: number, what: string): void {
    if (!(BARE_PROCESS_BYTES + bytes <= this.mostBytes))
      throw overMemory(what, BARE_PROCESS_BYTES + bytes, this.mostBytes);
    this.unmeasured += bytes;
    if (this.unmeasured < MEASURED_EVERY) return;
    this.unmeasured = 0;
    const measure = (): number => process.memoryUsage.rss() + bytes;
    let total = measure();
    if (total > this.mostBytes) {
      globalThis.gc?.();
      total = measure();
    }
    if (total > this.grantedBytes) this.grantedBytes = this.enlarge(total, what);
  }
}
