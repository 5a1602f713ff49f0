// What the readers of DOT's labels share.
import type { SideFiles } from '../../side-files.js';
import type { Images } from '../images.js';
import type { Font, StandIns } from '../stand-ins.js';
import type { Entities } from './entities.js';
import type { FontNames } from './font-names.js';

export interface Typesetting {
  standIns: StandIns;
  images: Images;
  files: SideFiles | undefined;
  fontNames: FontNames;
  entities: Entities;
}

export interface Owner {
  /** For messages, such as `node "a"`. */
  description: string;
  /** What `\N`, `\G` and the like stand for. */
  names: Record<string, string>;
}

export interface Lettering extends Typesetting, Owner {
  font: Font;
  /** The font name that Graphviz is told. */
  face: string;
  /** For images in the label that set no scale of their own. */
  imageScale: string;
}

const LARGEST_SIZE = 10_000;

export function fontSizeOf(text: string, fallback: number): number {
  const size = Number.parseFloat(text);
  return Number.isNaN(size) ? fallback : Math.min(LARGEST_SIZE, Math.max(1, size));
}

/** Puts in the names for `\N` and its kin, and leaves the other escapes. */
export function withNames(text: string, { names, standIns }: Lettering): string {
  let { length } = text;
  return text.replace(/\\([\\GNETHL])/g, (pair, letter: string) => {
    const name = names[letter] ?? pair;
    length += name.length - pair.length;
    standIns.fonts.context.budget.check('textLength', length);
    return name;
  });
}
