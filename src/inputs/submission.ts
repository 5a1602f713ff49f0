import type { Folder } from './folder.js';
import type { LanguageName } from './languages.js';
import type { LastReading } from './last-reading.js';

/** What a caller sent. */
export interface Submission {
  body: Uint8Array;
  /** Only a worker sets it: nobody reads the body afterwards, so a reader may reuse its memory. */
  ownsBody?: boolean;
  /** Already checked against the kind's schema. */
  query: object;
  /** The name of the method, for an algorithm. */
  name?: string;
  /** The language that the caller has named, which is then not told from the content. */
  language?: LanguageName;
  /** It came in QuickChart's protocol, whose defaults are not those of Chart.js. */
  isQuickChart?: boolean;
  accept?: string;
  contentType?: string;
  /** Where its side files are looked for, if the body is a file. */
  folder?: Folder;
  /** The body came with the request, and is no file of that folder. */
  isSent?: boolean;
  /** Set if it is one of several outputs. */
  last?: LastReading;
}
