import type { Place } from '../inputs/folder.js';
import type { KindName } from '../inputs/kinds.js';
import type { Submission } from '../inputs/submission.js';
import type { Revalidation } from './entity-tag.js';
import type { Fetching } from './fetched.js';
import type { KrokiCall } from './kroki.js';
import type { QuickChartCall } from './quickchart.js';

/** One request, as plain data that can cross to a worker. */
export interface Job extends Omit<Submission, 'folder' | 'last'> {
  /** Without it, `file`, `kroki` or `quickChart` says what is drawn, and the query has not been checked yet. */
  kind?: KindName;
  contentEncoding?: string;
  /** Where the files that the body names are looked for. */
  place?: Place;
  /** The name in that place of the file to draw. Without `kind`, the body is empty or more values in JSON. */
  file?: string;
  /** The address of the file to draw, in place of a body. */
  url?: string;
  /** Set if it may name listed URLs. */
  fetching?: Fetching;
  /** For a template. */
  values?: Record<string, unknown>;
  /** What one of its outputs changes: a template's values, or the options of Kroki or QuickChart. */
  overrides?: Record<string, unknown>;
  kroki?: KrokiCall;
  quickChart?: QuickChartCall;
  /** Set for a request by URL. */
  revalidation?: Revalidation;
}
