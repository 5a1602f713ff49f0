import type { Folder } from './folder.js';

/** What a caller sent. */
export interface Submission {
  body: Uint8Array;
  /** Only a worker sets it: nobody reads the body afterwards, so a reader may reuse its memory. */
  ownsBody?: boolean;
  /** Already checked against the kind's schema. */
  query: object;
  /** The name of the method, for an algorithm. */
  name?: string;
  accept?: string;
  contentType?: string;
  /** Where its side files are looked for, if the body is a file. */
  folder?: Folder;
}
