// Replaces the labels of one graph, node or edge with stand-ins, in whichever of DOT's three forms they are written.
// Its links and images go the same way, since they use the same names.
import { type Part, textOf, type Value } from '../plan.js';
import { htmlLabel } from './html-labels.js';
import { fontSizeOf, type Lettering, type Owner, type Typesetting } from './lettering.js';
import { replaceImage, takeLinks } from './references.js';
import { plainLabel, recordLabel } from './text-labels.js';

const DEFAULT_SIZE = 14;

function standInFor(label: Value, isRecord: boolean, lettering: Lettering): Value {
  if (typeof label === 'string') return isRecord ? recordLabel(label, lettering) : plainLabel(label, lettering);
  const html = htmlLabel(label.html, isRecord, lettering);
  return html && { html };
}

export function replaceLabels(part: Part, owner: Owner, typesetting: Typesetting): void {
  const { attributes } = part;
  const { standIns, fontNames } = typesetting;
  const { budget } = standIns.fonts.context;
  const fontname = textOf(attributes.fontname);
  const fontSize = fontSizeOf(textOf(attributes.fontsize), DEFAULT_SIZE);
  const names = { ...owner.names, L: typeof attributes.label === 'string' ? attributes.label : '' };
  const referrer = { ...typesetting, ...owner, names };
  const imageScale = textOf(attributes.imagescale);
  part.links = takeLinks(attributes, referrer);
  replaceImage(attributes, referrer);
  const hasFields = /^M?record$/.test(textOf(attributes.shape));
  for (const [prefix, keys] of [
    ['', ['label', 'xlabel']],
    ['label', ['headlabel', 'taillabel']],
  ] as const) {
    const present = keys.filter((key) => attributes[key]);
    const name = textOf(attributes[`${prefix}fontname`]) || fontname;
    const size = fontSizeOf(textOf(attributes[`${prefix}fontsize`]), fontSize);
    const face = standIns.newFace();
    if (!present.length) {
      delete attributes[`${prefix}fontname`];
      continue;
    }
    const font = { ...fontNames.faceOf(name), fontSize: size };
    for (const key of present) {
      const label = attributes[key] ?? '';
      if (typeof label === 'string') budget.check('textLength', label.length);
      attributes[key] = standInFor(label, hasFields && key === 'label', { ...referrer, face, font, imageScale });
    }
    Object.assign(attributes, { [`${prefix}fontname`]: face, [`${prefix}fontsize`]: String(size) });
  }
}
