// Finds a block's first letter and first line.
import type { Style } from '../cascade/style.js';
import { withChildren } from './anonymous.js';
import { Box, textBox } from './box.js';

const PUNCTUATION = '[\\p{Ps}\\p{Pe}\\p{Pi}\\p{Pf}\\p{Po}]';
const FIRST_LETTER = new RegExp(`^(\\s*)(${PUNCTUATION}*(?!${PUNCTUATION})\\S\\p{M}*${PUNCTUATION}*)`, 'u');

/** The block whose lines are the first that a block container has. */
export function holderOfFirstLine(box: Box): Box | undefined {
  if (box.hasLines) return box;
  const first = box.children.find((child) => child.isInFlow);
  return first?.kind === 'block' ? holderOfFirstLine(first) : undefined;
}

/** Gives the letter a box of its own. Tells whether the search is over. */
export function markFirstLetter(box: Box, styleWithin: (parent: Style) => Style | undefined): boolean {
  for (const [i, child] of box.children.entries()) {
    if (!child.isInFlow || child.pseudo === 'marker' || (child.kind === 'text' && !child.text.trim())) continue;
    if (child.kind === 'inline' && child.pseudo !== 'first-letter') {
      if (markFirstLetter(child, styleWithin)) return true;
      continue;
    }
    const [whole, before, letter] = FIRST_LETTER.exec(child.text) ?? [];
    const style = whole && styleWithin(child.style);
    if (!style) return true;
    const own = Object.assign(
      new Box(style.float === 'none' ? 'inline' : 'block', style, undefined, style.float === 'none'),
      { pseudo: 'first-letter' },
    );
    own.isInlineLevel = !own.float;
    const parts = [
      textBox(before, child.style),
      withChildren(own, [textBox(letter, style)]),
      textBox(child.text.slice(whole.length), child.style),
    ];
    box.adopt(box.children.toSpliced(i, 1, ...parts));
    return true;
  }
  return false;
}
