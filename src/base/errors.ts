export interface FieldError {
  /** A JSON Pointer to the field at fault. */
  pointer: string;
  message: string;
}

/** An RFC 9457 problem, as it crosses processes and the wire. */
export interface Problem {
  status: number;
  code: string;
  detail: string;
  errors?: FieldError[];
}

/** A refusal whose message is meant for the caller. Any other error is a bug and answers 500. */
export class RequestError extends Error {
  override readonly name = 'RequestError';

  constructor(
    readonly status: number,
    readonly code: string,
    detail: string,
    readonly errors?: FieldError[],
  ) {
    super(detail);
  }

  static from({ status, code, detail, errors }: Problem): RequestError {
    return new RequestError(status, code, detail, errors);
  }

  toProblem(): Problem {
    return { status: this.status, code: this.code, detail: this.message, ...(this.errors && { errors: this.errors }) };
  }
}

/** One field holds a wrong value. */
export function invalid(pointer: string, message: string): RequestError {
  return new RequestError(400, 'invalid_request', `${pointer || 'The body'}: ${message}`, [{ pointer, message }]);
}

/** The body cannot be parsed at all. */
export function malformed(detail: string): RequestError {
  return new RequestError(400, 'malformed_request', detail);
}

export function unsupportedFormat(detail: string): RequestError {
  return new RequestError(415, 'unsupported_format', detail);
}

/** A model in a known format that is truncated, inconsistent, or needs something that is not read here. */
export function damagedModel(detail: string): RequestError {
  return new RequestError(422, 'damaged_model', detail);
}

export function emptyModel(detail: string): RequestError {
  return new RequestError(422, 'empty_model', detail);
}

/** Joiners are left alone, since they belong to emoji and to some scripts. */
const INVISIBLE = /(?! |\u200c|\u200d|[\u{10000}-\u{10ffff}])[\p{Z}\p{Cf}]/gu;

/** Users' text for a message: quoted, with what cannot be seen escaped, and cut so that it cannot flood an answer. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 80 ? `${text.slice(0, 77)}...` : text).replace(
    INVISIBLE,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** The pointer to `key` inside the value at `pointer`. */
export function pointerTo(pointer: string, key: string | number): string {
  return `${pointer}/${String(key).slice(0, 200).replaceAll('~', '~0').replaceAll('/', '~1')}`;
}

/** The first line of what a library threw. */
export function causeOf(error: unknown): string {
  return (error instanceof Error ? error.message : String(error)).split('\n')[0].slice(0, 200);
}
