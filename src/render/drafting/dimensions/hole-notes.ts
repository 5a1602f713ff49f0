// The size and place of each hole: one note for like holes, and their coordinates, their bolt circle or a table.
import { cached } from '../../../base/cached.js';
import type { Warnings } from '../../../base/warnings.js';
import type { Point } from '../../../geometry/2d/affine.js';
import type { Box } from '../../../geometry/2d/box.js';
import { dot } from '../../../geometry/3d/vec3.js';
import { NEARLY_WHOLE } from '../features/barrels.js';
import { capacityOf } from '../tables.js';
import { degreesText, timesText } from '../units.js';
import { flat, isEndOn, type View } from '../views.js';
import { anglesOf, boltCirclesOf } from './bolt-circles.js';
import { calloutOf } from './callouts.js';
import { outwardFrom } from './leaders.js';
import type { Plan } from './plan.js';

interface Group {
  view: View;
  lines: string[];
  /** Holes behind one another share a centre. */
  centers: Point[];
  count: number;
  /** Of the outermost circle that the view shows, or 0 for a slanted hole. */
  radius: number;
}

/** A view with more kinds of hole, or more coordinates in one direction, gets a table. */
const [MOST_KINDS, MOST_COORDINATES, MOST_PLACED] = [10, 12, 30];
const TABLE_WIDTHS = [14, 20, 20];
const TARGETS_TRIED = 12;

function groupsOf({ features, views, figure, tolerance }: Plan): Group[] {
  const groups = new Map<string, Group>();
  const seen = new Set<string>();
  for (const hole of features.holes) {
    const facing = (view: View): number =>
      Math.abs(dot(view.back, hole.direction)) - dot(view.back, hole.direction) * 0.1;
    const view = views.filter(({ cut }) => !cut).reduce((best, each) => (facing(each) > facing(best) ? each : best));
    const [isSquare, isFromBehind] = [isEndOn(view, hole.direction), dot(view.back, hole.direction) > 0];
    const lines = calloutOf(hole, isSquare && isFromBehind, figure);
    if (!isSquare)
      lines.push(`TILTED ${degreesText((Math.acos(Math.abs(dot(view.back, hole.direction))) * 180) / Math.PI)}`);
    const shown = [...hole.counterbores, ...hole.countersinks].filter(({ farSide }) => farSide === isFromBehind);
    const radius = isSquare ? Math.max(hole.diameter, ...shown.map(({ diameter }) => diameter)) / 2 : 0;
    const key = `${views.indexOf(view)} ${lines}`;
    const group = cached(groups, key, () => ({ view, lines, centers: [], count: 0, radius }));
    const center = flat(view, hole.position);
    const place = `${key} ${center.map((value) => Math.round(value / tolerance / 10))}`;
    if (!seen.has(place)) group.centers.push(center);
    seen.add(place);
    group.count++;
  }
  return [...groups.values()].sort((a, b) => a.radius - b.radius);
}

/** Dimensions the centre of something round from the datums. */
export function addCenter(plan: Plan, view: View, center: Point, radius: number): void {
  for (const along of [0, 1])
    plan.addFromDatum(view, along, {
      at: center[along],
      reach: [center[1 - along] - radius, center[1 - along] + radius],
    });
}

function addNote(plan: Plan, { view, lines, centers, count, radius }: Group, more: string[] = []): void {
  const stride = Math.ceil(centers.length / TARGETS_TRIED);
  const targets = centers.filter((_, i) => i % stride === 0).flatMap((center) => outwardFrom(center, radius));
  plan.of(view).notes.push({ lines: [timesText(count) + lines[0], ...lines.slice(1), ...more], targets });
}

/** Notes the holes that lie on bolt circles, and gives the others. */
function withoutBoltCircles(plan: Plan, group: Group): Group[] {
  const { view, centers, count } = group;
  const { barrels, round } = plan.features;
  const hubs = barrels
    .filter(({ axis, turn, radius }) => isEndOn(view, axis) && turn >= NEARLY_WHOLE && radius > group.radius * 1.01)
    .sort((a, b) => b.radius - a.radius)
    .slice(0, 8)
    .map(({ center }) => flat(view, center));
  const isRound = Boolean(round && Math.abs(view.back[round.axis]) > 0.5);
  const circles =
    group.radius && count % centers.length === 0 ? boltCirclesOf(centers, hubs, isRound, plan.tolerance * 3) : [];
  const layers = count / centers.length;
  for (const circle of circles) {
    const [first] = anglesOf(circle);
    const isOnAnAxis = anglesOf(circle).some((angle) => (angle + 0.05) % 90 < 0.1);
    const spacing = `EQUALLY SPACED ON ⌀${plan.figure(circle.radius * 2)}`;
    addNote(
      plan,
      { ...group, centers: circle.holes, count: circle.holes.length * layers },
      isOnAnAxis ? [spacing] : [spacing, `FIRST AT ${degreesText(first)}`],
    );
    plan.of(view).boltCircles.push(circle);
    addCenter(plan, view, circle.center, 0);
  }
  const others = centers.filter((center) => !circles.some(({ holes }) => holes.includes(center)));
  return others.length ? [{ ...group, centers: others, count: others.length * layers }] : [];
}

/** Notes holes that fill the crossings of evenly spaced rows and columns. False if they do not. */
function addGrid(plan: Plan, group: Group): boolean {
  const { view, centers, radius } = group;
  const lines = [0, 1].map((along) =>
    centers
      .map((center) => center[along])
      .sort((a, b) => a - b)
      .filter((place, i, all) => !i || place - all[i - 1] > plan.tolerance),
  );
  const pitches = lines.map((places) => (places[places.length - 1] - places[0]) / (places.length - 1));
  const isEven = lines.every(
    (places, k) =>
      places.length > 1 && places.every((place, i) => Math.abs(place - places[0] - i * pitches[k]) < plan.tolerance),
  );
  if (!isEven || lines[0].length * lines[1].length !== centers.length) return false;
  addNote(plan, group, [
    `${lines[0].length} COLUMNS ${plan.figure(pitches[0])} APART`,
    `${lines[1].length} ROWS ${plan.figure(pitches[1])} APART`,
  ]);
  addCenter(plan, view, [lines[0][0], lines[1][lines[1].length - 1]], radius);
  return true;
}

/** A, B and so on to Z, and then AA. */
const lettersOf = (index: number): string =>
  (index < 26 ? '' : lettersOf(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26));

function addTable(plan: Plan, groups: Group[], frame: Box, warnings: Warnings): void {
  const rows: string[][] = [];
  const capacity = capacityOf(frame, TABLE_WIDTHS);
  let [unlisted, headings] = [0, groups.reduce((sum, { lines }) => sum + lines.length, 0)];
  for (const [i, { view, lines, centers, count, radius }] of groups.entries()) {
    const { round } = plan.features;
    const origin: Point =
      round && Math.abs(view.back[round.axis]) > 0.5 ? flat(view, round.center) : [view.box.left, view.box.bottom];
    plan.of(view).origin = origin;
    headings -= lines.length;
    if (rows.length + lines.length <= capacity)
      rows.push([`${lettersOf(i)}: ${timesText(count)}${lines[0]}`], ...lines.slice(1).map((line) => [line]));
    const inOrder = centers.toSorted((a, b) => (Math.abs(a[0] - b[0]) > plan.tolerance ? a[0] - b[0] : b[1] - a[1]));
    const listed = inOrder.slice(0, Math.max(0, capacity - rows.length - headings));
    unlisted += inOrder.length - listed.length;
    for (const [k, center] of listed.entries()) {
      const text = `${lettersOf(i)}${k + 1}`;
      plan.of(view).tags.push({ text, center, radius });
      rows.push([text, plan.figure(center[0] - origin[0]), plan.figure(origin[1] - center[1])]);
    }
  }
  if (unlisted)
    warnings.add(
      'sheet_full',
      `The table has no room for the places of ${unlisted} of the holes. A larger sheet holds more.`,
    );
  plan.holeTable = { headings: ['HOLE', 'X', 'Y'], widths: TABLE_WIDTHS, rows };
}

export function planHoles(plan: Plan, frame: Box, warnings: Warnings): void {
  const all = groupsOf(plan);
  const tabled: Group[] = [];
  for (const view of plan.views) {
    const kinds = all.filter((group) => group.view === view);
    const groups = kinds.length > MOST_KINDS ? kinds : kinds.flatMap((group) => withoutBoltCircles(plan, group));
    const centers = groups.flatMap((group) => group.centers);
    const coordinates = [0, 1].map((along) => new Set(centers.map((center) => plan.figure(center[along]))).size);
    if (kinds.length > MOST_KINDS || centers.length > MOST_PLACED || Math.max(...coordinates) > MOST_COORDINATES) {
      tabled.push(...groups);
      continue;
    }
    for (const group of groups) {
      addNote(plan, group);
      for (const center of group.centers) addCenter(plan, view, center, group.radius);
    }
  }
  // A perforated sheet has more holes than any table holds, but needs only its pitch.
  const isOverfull =
    tabled.reduce((rows, { lines, centers }) => rows + lines.length + centers.length, 0) >
    capacityOf(frame, TABLE_WIDTHS);
  const listed = tabled.filter((group) => !(isOverfull && group.centers.length > MOST_PLACED && addGrid(plan, group)));
  if (listed.length) addTable(plan, listed, frame, warnings);
}
