import { withoutQueries } from './addresses.js';
import { Budget, DEFAULT_LIMITS, type Limits, type MemoryGuard } from './limits.js';
import { noFetches, Resources } from './resources.js';
import { Warnings } from './warnings.js';
import type { WorkSharing } from './work-sharing.js';

/** What every stage of one request shares. */
export interface Context {
  budget: Budget;
  warnings: Warnings;
  resources: Resources;
  /** Set if other cores may draw parts of a heavy picture. */
  sharing?: WorkSharing;
  /** The operator's folder of extra fonts. */
  fontDir?: string;
  /** What warnings call an input that is drawn by way of SVG. */
  subject?: 'chart' | 'diagram' | 'page';
}

export function createContext(
  limits: Partial<Limits> = {},
  fontDir?: string,
  memory?: MemoryGuard,
  fetches = noFetches(),
): Context {
  const warnings = new Warnings(fetches.prefixes.length ? withoutQueries : undefined);
  return {
    budget: new Budget({ ...DEFAULT_LIMITS, ...limits }, memory),
    warnings,
    resources: new Resources(fetches, warnings),
    fontDir,
  };
}
