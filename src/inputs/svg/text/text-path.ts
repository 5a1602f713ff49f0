import type { Element } from '../../../css/element.js';
import { resolved } from '../../../css/values/lengths.js';
import { Path } from '../../../geometry/2d/path.js';
import { PathRuler } from '../../../geometry/2d/path-ruler.js';
import { numberIn, parseLength, transformOf } from '../lengths.js';
import { outlineOf, pathFromData } from '../outlines.js';
import type { State, Walk } from '../state.js';
import { boxOfSize } from '../units.js';

/** The path of a textPath, and how far along it the text starts. */
export interface Track {
  ruler: PathRuler;
  offset: number;
}

function referredPath(target: Element | undefined, { viewport }: State, walk: Walk): Path | undefined {
  if (!target) return undefined;
  const style = walk.document.cascade.styleInPlace(target);
  const path = outlineOf(target, { style, viewport }, walk);
  return path && new Path().append(path, transformOf(style, boxOfSize(viewport)));
}

export function trackOf({ attributes }: Element, state: State, walk: Walk): Track | undefined {
  const own = attributes.path ? pathFromData(attributes.path, walk) : undefined;
  if (own) walk.context.budget.spend('pathPoints', own.verbs.length);
  const target = own && own.verbs.length > 1 ? undefined : walk.document.find(attributes.href);
  const path = referredPath(target, state, walk) ?? own;
  if (!path || path.verbs.length < 2) return undefined;
  const ruler = new PathRuler(path, attributes.side === 'right');
  const offset = parseLength(attributes.startOffset, state.style) ?? 0;
  const stated = numberIn(target?.attributes.pathLength) ?? 0;
  const factor = stated > 0 && typeof offset === 'number' ? ruler.length / stated : 1;
  return { ruler, offset: resolved(offset, ruler.length) * factor };
}
