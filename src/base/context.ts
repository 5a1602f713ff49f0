import { Budget, DEFAULT_LIMITS, type Limits } from './limits.js';
import { Warnings } from './warnings.js';

/** What every stage of one request shares. */
export interface Context {
  budget: Budget;
  warnings: Warnings;
}

export function createContext(limits: Partial<Limits> = {}): Context {
  return { budget: new Budget({ ...DEFAULT_LIMITS, ...limits }), warnings: new Warnings() };
}
