// Quoted labels: plain ones, and the fields of records.
import { malformed, quote } from '../../../base/errors.js';
import { printable } from '../stand-ins.js';
import { decodeEntities } from './entities.js';
import { type Lettering, withNames } from './lettering.js';
import { portKey } from './ports.js';

export function plainLabel(label: string, lettering: Lettering): string {
  const { standIns, face, font, entities } = lettering;
  let [result, line] = ['', ''];
  const endLine = (ending: string): void => {
    result += standIns.addLine(face, { text: printable(line), font }, !result && ending !== '') + ending;
    line = '';
  };
  for (const [piece] of decodeEntities(withNames(label, lettering), entities).matchAll(/\\.?|\n|[^\\\n]+/gs)) {
    if (piece === '\n') endLine('\\n');
    else if (/^\\[nlr]$/.test(piece)) endLine(piece);
    else line += piece[0] === '\\' ? piece.slice(1) : piece;
  }
  endLine('');
  return result;
}

/** Within a field, runs of spaces count as one, and none count at its ends. An escaped space always counts. */
function fieldText(pieces: string[]): string {
  const kept = pieces.filter((piece, i) => piece !== ' ' || (i > 0 && pieces[i - 1] !== ' '));
  if (kept.at(-1) === ' ') kept.pop();
  return kept.join('');
}

const recordPort = (pieces: string[]): string =>
  portKey(fieldText(pieces).replace(/\\(.)/gs, (pair, next: string) => ('{|}<> '.includes(next) ? next : pair)));

export function recordLabel(label: string, lettering: Lettering): string {
  const fault = (cause: string): Error => malformed(`The record label of ${lettering.description} ${cause}.`);
  const { budget, warnings } = lettering.standIns.fonts.context;
  let result = '';
  let pieces: string[] = [];
  let port: string[] | undefined;
  let isInPort = false;
  let depth = 0;
  let previous = '|';
  const endField = (mark: string): void => {
    const text = fieldText(pieces);
    if (isInPort) throw fault('has a "<" with no ">". Write \\< for the character');
    const isBesideBraces = previous === '}' || mark === '{';
    if ((isBesideBraces && (text || port !== undefined)) || (previous === '}' && mark === '{'))
      throw fault('needs a "|" between a field and braces. Write \\{ and \\} for the characters');
    depth += mark === '{' ? 1 : mark === '}' ? -1 : 0;
    if (!mark && depth) throw fault('has braces that do not match');
    budget.check('depth', depth);
    result += `${port === undefined ? '' : `<${recordPort(port)}>`}${plainLabel(text, lettering)}${mark}`;
    [pieces, port, previous] = [[], undefined, mark];
  };
  for (const { 0: piece, index } of label.replace(/[\t\n]/g, ' ').matchAll(/\\.?|./gs)) {
    if (piece === '}' && !depth) {
      // Graphviz takes a brace that closes nothing for the end of the label.
      const rest = label.slice(index + 1);
      const message = `The record label of ${lettering.description} ends at a stray "}", so ${quote(rest)} is left out.`;
      if (/[^\s}]/.test(rest)) warnings.add('ambiguous_dot', message);
      break;
    }
    if ('{|}'.includes(piece)) endField(piece);
    else if (piece === '<' && port === undefined) [port, isInPort] = [[], true];
    else if (piece === '>' && isInPort) isInPort = false;
    else if ('<>'.includes(piece)) throw fault(`has a stray "${piece}". Write \\${piece} for the character`);
    else if (isInPort) port?.push(piece);
    else pieces.push(piece);
  }
  endField('');
  return result;
}
