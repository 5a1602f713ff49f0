import type { Context } from '../../../base/context.js';
import { Growable } from '../common/growable.js';
import { Scanner } from '../common/scanner.js';

const SPACE = 32;

/** The numbers in a text, which spaces or any of `separators` divide. `subject` names the list in messages. */
export function numbersIn(text: string, subject: string, { budget, warnings }: Context, separators = ''): Float64Array {
  budget.reserve(text.length * 5, 'a list of numbers');
  const bytes = Buffer.from(`${text}\n\n`, 'latin1');
  for (const separator of Buffer.from(separators)) {
    for (let at = 0; at < bytes.length; at++) if (bytes[at] === separator) bytes[at] = SPACE;
  }
  const scanner = new Scanner(bytes, subject, warnings);
  const numbers = new Growable(Float64Array, text.length / 2 + 1);
  while (scanner.seekWord()) numbers.push(scanner.number());
  return numbers.view().slice();
}
