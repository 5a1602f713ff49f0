/** What a caller sent, as plain data that can cross to a worker. */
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
  /** Only the command line sets it: the folder in which a model's side files are looked for. */
  folder?: string;
}
