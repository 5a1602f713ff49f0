// Icons in labels, as fa:fa-user, and as the shapes of nodes and services.
import type { ExtensionPlugin } from 'mermaid';
import type { IconSets } from './icon-sets.js';
import type { Insets } from './insets.js';

const IN_LABEL = /\bfa[bdklrst]?:fa-[\w-]+/;
const PREFIXED = /^([a-z][a-z\d-]{0,40}):(?:fa-)?([\w-]+)$/;
/** Font Awesome's classes that name no icon. */
const MODIFIER = /^fa-(solid|regular|brands|light|thin|fw|xs|sm|lg|xl|\d+x|spin)$/;
/** The share of an em that an icon hangs below the baseline. */
const DROP = 0.125;

/** From "logos:aws", or from CSS classes such as "fa fa-book" or "mdi mdi-skull". */
export function iconNamed(text: string): [prefix: string, name: string] | undefined {
  const [, prefix, name] = PREFIXED.exec(text.trim()) ?? [];
  if (prefix) return [prefix, name];
  const classes = text.trim().split(/\s+/);
  const named = classes.map((each) => !MODIFIER.test(each) && /^([a-z]+)-([\w-]+)$/.exec(each)).find(Boolean);
  if (!named || (classes.length < 2 && named[1] !== 'fa')) return undefined;
  const style = classes.map((each) => /^fa(?:([rb])$|-([rb])(?:egular|rands)$)/.exec(each)).find(Boolean);
  return [style ? `fa${style[1] ?? style[2]}` : named[1], named[2]];
}

export function iconsPlugin(sets: IconSets, insets: Insets): ExtensionPlugin {
  return {
    id: 'icons',
    claims: ['icons'],
    inline: [
      {
        pattern: IN_LABEL,
        box(source, { font: { size } }) {
          const icon = sets.find(...(iconNamed(source) as [string, string]));
          if (!icon) return { width: 0, height: 0, baseline: 0, node: { tag: 'g' } };
          const width = size * icon.ratio;
          const node = insets.add(`width="${width}" height="${size}" viewBox="${icon.viewBox}"`, icon.markup);
          return { width, height: size, baseline: size * (1 - DROP), node };
        },
      },
    ],
    glyphs: {
      glyph(name, { size, paint }) {
        const named = iconNamed(name);
        // The other names are of the icons that each type of diagram has of its own.
        if (!named || /^(zenuml|mermaid-.*)$/.test(named[0])) return undefined;
        const icon = sets.find(...named);
        if (!icon) return null;
        const color = paint && !paint.startsWith('url(') ? ` color="${paint}"` : '';
        // A shape of Font Awesome has no colour of its own, and in any other set that means black.
        const paints = ` fill="${named[0].startsWith('fa') ? (paint ?? 'currentColor') : '#000'}"${color}`;
        return insets.add(`width="${size}" height="${size}" viewBox="${icon.viewBox}"${paints}`, icon.markup);
      },
    },
  };
}
