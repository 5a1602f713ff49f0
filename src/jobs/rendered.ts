import type { Limits } from '../base/limits.js';
import type { Warning } from '../base/warnings.js';

export interface RenderSettings {
  limits?: Partial<Limits>;
  /** A folder of extra fonts. */
  fontDir?: string;
}

export type Stage = 'parse' | 'draw' | 'encode';

export interface Rendered {
  bytes: Uint8Array;
  contentType: string;
  /** How many a document has, if it was cut into pages. */
  pages?: number;
  warnings: Warning[];
  /** In milliseconds. */
  timings: Record<Stage, number>;
}
