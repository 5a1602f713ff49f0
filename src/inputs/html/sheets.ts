// The style sheets of a page, in order: its `style` and `link` elements, and what Tailwind makes of its classes.
import type { Context } from '../../base/context.js';
import type { Medium } from '../../css/cascade/conditions.js';
import { Sheets } from '../../css/cascade/sheets.js';
import { classesOf, type Element, textIn } from '../../css/element.js';
import { sheetLoader } from '../style-sheets.js';
import type { Upload } from './upload.js';

const TAILWIND_SCRIPT = /cdn\.tailwindcss\.com|@tailwindcss\/browser/;

const typeOf = ({ attributes }: Element): string => attributes.type?.trim().toLowerCase() || 'text/css';

/** Tailwind's own script does in a browser what the option does here. */
export const isTailwindScript = ({ name, attributes }: Element): boolean =>
  name === 'script' && TAILWIND_SCRIPT.test(attributes.src ?? '');

async function tailwindOf(elements: Element[], isAsked: boolean, context: Context): Promise<string | undefined> {
  const marked = elements.filter(({ attributes }) => attributes.tw !== undefined);
  const own = elements.filter((element) => element.name === 'style' && typeOf(element) === 'text/tailwindcss');
  const hasPreflight = isAsked || own.length > 0 || elements.some(isTailwindScript);
  if (!hasPreflight && !marked.length) return undefined;
  const classes = hasPreflight ? elements.flatMap(classesOf) : [];
  const twClasses = marked.flatMap(({ attributes }) => attributes.tw?.match(/\S+/g) ?? []);
  for (const { attributes } of marked) attributes.class = `${attributes.class ?? ''} ${attributes.tw}`;
  const { tailwindCss } = await import('./tailwind.js');
  return tailwindCss({ classes, twClasses, hasPreflight, customCss: own.map(textIn).join('\n') }, context);
}

export async function sheetsOf(
  elements: Element[],
  { files, base }: Upload,
  medium: Medium,
  usesTailwind: boolean,
  context: Context,
): Promise<Sheets> {
  const load = sheetLoader(files, base, context);
  const sheets = new Sheets(medium, context.budget, load);
  const scheme = elements.find(({ name, attributes }) => name === 'meta' && attributes.name === 'color-scheme')
    ?.attributes.content;
  if (scheme && /^[a-z ]+$/i.test(scheme)) sheets.add({ text: `@layer { :root { color-scheme: ${scheme} } }` });
  for (const element of elements) {
    const { name, attributes } = element;
    if ((name !== 'style' && name !== 'link') || typeOf(element) !== 'text/css') continue;
    const relations = attributes.rel?.toLowerCase().split(/\s+/) ?? [];
    const isLinked =
      relations.includes('stylesheet') && !relations.includes('alternate') && attributes.disabled === undefined;
    const source =
      name === 'style' ? { text: textIn(element) } : isLinked && attributes.href ? load(attributes.href) : undefined;
    if (source) sheets.add(source, attributes.media);
  }
  const tailwind = await tailwindOf(elements, usesTailwind, context);
  if (tailwind) sheets.add({ text: tailwind });
  return sheets;
}
