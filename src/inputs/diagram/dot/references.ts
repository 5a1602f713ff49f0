// Attributes that refer to something outside the graph: links, which are kept, and images, which are inline or side files.
import { quote } from '../../../base/errors.js';
import { isLocal } from '../../side-files.js';
import type { ImageUse } from '../images.js';
import { type Attributes, type Links, textOf } from '../plan.js';
import { warnOfExternal } from './attributes.js';
import { decodeEntities } from './entities.js';
import type { Owner, Typesetting } from './lettering.js';

type Referrer = Typesetting & Owner;

/** DOT allows `\N` and its kin in a link. */
export function linkOf(typed: string, { names, entities, standIns }: Referrer): string | undefined {
  let added = 0;
  const named = typed.replace(/\\([GNETHL])/g, (pair, letter: string) => {
    added += names[letter]?.length ?? 0;
    standIns.fonts.context.budget.check('textLength', added);
    return names[letter] ?? pair;
  });
  return decodeEntities(named, entities).trim() || undefined;
}

/** Takes the links out of the attributes, since Graphviz's draw operations would not carry them. */
export function takeLinks(attributes: Attributes, referrer: Referrer): Links {
  const take = (prefix: string): string | undefined => {
    const typed = textOf(attributes[`${prefix}href`]) || textOf(attributes[`${prefix}URL`]);
    delete attributes[`${prefix}href`];
    delete attributes[`${prefix}URL`];
    return linkOf(typed, referrer);
  };
  const whole = take('');
  const [line, label, head, tail] = ['edge', 'label', 'head', 'tail'].map((prefix) => take(prefix) ?? whole);
  return { _draw_: line, _hdraw_: line, _tdraw_: line, _ldraw_: label, _hldraw_: head, _tldraw_: tail };
}

/** The name for Graphviz, unless the image is left out. */
export function imageName(
  attribute: string,
  use: Pick<ImageUse, 'src' | 'scale' | 'position' | 'href'>,
  { images, files, standIns, description }: Referrer,
): string | undefined {
  const { warnings, resources } = standIns.fonts.context;
  const path = resources.addressOf(use.src) ?? (isLocal(use.src) && files?.hasFolder ? use.src : undefined);
  const src = path ? files?.dataUriOf(path) : use.src;
  if (!src) return undefined;
  if (!/^data:/i.test(src)) {
    warnOfExternal(attribute, src, warnings);
    return undefined;
  }
  const onUnreadable = (cause: string): void =>
    warnings.add('unreadable_image', `${attribute}=${quote(use.src)} of ${description} is left out. ${cause}`);
  return images.add({ ...use, src, pointer: `${attribute} of ${description}`, onUnreadable });
}

export function replaceImage(attributes: Attributes, referrer: Referrer): void {
  const [src, scale, position] = [attributes.image, attributes.imagescale, attributes.imagepos].map(textOf);
  attributes.image = imageName('image', { src, scale, position }, referrer);
  attributes.imagescale = attributes.image && 'both';
}
