import type { Context } from '../../../base/context.js';
import { asBuffer, toUtf8 } from '../../../base/encoding.js';
import { damagedModel } from '../../../base/errors.js';
import { numbersIn } from '../scene-graph/numbers.js';
import { checkNesting, itemCounter } from '../scene-graph/tree-limits.js';
import { type FbxRecord, SUBJECT, type Value } from './record.js';

/** A comment, a string, a key, the start of an array, a brace or a bare word. Commas say nothing more. */
const TOKEN = /;[^\r\n]*|"([^"]*)"|([\w|]{1,256}) ?:|(\*\d+\s*\{)|([{}])|([^\s,{}";]+)/g;

export function parseTextFbx(bytes: Uint8Array, context: Context): FbxRecord {
  context.budget.reserve(bytes.length * 2, 'the text of a model');
  const text = asBuffer(toUtf8(bytes)).toString();
  const countItem = itemCounter(context.budget);
  const root: FbxRecord = { name: '', values: [], children: [] };
  const open = [root];
  let record = root;
  const tokens = new RegExp(TOKEN);
  for (let match = tokens.exec(text); match; match = tokens.exec(text)) {
    countItem();
    const [, string, key, array, brace, word] = match;
    if (key) {
      record = { name: key, values: [], children: [] };
      open[open.length - 1].children.push(record);
    } else if (array) {
      const end = text.indexOf('}', tokens.lastIndex);
      if (end < 0) throw damagedModel(`${SUBJECT} is truncated: it ends within an array.`);
      const [list, subject] = [text.slice(tokens.lastIndex, end), `The FBX array ${record.name}`];
      record.values.push(() => numbersIn(list.replace(/^\s*a:/, ''), subject, context, ','));
      tokens.lastIndex = end + 1;
    } else if (brace === '{') checkNesting(open.push(record));
    else if (brace && open.length > 1) open.pop();
    else if (string !== undefined) record.values.push(string.replaceAll('&quot;', '"'));
    else if (word) record.values.push(wordValue(word));
  }
  if (open.length > 1) throw damagedModel(`${SUBJECT} is truncated: a brace is never closed.`);
  return root;
}

/** An id may need all of its 64 bits. */
function wordValue(word: string): Value {
  const number = Number(word);
  if (Number.isNaN(number)) return word;
  return !Number.isSafeInteger(number) && /^-?\d{1,20}$/.test(word) ? BigInt(word) : number;
}
