import type { Context } from '../../../base/context.js';
import type { Budget } from '../../../base/limits.js';
import type { Extensions } from './extensions.js';

/** What the visitors of one part share. */
export interface PartContext extends Context {
  extensions: Extensions;
  /** Counts what is stored, across all parts. The request's own budget counts what is drawn. */
  stored: Budget;
}
