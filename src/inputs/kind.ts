import type { TObject, TSchema } from '@sinclair/typebox';
import type { Reader } from './reader.js';
import type { Sample } from './sample.js';

/** What a body may be, by media type, as OpenAPI describes it. */
export type Bodies = Record<string, { schema: object; example?: unknown }>;

/** A row of the table of inputs. The service's process reads the table too, so whatever is heavy is behind a function. */
export interface Kind {
  route: string;
  /** The name of the library's export, and of the OpenAPI operation. */
  operation: string;
  summary: string;
  query: TObject;
  /** Its body is text, which a GET can bring in its query. */
  takesSource?: boolean;
  /** Its query can say everything, so a GET takes that as it is. */
  needsNoBody?: boolean;
  /** A body that is sent may name the files of the offered folder. */
  readsFolder?: boolean;
  bodies(): Promise<Bodies>;
  /** For a kind that answers with facts in JSON, and not with a picture: the kind whose files it takes, and their schema. */
  inspects?: { kind: string; facts: TSchema };
  /** Whether a file that comes with no route is of this kind. The first row that says so has it. */
  recognises?(sample: Sample): boolean;
  reader(): Promise<Reader>;
}
