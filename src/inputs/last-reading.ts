// Lets the outputs of one request share what was made of its source, wherever their own requests would make the same.
import { isDeepStrictEqual } from 'node:util';
import type { Context } from '../base/context.js';
import type { Warning } from '../base/warnings.js';

/**
 * The only way in which a reading learns of its options. It is reused for any options that give the same answers,
 * or that `isIndifferent` says can do with any answer.
 */
export type Ask<Options> = <Answer>(
  question: (options: Options) => Answer,
  isIndifferent?: (options: Options) => boolean,
) => Answer;

interface Reading {
  body: Uint8Array;
  conditions: ((options: never) => boolean)[];
  warnings: Warning[];
  value: unknown;
}

/** Only one is kept, so that several outputs need no more memory than the largest. */
export interface LastReading {
  reading?: Reading;
}

export async function readOnce<Options, Value>(
  { body, last }: { body: Uint8Array; last?: LastReading },
  options: Options,
  { warnings }: Context,
  read: (ask: Ask<Options>) => Promise<Value>,
): Promise<Value> {
  if (!last) return read((question) => question(options));
  const suits = ({ body: other, conditions }: Reading): boolean =>
    (other === body || Buffer.compare(other, body) === 0) && conditions.every((holds) => holds(options as never));
  if (last.reading && suits(last.reading)) {
    for (const { code, message } of last.reading.warnings) warnings.add(code, message);
    return last.reading.value as Value;
  }
  last.reading = undefined;
  const [conditions, earlier] = [[] as ((options: Options) => boolean)[], warnings.list().length];
  const value = await read((question, isIndifferent) => {
    const answer = question(options);
    conditions.push((other) => isIndifferent?.(other) || isDeepStrictEqual(question(other), answer));
    return answer;
  });
  last.reading = { body, conditions, warnings: warnings.list().slice(earlier), value };
  return value;
}
