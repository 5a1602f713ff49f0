import type { TObject, TSchema } from '@sinclair/typebox';
import { invalid, pointerTo, RequestError } from '../base/errors.js';
import { Budget } from '../base/limits.js';
import { describeJsonFault } from './json-fault.js';
import { branchesOf, validate } from './validate.js';

const FLAGS: Record<string, boolean> = { true: true, '1': true, '': true, false: false, '0': false };
const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** Commas inside brackets belong to a colour. */
const splitList = (text: string): string[] => (text.match(/(?:[^,(]|\([^)]*\)?)+/g) ?? []).map((item) => item.trim());

function coerce(schema: TSchema, value: unknown, pointer: string): unknown {
  const branches = branchesOf(schema);
  const takes = (type: string): boolean => branches.some((branch) => branch.type === type);
  if (Array.isArray(value) && !takes('array')) throw invalid(pointer, 'Is given more than once.');
  if (typeof value !== 'string' || branches.some((branch) => branch.enum?.includes(value))) return value;
  if (takes('boolean') && Object.hasOwn(FLAGS, value)) return FLAGS[value];
  if ((takes('number') || takes('integer')) && DECIMAL.test(value)) return Number(value);
  if (!takes('object') && !takes('array')) return value;
  if (!/^\s*[[{]/.test(value)) return takes('array') ? splitList(value) : value;
  try {
    return JSON.parse(value);
  } catch {
    throw invalid(pointer, `Is not valid JSON${describeJsonFault(value)}`);
  }
}

/** Options from a query string or flags, which arrive as text, or from the library, which are typed already. */
export function readQuery<T extends TObject>(schema: T, options: object): T['static'] {
  try {
    const entries = Object.entries(options)
      .filter(([, value]) => value !== undefined)
      .map(([key, value]) => [
        key,
        Object.hasOwn(schema.properties, key) ? coerce(schema.properties[key], value, pointerTo('', key)) : value,
      ]);
    return validate(schema, Object.fromEntries(entries), new Budget());
  } catch (error) {
    if (!(error instanceof RequestError && error.errors)) throw error;
    throw new RequestError(400, error.code, `The option ${error.message.slice(1)}`, error.errors);
  }
}
