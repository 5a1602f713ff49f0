import type { ChartJob, Host } from '../host.js';
import type { FieldWatch } from './field-watch.js';

interface Current {
  host: Host;
  container: ChartJob['container'];
  watch: FieldWatch;
  random(): number;
}

/** The chart that is being drawn, for the hooks that Vega calls. A realm draws one at a time. */
export let current: Current;

export function setCurrent(next: Current | undefined): void {
  current = next as Current;
}
