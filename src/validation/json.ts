import { isUtf8 } from 'node:buffer';
import type { Context } from '../base/context.js';
import { asBuffer, fromWindows1252, toUtf8 } from '../base/encoding.js';
import { malformed } from '../base/errors.js';
import { type Budget, overFixedLimit } from '../base/limits.js';
import { describeJsonFault } from './json-fault.js';

/** JSON.parse cannot be interrupted, and an object takes some twenty times its text, so large bodies are counted first. */
const MOST_CONTAINERS = 8e6;
const MOST_VALUES = 32e6;
const BYTES_A_CONTAINER = 56;

function checkSize(text: Uint8Array, budget?: Budget): void {
  let [containers, values] = [0, 0];
  for (let i = 0; i < text.length; i++) {
    const byte = text[i];
    if ((byte | 0x20) === 0x7b) containers++;
    else if (byte === 0x2c) values++;
  }
  if (containers > MOST_CONTAINERS) throw overFixedLimit('JSON objects and lists', containers, MOST_CONTAINERS);
  if (values > MOST_VALUES)
    throw overFixedLimit('JSON values', values, MOST_VALUES, 'Send a large mesh as a model file.');
  budget?.reserve(text.length * 2 + containers * BYTES_A_CONTAINER + values * 8, 'the parsed JSON');
}

export function parseJson(body: Uint8Array, context?: Context, parse: (text: string) => unknown = JSON.parse): unknown {
  const bytes = asBuffer(toUtf8(body));
  if (!bytes.length) throw malformed('The body is empty. It must be JSON.');
  if (bytes.length > MOST_CONTAINERS) checkSize(bytes, context?.budget);
  // Text that is not UTF-8 was most likely saved by an older Windows editor.
  const isLegacy = !isUtf8(bytes);
  const text = isLegacy ? fromWindows1252(bytes) : bytes.toString();
  if (isLegacy) context?.warnings.add('guessed_charset', 'The body is not UTF-8, and is read as Windows-1252.');
  try {
    return parse(text);
  } catch {
    throw malformed(`The body is not valid JSON${describeJsonFault(text)}`);
  }
}
