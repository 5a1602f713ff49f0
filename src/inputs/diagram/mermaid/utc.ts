// Mermaid reckons dates in the local time zone. Setting TZ would have no effect in a worker thread of a library's user.
import { UtcDate } from '../../../base/utc-date.js';

/** `work` must be synchronous, so that nothing else sees the other `Date`. */
export function inUtc<T>(work: () => T): T {
  const outer = globalThis.Date;
  Reflect.set(globalThis, 'Date', UtcDate);
  try {
    return work();
  } finally {
    globalThis.Date = outer;
  }
}
