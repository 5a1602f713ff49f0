import type { ChartJob, Host } from '../host.js';
import type { Conventions } from '../tables/columns.js';
import type { FieldUses } from './field-uses.js';
import type { FieldWatch } from './field-watch.js';
import type { Program } from './regexp/program.js';
import type { Work } from './work.js';

interface Current {
  host: Host;
  container: ChartJob['container'];
  watch: FieldWatch;
  work: Work;
  /** The regular expressions that it has compiled. */
  programs: Map<string, Program>;
  uses: FieldUses;
  conventions: Conventions;
}

/** The chart that is being drawn, for the hooks that Vega calls. A realm draws one at a time. */
export let current: Current;

export function setCurrent(next: Current | undefined): void {
  current = next as Current;
}
