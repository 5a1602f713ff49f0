// The boxes that CSS adds, so that each container has children of one kind.
import { changedStyle, childStyle, type Style } from '../cascade/style.js';
import { Box, type BoxKind } from './box.js';

const DISPLAYS = {
  block: 'block',
  table: 'table',
  rowGroup: 'table-row-group',
  row: 'table-row',
  cell: 'table-cell',
} as const;
const TABLE_CHILDREN: BoxKind[] = ['rowGroup', 'row', 'caption', 'columnGroup', 'column'];

const isBlank = ({ kind, text }: Box): boolean => kind === 'text' && /^[ \t\r\n\f]*$/.test(text);
const isCollapsible = (box: Box): boolean => isBlank(box) && (box.style.whiteSpaceCollapse === 'collapse' || !box.text);
const isTablePart = ({ kind }: Box): boolean => kind === 'cell' || TABLE_CHILDREN.includes(kind);
const isBlockLevel = (box: Box): boolean => !box.isInlineLevel && box.isInFlow;

function anonymous(kind: keyof typeof DISPLAYS, parent: Style, children: Box[]): Box {
  const box = new Box(kind, childStyle(parent, kind === 'block' ? undefined : { display: DISPLAYS[kind] }));
  return withChildren(box, children);
}

/** Each run of children that `belongs` is replaced by what `wrap` makes of it. */
function wrapRuns(children: Box[], belongs: (box: Box, i: number) => boolean, wrap: (run: Box[]) => Box[]): Box[] {
  const result: Box[] = [];
  for (let start = 0, end = 0; start < children.length; start = end) {
    while (end < children.length && belongs(children[end], end)) end++;
    for (const box of end > start ? wrap(children.slice(start, end)) : [children[end++]]) result.push(box);
  }
  return result;
}

/** White space between the parts of a table is nothing. */
const withoutGaps = (children: Box[], isInTable: boolean): Box[] =>
  wrapRuns(children, isBlank, (run) =>
    run.slice(0, 1).map((first) => Object.assign(first, { text: run.map(({ text }) => text).join('') })),
  ).filter(
    (box, i, all) =>
      !isBlank(box) || ![all[i - 1], all[i + 1]].every((other) => (other ? isTablePart(other) : isInTable)),
  );

function tableChildren({ kind, style }: Box, given: Box[]): Box[] {
  if (kind === 'column' || kind === 'columnGroup')
    return given.filter((child) => kind === 'columnGroup' && child.kind === 'column');
  const wrapped = (children: Box[], wrapper: keyof typeof DISPLAYS, belongs: (box: Box) => boolean): Box[] =>
    wrapRuns(children, belongs, (run) => [anonymous(wrapper, style, run)]);
  const children = withoutGaps(given, true);
  if (kind === 'row') return wrapped(children, 'cell', (child) => child.kind !== 'cell');
  if (kind === 'rowGroup') return wrapped(children, 'row', (child) => child.kind !== 'row');
  return wrapped(children, 'rowGroup', (child) => child.kind === 'row' || !TABLE_CHILDREN.includes(child.kind));
}

/** An inline box with blocks in it is cut at each. Its offset and opacity still act on them. */
export function cutAtBlocks(inline: Box): Box[] {
  if (!inline.children.some(isBlockLevel)) return [inline];
  const { style, element } = inline;
  const { position, top, right, bottom, left, zIndex, opacity } = style;
  const parts: Box[] = [];
  const addPart = (children: Box[], lacksEnd: boolean): void => {
    const part = new Box('inline', style, element).adopt(children);
    parts.push(Object.assign(part, { isInlineLevel: true, lacksStart: parts.length > 0, lacksEnd }));
  };
  let run: Box[] = [];
  for (const child of inline.children) {
    if (!isBlockLevel(child)) {
      run.push(child);
      continue;
    }
    if (!parts.length || !run.every(isCollapsible)) addPart(run, true);
    run = [];
    const needsHolder = position !== 'static' || opacity < 1 || element?.attributes.href !== undefined;
    const holder =
      needsHolder &&
      new Box(
        'block',
        changedStyle(childStyle(style), { position, top, right, bottom, left, zIndex, opacity }),
        element,
      );
    parts.push(holder ? holder.adopt([child]) : child);
  }
  addPart(run, false);
  return parts;
}

export function withChildren(box: Box, given: Box[]): Box {
  const { kind, style } = box;
  if (kind === 'table' || (kind !== 'caption' && TABLE_CHILDREN.includes(kind)))
    return box.adopt(tableChildren(box, given));
  const children = given.some(isTablePart)
    ? wrapRuns(withoutGaps(given, false), isTablePart, (run) => [
        Object.assign(anonymous('table', style, run), { isInlineLevel: kind === 'inline' }),
      ])
    : given;
  if (kind === 'inline') return box.adopt(children);
  if (kind === 'flex' || kind === 'grid') {
    const items = wrapRuns(
      children,
      (child) => child.isInlineLevel,
      (run) => (run.every(isBlank) ? [] : [anonymous('block', style, run)]),
    );
    for (const item of items) item.isItem = !item.isAbsolute;
    return box.adopt(items);
  }
  const hasWords = (run: Box[]): boolean => run.some((child) => child.isInlineLevel && !isCollapsible(child));
  box.hasLines = !children.some(isBlockLevel) && hasWords(children);
  if (box.hasLines) return box.adopt(children);
  return box.adopt(
    wrapRuns(
      children,
      (child) => !isBlockLevel(child),
      (run) => (hasWords(run) ? [anonymous('block', style, run)] : run.filter((child) => !child.isInlineLevel)),
    ),
  );
}
