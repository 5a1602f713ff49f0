// How a heavy picture is divided among threads. Each thread runs the whole request, and draws only the parts that it claims.

/** Parts that depend on no other, and whose pixels are the same whichever thread draws them. */
export interface Parts {
  count: number;
  /** Where each lies. Threads that disagree on this cannot use each other's pixels. */
  layout: unknown;
  /** A copy of the pixels of a part that has been drawn. */
  read(index: number): Uint8Array;
  write(index: number, pixels: Uint8Array): void;
}

/** Yields the parts that this thread is to draw. Once it ends, the request's own thread has them all. */
export type Divide = (parts: Parts) => Iterable<number>;

export interface WorkSharing {
  /** Called before a picture is prepared, with about how long it will take. Only one picture of a request is divided. */
  begin(estimatedMs: number): Divide | undefined;
  /** How many cores the request may use now besides its own. */
  spareCores(): number;
}

/** Less work than this is not worth reading the request again for. */
export const LEAST_SHARED_MS = 40;

export const undivided: Divide = ({ count }) => Array(count).keys();
