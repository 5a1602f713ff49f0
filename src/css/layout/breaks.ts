// Cuts a fragment in two, at the foot of a page or a column.
//
// Layout makes one tall strip, and knows nothing of pages. Children whose heights overlap make a band, such as a row of
// cells or a float with the lines beside it. A break falls between two bands, or else within each child of one.
import { isScrollContainer } from '../boxes/box.js';
import { type Breaking, forcedBetween, hasForcedBreak, isAvoiding, isBlock, valuesBetween } from './break-rules.js';
import { SLACK } from './floats.js';
import type { Fragment } from './fragment.js';

/** What stays, and what goes on. */
export type Halves = [Fragment, Fragment | undefined];

/** How many of the rules for breaks may be broken. At the last, even a line or an image is cut. */
enum Licence {
  None,
  IgnoreAvoid,
  CutAnything,
}

const clips = ({ role, style }: Fragment): boolean =>
  role === 'box' && (style.overflowY === 'clip' || isScrollContainer(style));

/** How far down it paints. */
export function reachOf(fragment: Fragment): number {
  if (fragment.reach < 0) {
    const isWhole = fragment.role === 'line' || fragment.role === 'window' || clips(fragment);
    fragment.reach = isWhole
      ? fragment.height
      : fragment.children.reduce((most, child) => Math.max(most, child.y + reachOf(child)), fragment.height);
  }
  return fragment.reach;
}

interface Band {
  start: number;
  end: number;
  top: number;
  bottom: number;
}

/**
 * To copy all that follows at every page would take quadratic memory, so what a cut has copied is moved in place by the
 * next. That waits until the cut is final, since many are only tried.
 */
const ownedLists = new WeakSet<Fragment[]>();
const pendingMoves = new WeakMap<Fragment, () => void>();

function finish(tail: Fragment): void {
  pendingMoves.get(tail)?.();
  pendingMoves.delete(tail);
  for (const child of tail.children) if (child.cut) finish(child);
}

class Cut {
  private readonly children: Fragment[];
  /** The head and foot of a table, which stand on every page. */
  private readonly repeated: [Fragment | undefined, Fragment | undefined] = [undefined, undefined];
  private readonly limit: number;

  constructor(
    private readonly fragment: Fragment,
    private readonly room: number,
    private readonly isFirst: boolean,
    private readonly licence: Licence,
    private readonly breaking: Breaking,
  ) {
    const { children, role } = fragment;
    if (role === 'grid' && breaking.kind === 'page' && children.length > 1) {
      const repeats = (child: Fragment, display: string): Fragment | undefined =>
        child.style.display === display && child.height <= breaking.height / 4 ? child : undefined;
      this.repeated = [
        repeats(children[0], 'table-header-group'),
        repeats(children[children.length - 1], 'table-footer-group'),
      ];
    }
    const own = role === 'grid' ? children.filter((child) => !this.repeated.includes(child)) : children;
    this.children = own.every((child, i) => !i || child.y >= own[i - 1].y) ? own : own.toSorted((a, b) => a.y - b.y);
    this.limit = room - (this.repeated[1] ? this.repeated[1].height + this.gap : 0);
  }

  halves(): Halves | undefined {
    const { children, breaking, limit, fragment } = this;
    const bands: Band[] = [];
    let last: Fragment | undefined;
    for (let band = this.bandFrom(0); band; band = this.bandFrom(band.end)) {
      const members = children.slice(band.start, band.end);
      const forced = forcedBetween(last, members, breaking);
      if (forced && bands[bands.length - 1].bottom <= limit + SLACK) {
        breaking.forcedBy = forced;
        // A margin is kept after a break that was asked for.
        return this.joined(band.start, [], [], band.top - Math.max(0, members[0].edges.margin[0]));
      }
      last = members.findLast(isBlock) ?? last;
      bands.push(band);
      const fits = band.bottom <= limit + SLACK;
      const inside =
        !fits || members.some((child) => isBlock(child) && hasForcedBreak(child.box, breaking))
          ? this.within(band, members, bands.length === 1)
          : undefined;
      if (inside) return inside;
      if (fits) continue;
      // Floats have pushed its first content down, and the space above that may be broken.
      const isPushedDown =
        bands.length === 1 && this.isFirst && this.licence && band.top > fragment.edges.top + limit / 2;
      if (isPushedDown) return this.joined(0, [], [], Math.max(1, Math.min(limit, band.top)));
      if (bands.length > 1 || this.licence !== Licence.CutAnything) return this.before(bands);
      if (band.top >= limit - SLACK) return this.joined(0, [], [], Math.max(limit, 1));
      // What cannot be broken at all overflows.
      return band.end < children.length ? this.joined(band.end, [], [], children[band.end].y) : [fragment, undefined];
    }
    if (reachOf(fragment) <= this.room + SLACK) return [fragment, undefined];
    // Only its own height is left over. Padding alone does not go to a page of its own.
    const isOnlyFrame = bands.length > 0 && fragment.height - fragment.edges.bottom <= limit + SLACK;
    if (isOnlyFrame && !this.licence) return this.before(bands);
    return limit > fragment.edges.top || this.isFirst ? this.joined(children.length, [], [], limit) : undefined;
  }

  private get gap(): number {
    return this.fragment.style.borderCollapse ? 0 : this.fragment.style.borderSpacing[1];
  }

  private bandFrom(start: number): Band | undefined {
    const { children } = this;
    if (start >= children.length) return undefined;
    const band = {
      start,
      end: start + 1,
      top: children[start].y,
      bottom: children[start].y + reachOf(children[start]),
    };
    for (; band.end < children.length && children[band.end].y < band.bottom - SLACK; band.end++)
      band.bottom = Math.max(band.bottom, children[band.end].y + reachOf(children[band.end]));
    return band;
  }

  /** Breaks each child of a band. Undefined if nothing of it would stay, or a cell would stay empty. */
  private within(band: Band, members: Fragment[], isFirstBand: boolean): Halves | undefined {
    const { limit, breaking } = this;
    if (band.top >= limit - SLACK) return undefined;
    const [heads, tails, moved]: Fragment[][] = [[], [], []];
    let resume = limit;
    for (const child of members) {
      const isFirst = this.isFirst && isFirstBand && child.y <= band.top + SLACK;
      const [head, tail] =
        (child.y < limit
          ? cutFragment(child, limit - child.y, isFirst, isFirst ? this.licence : Licence.None, breaking)
          : undefined) ?? [];
      if (!head && child.y <= band.top + SLACK && child.box.isInFlow) return undefined;
      if (head) heads.push(head);
      else moved.push(child);
      if (tail) tails.push(tail);
      if (tail || !head) resume = Math.min(resume, tail ? child.y + child.height - tail.height : child.y);
    }
    if (!heads.length) return undefined;
    if (!tails.length && !moved.length) {
      // Columns that have been filled again may hold it all.
      const hasShrunk = band.bottom > limit + SLACK && heads.every((head) => head.y + reachOf(head) <= limit + SLACK);
      return hasShrunk ? this.joined(band.start, heads, [], band.bottom, band.end) : undefined;
    }
    if (members.length === 1) resume = members[0].y + members[0].height - tails[0].height;
    const later = [
      ...tails.map((tail) => tail.at(tail.x, 0)),
      ...moved.map((child) => child.copy().at(child.x, child.y - resume)),
    ];
    const overrun =
      members.length > 1
        ? later.reduce((most, child) => Math.max(most, child.y + child.height - (band.bottom - resume)), 0)
        : 0;
    return this.joined(band.start, heads, later, resume - overrun, band.end);
  }

  /** Breaks before the last band that may start a page. */
  private before(bands: Band[]): Halves | undefined {
    const { children, fragment, breaking } = this;
    const { orphans, widows } = fragment.style;
    const count = children.length;
    for (let i = bands.length - 1; i > 0; i--) {
      const [{ start, end, top }, previous] = [bands[i], bands[i - 1]];
      const members = children.slice(start, end);
      const isLine = members[0].role === 'line';
      const strands = isLine && (i < orphans || (count - start < widows && count - widows >= orphans));
      const isAvoided =
        strands ||
        valuesBetween(children.slice(previous.start, previous.end), members).some((value) =>
          isAvoiding(value, breaking),
        );
      if (previous.bottom > bands[0].top && (!isAvoided || this.licence)) return this.joined(start, [], [], top);
      // What must stay with the next may itself be broken near its end.
      const [only] = children.slice(previous.start, previous.end);
      const halves =
        previous.end - previous.start === 1 && !isLine
          ? cutFragment(only, reachOf(only) - 1, false, Licence.None, breaking)
          : undefined;
      if (halves?.[1]?.children.length)
        return this.joined(
          previous.start,
          [halves[0]],
          [halves[1].at(only.x, 0)],
          only.y + only.height - halves[1].height,
          previous.end,
        );
    }
    return undefined;
  }

  /** The children before `count` stay, and those from `next` on go. `resume` is the place that the next page starts at. */
  private joined(count: number, heads: Fragment[], tails: Fragment[], resume: number, next = count): Halves {
    const { fragment, children, room } = this;
    const [header, footer] = this.repeated;
    const [head, tail] = [fragment.copy(), fragment.copy()];
    const inset = header ? header.height + this.gap : 0;
    const shift = inset - resume;
    head.children = [...(header ? [header] : []), ...children.slice(0, count), ...heads];
    const bottom = head.children.reduce((most, child) => Math.max(most, child.y + child.height), 0);
    if (footer) head.children.push(footer.copy().at(footer.x, bottom + this.gap));
    const isTablePart = fragment.role !== 'box' || fragment.box.kind === 'rowGroup';
    head.height = Math.min(fragment.height, isTablePart ? bottom + room - this.limit : room);
    tail.height = Math.max(0, fragment.height + shift);
    tail.children = header ? [header.copy().at(header.x, 0)] : [];
    for (const child of tails) tail.children.push(child.at(child.x, child.y + inset));
    const later = children.slice(next).concat(footer ?? []);
    const isOwned = ownedLists.has(fragment.children);
    tail.children = tail.children.concat(
      isOwned ? later : later.map((child) => Object.assign(child.copy(), { reach: child.reach })),
    );
    const move = (): void => {
      for (const child of tail.children.slice(tail.children.length - later.length)) child.y += shift;
    };
    if (isOwned) pendingMoves.set(tail, move);
    else move();
    if (this.breaking.kind === 'page' && fragment.role === 'box') ownedLists.add(tail.children);
    const { before = 0, after = 0 } = fragment.cut ?? {};
    const isOver = fragment.height <= room + SLACK && fragment.height <= resume + SLACK;
    if (!isOver) head.cut = { before, after: after + tail.height };
    tail.cut = { before: before + Math.max(head.height, SLACK), after };
    if (!fragment.style.boxDecorationBreak)
      [head.edges, tail.edges] = [
        fragment.edges.without(false, false, !isOver),
        fragment.edges.without(true, false, isOver),
      ];
    if (fragment.rules) {
      head.rules = fragment.rules.flatMap((rule) =>
        rule.top < head.height - SLACK && (rule.isVertical || rule.top < 0)
          ? [{ ...rule, bottom: Math.min(rule.bottom, head.height) }]
          : [],
      );
      tail.rules = fragment.rules.flatMap((rule) =>
        rule.bottom + shift > 0 && (rule.isVertical || rule.top > 0)
          ? [{ ...rule, top: Math.max(0, rule.top + shift), bottom: rule.bottom + shift }]
          : [],
      );
    }
    return [head, tail];
  }
}

/** A line or an image that is taller than a page shows a part on each. */
function sliced(fragment: Fragment, room: number): Halves {
  const [head, tail] = [room, reachOf(fragment) - room].map((height, i) => fragment.window(i && room, height));
  return [head, tail];
}

function cutFragment(
  fragment: Fragment,
  room: number,
  isFirst: boolean,
  licence: Licence,
  breaking: Breaking,
): Halves | undefined {
  const { role, box, style } = fragment;
  const fits = reachOf(fragment) <= room + SLACK;
  if (fits && (role === 'line' || !hasForcedBreak(box, breaking))) return [fragment, undefined];
  const isMonolithic =
    role === 'line' ||
    role === 'window' ||
    box.kind === 'replaced' ||
    box.isInlineLevel ||
    (breaking.kind === 'column' && role === 'box' && isScrollContainer(style));
  if (isMonolithic) {
    if (fits || (licence === Licence.CutAnything && breaking.kind === 'column')) return [fragment, undefined];
    return licence === Licence.CutAnything ? sliced(fragment, room) : undefined;
  }
  // A row stays whole if a page can hold it.
  const isAvoided =
    isAvoiding(style.breakInside, breaking) || (box.kind === 'row' && fragment.height <= breaking.height / 4);
  if (!fits && !licence && isAvoided && role !== 'column') return undefined;
  if (fragment.refill) {
    const halves: Halves | undefined = fits ? [fragment, undefined] : fragment.refill(room, isFirst);
    return halves?.map((half) => half?.at(fragment.x, fragment.y)) as Halves | undefined;
  }
  const halves = new Cut(fragment, room, isFirst, licence, breaking).halves();
  // What a box clips away needs no further page.
  return halves?.[1] && clips(fragment) && !halves[1].height ? [halves[0], undefined] : halves;
}

/** The part that fills a page or a column of this height, and the rest. It always takes something. */
export function cutAt(fragment: Fragment, height: number, breaking: Breaking): Halves {
  for (const licence of [Licence.None, Licence.IgnoreAvoid, Licence.CutAnything]) {
    breaking.forcedBy = undefined;
    const halves = cutFragment(fragment, height, true, licence, breaking);
    if (halves?.[1]) finish(halves[1]);
    if (halves) return halves;
  }
  return sliced(fragment, height);
}
