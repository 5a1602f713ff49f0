// What `break-before`, `break-after` and `page` say of the place between two boxes.
import type { Box } from '../boxes/box.js';
import type { Style } from '../cascade/style.js';
import type { Fragment } from './fragment.js';

export interface Breaking {
  kind: 'page' | 'column';
  /** The height of a whole page or column. */
  height: number;
  /** Whether a box, or anything in it, starts a new page or column. */
  forces: WeakMap<Box, boolean>;
  /** Set by a cut: the value that forced it, if one did. */
  forcedBy?: string;
}

const inFlow = ({ children, hasLines }: Box): Box[] => (hasLines ? [] : children.filter((child) => child.isInFlow));

/** What a box says of the break on one side, with its first or last child, whose side that is too. */
function breakValues(box: Box, side: 'breakBefore' | 'breakAfter'): string[] {
  const child = box.kind === 'row' ? undefined : inFlow(box).at(side === 'breakBefore' ? 0 : -1);
  return [box.style[side], ...(child ? breakValues(child, side) : [])];
}

function ownPageOf(box: Box | undefined): string {
  return !box ? '' : box.style.page === 'auto' ? ownPageOf(box.parent) : box.style.page;
}

/** The name of the page that a box starts or ends on. */
export function pageNameOf(box: Box, end: 0 | -1): string {
  const child = box.kind === 'block' ? inFlow(box).at(end) : undefined;
  return child ? pageNameOf(child, end) : ownPageOf(box);
}

const isForcing = (value: string, { kind }: Breaking): boolean =>
  kind === 'column' ? value === kind : value === 'page' || value === 'left' || value === 'right';
export const isAvoiding = (value: string, { kind }: Breaking): boolean =>
  value === 'avoid' || value === `avoid-${kind}`;

export function hasForcedBreak(box: Box, breaking: Breaking): boolean {
  const forces = ({ breakBefore, breakAfter, page }: Style): boolean =>
    isForcing(breakBefore, breaking) || isForcing(breakAfter, breaking) || page !== 'auto';
  const found =
    breaking.forces.get(box) ?? (forces(box.style) || inFlow(box).some((child) => hasForcedBreak(child, breaking)));
  breaking.forces.set(box, found);
  return found;
}

export const isBlock = ({ role, box }: Fragment): boolean =>
  (role === 'box' || role === 'wrapper') && box.isInFlow && box.pseudo !== 'marker';
export const valuesBetween = (before: Fragment[], after: Fragment[]): string[] => [
  ...before.filter(isBlock).flatMap(({ box }) => breakValues(box, 'breakAfter')),
  ...after.filter(isBlock).flatMap(({ box }) => breakValues(box, 'breakBefore')),
];

export function forcedBetween(before: Fragment | undefined, after: Fragment[], breaking: Breaking): string | undefined {
  const next = after.find(isBlock);
  if (!before || !next || ![before, ...after].some(({ box }) => hasForcedBreak(box, breaking))) return undefined;
  const isRenamed =
    breaking.kind === 'page' && !next.box.isItem && pageNameOf(before.box, -1) !== pageNameOf(next.box, 0);
  return (
    valuesBetween([before], after).findLast((value) => isForcing(value, breaking)) ?? (isRenamed ? 'page' : undefined)
  );
}
