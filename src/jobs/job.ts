import type { KindName } from '../inputs/kinds.js';
import type { Submission } from '../inputs/submission.js';

/** One request, as plain data that can cross to a worker. */
export interface Job extends Submission {
  kind: KindName;
  contentEncoding?: string;
}
