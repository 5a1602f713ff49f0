// What a note says of a hole. It uses words, since the symbols for depth and counterbores are in few fonts.
import type { Hole } from '../features/holes.js';
import { degreesText, type Figure } from '../units.js';

export function calloutOf(hole: Hole, isFromBehind: boolean, figure: Figure): string[] {
  const side = (farSide: boolean): string => (farSide === isFromBehind ? '' : ' FAR SIDE');
  const widenings = [
    ...hole.counterbores.map(({ diameter, depth, farSide }) => ({
      farSide,
      text: `CBORE ⌀${figure(diameter)} × ${figure(depth)} DEEP`,
    })),
    ...hole.countersinks.map(({ diameter, angle, farSide }) => ({
      farSide,
      text: `CSK ⌀${figure(diameter)} × ${degreesText(angle)}`,
    })),
  ];
  const sided = widenings.map(({ text, farSide }) =>
    widenings.some((other) => other.text === text && other.farSide !== farSide)
      ? `${text} BOTH SIDES`
      : text + side(farSide),
  );
  let extent = 'THRU';
  if (!hole.through) extent = `× ${figure(hole.depth)} DEEP`;
  else if (hole.opensInto) extent = `THRU TO ⌀${figure(hole.opensInto)}`;
  else if (hole.isOneWall) extent = 'THRU ONE WALL';
  return [
    `⌀${figure(hole.diameter)} ${extent}${extent === 'THRU' ? '' : side(false)}`,
    ...new Set(sided),
    ...hole.grooves.map(
      ({ diameter, width, depth }) => `GROOVE ⌀${figure(diameter)} × ${figure(width)} AT ${figure(depth)}`,
    ),
  ];
}
