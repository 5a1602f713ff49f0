// What the pages know of the service that they came from.

/** The settings that decide which ways of calling it work. They say nothing that a refusal would not. */
export interface Offers {
  needsKey: boolean;
  signsUrls: boolean;
  offersFiles: boolean;
  hasPlayground: boolean;
  version: string;
}

export interface Service extends Offers {
  /** It may be under a prefix. */
  url: string;
}
