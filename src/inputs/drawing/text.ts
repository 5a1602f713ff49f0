// Text elements: their spans for the text engine, and what it places as display-list items.
import type { ElementOf, InlineImage, Span as SpanField } from '../../../schemas/drawing.js';
import { type Affine, apply, multiply, scaling, translation } from '../../geometry/2d/affine.js';
import { type Box, NOWHERE, transformBox, union } from '../../geometry/2d/box.js';
import { Path } from '../../geometry/2d/path.js';
import { PathRuler } from '../../geometry/2d/path-ruler.js';
import { parsePath } from '../../geometry/2d/path-syntax.js';
import { colorGlyphItems } from '../../render/2d/color-glyphs.js';
import { filledShape, type Item, plainGroup } from '../../render/2d/display-list.js';
import { runsAlong } from '../../text/along-path.js';
import type { GlyphRun } from '../../text/glyph-run.js';
import { placeAtAnchor } from '../../text/layout.js';
import { alignedIn, type PlacedText, placeLines } from '../../text/placement.js';
import { TextBlock } from '../../text/text-block.js';
import { DEFAULT_FONT_SIZE, type Span } from '../../text/text-style.js';
import { type Frame, type FramedText, ROUNDING } from './boxes/frame.js';
import { pixelsOf } from './boxes/lengths.js';
import { imageItems, naturalSizeOf } from './images.js';
import { inksOf, paintedShape } from './shapes.js';
import { colorOf, inherit, type State, type Walk } from './state.js';

type Text = ElementOf<'text'>;
type Part = string | SpanField | InlineImage;

/** Half the height of capitals, in ems. */
const MIDDLE = 0.35;
const ALIGNS = { start: 'start', middle: 'center', end: 'end' } as const;

const partsOf = ({ text }: Text): Part[] => (typeof text === 'string' ? [text] : text);
const stateOf = (part: Part, pointer: string, state: State): State =>
  typeof part === 'string' || 'src' in part ? state : inherit(state, part, pointer);

function objectOf(image: InlineImage, pointer: string, { style }: State, walk: Walk): Span['object'] {
  const { fontSize = DEFAULT_FONT_SIZE } = style;
  const natural = naturalSizeOf(image, pointer, walk) ?? { width: 1, height: 1 };
  const height = image.height ?? (image.width ? (image.width * natural.height) / natural.width : fontSize);
  const drop = image.verticalAlign === 'baseline' ? 0 : height / 2 - fontSize * MIDDLE;
  return { width: image.width ?? (height * natural.width) / natural.height, height, drop };
}

export function textBlockOf(element: Text, pointer: string, state: State, walk: Walk): TextBlock {
  const styleOf = ({ style, isClip }: State): Span['style'] => (isClip ? { ...style, needsOutlines: true } : style);
  const style = styleOf(state);
  const spans = partsOf(element).map((part, i): Span => {
    if (typeof part === 'string') return { text: part, style };
    const at = `${pointer}/text/${i}`;
    return 'src' in part
      ? { text: '', style, object: objectOf(part, at, state, walk) }
      : { text: part.text, style: styleOf(inherit(state, part, at)) };
  });
  return new TextBlock(spans, style, walk.fonts);
}

/** `bounds` is the whole text in user space, which a gradient spans. */
function wordItems(run: GlyphRun, userFromEm: Affine, bounds: Box, state: State, walk: Walk): Item[] {
  const { style } = state;
  const { fill, stroke } = inksOf(false, () => bounds, state, walk);
  const deviceFromEm = multiply(state.deviceFromUser, userFromEm);
  const pictures = fill ? colorGlyphItems(run, deviceFromEm, fill, walk.context) : [];
  // Stencils add up where they overlap, so text with a line through it is filled as one path.
  if (fill && !stroke && style.antialias !== false && (style.textDecoration ?? 'none') === 'none')
    return [{ kind: 'lettering', run, deviceFromEm, fill, blend: state.writeMode }, ...pictures];
  const [first, ...rest] = paintedShape(run.toPath(userFromEm), fill, stroke, state, walk).map((shape) => ({
    ...shape,
    isEvenOdd: false,
  }));
  return [{ ...first, text: { run, deviceFromEm } }, ...rest, ...pictures];
}

function placedItems(
  element: Text,
  pointer: string,
  { spans, box }: PlacedText,
  userFromEm: Affine,
  outer: State,
  walk: Walk,
): Item[] {
  const parts = partsOf(element);
  const bounds = transformBox(userFromEm, box);
  const [behind, words]: Item[][] = [[], []];
  for (const span of spans) {
    const [part, at] = [parts[span.index] ?? '', `${pointer}/text/${span.index}`];
    const state = stateOf(part, at, outer);
    const places = typeof part === 'string' ? [] : span.boxes.map((own) => transformBox(userFromEm, own));
    const rectangles = places.map(({ left, top, right, bottom }) => ({
      x: left,
      y: top,
      width: right - left,
      height: bottom - top,
    }));
    if (typeof part !== 'string' && 'src' in part) {
      words.push(
        ...imageItems({ type: 'image', src: part.src, fallback: part.fallback, ...rectangles[0] }, at, state, walk),
      );
      continue;
    }
    const own: Partial<SpanField> = typeof part === 'string' ? {} : part;
    const sized = span.size === 1 ? userFromEm : multiply(userFromEm, scaling(span.size));
    const rise = (own.baselineShift ?? 0) / Math.abs(sized[0]);
    const items = wordItems(span.run, rise ? multiply(sized, translation(0, -rise)) : sized, bounds, state, walk);
    const { background, href } = state.isClip ? ({} as typeof own) : own;
    words.push(...(href ? [{ ...plainGroup(items), link: href }] : items));
    if (!background) continue;
    const path = rectangles.reduce((all, { x, y, width, height }) => all.rect(x, y, width, height), new Path());
    behind.push(
      filledShape(path, state.deviceFromUser, { kind: 'color', color: colorOf(background, `${at}/background`, walk) }),
    );
  }
  walk.extents?.set(outer.deviceFromUser, bounds);
  return behind.length ? [...behind, ...words] : words;
}

function itemsAlongPath(
  element: Text,
  pointer: string,
  { spans }: PlacedText,
  size: number,
  state: State,
  walk: Walk,
): Item[] {
  const { x = 0, y = 0, path = '' } = element;
  const { warnings } = walk.context;
  // In a y-up view the letters are laid along the mirrored path, and all is mirrored back.
  const mirror = scaling(1, state.isFlipped ? -1 : 1);
  const ruler = new PathRuler(new Path().append(parsePath(path, `${pointer}/path`), mirror), element.side === 'right');
  const offset = x + (pixelsOf(element.startOffset, ruler.length, state) ?? 0);
  const parts = partsOf(element);
  const letters = spans.flatMap(({ index, run: whole, size: share }) => {
    const [part, at] = [parts[index] ?? '', `${pointer}/text/${index}`];
    const own: Partial<SpanField> = typeof part === 'string' || 'src' in part ? {} : part;
    if (own.background || (typeof part !== 'string' && 'src' in part))
      warnings.add('unused_option', `At ${at}, a background or an image is not drawn on a path.`);
    const across = translation(0, (y * mirror[3] - (own.baselineShift ?? 0)) / (size * share));
    const runs = runsAlong(whole, size * share, ruler, offset);
    if (runs.reduce((count, { run }) => count + run.glyphs.length, 0) < whole.glyphs.length)
      warnings.add('text_overflow', `The text at ${pointer} runs past an end of its path, and is cut there.`);
    return runs.map(({ run, userFromEm }) => ({
      run,
      userFromEm: multiply(mirror, userFromEm, across),
      link: own.href,
      state: stateOf(part, at, state),
    }));
  });
  const bounds = letters.reduce((box, { run, userFromEm }) => union(box, transformBox(userFromEm, run.hull)), NOWHERE);
  walk.extents?.set(state.deviceFromUser, bounds);
  return letters.flatMap(({ run, userFromEm, link, state: own }) => {
    const items = wordItems(run, userFromEm, bounds, own, walk);
    return link ? [{ ...plainGroup(items), link }] : items;
  });
}

/** The largest size at which no word is broken and no line is lost. */
function fittedSize(block: TextBlock, { minFontSize = Infinity, maxLines = Infinity }: Text, maxWidth: number): number {
  const fits = (size: number): boolean =>
    block.widestWord * size <= maxWidth && block.measure(maxWidth / size).lineCount <= maxLines;
  let [low, high] = [minFontSize, block.fontSize];
  if (low >= high || fits(high)) return high;
  for (let step = 0; step < 12; step++) {
    const middle = (low + high) / 2;
    if (fits(middle)) low = middle;
    else high = middle;
  }
  return low;
}

/** Keeps the place of a text's anchor, and nothing else of the transform. */
function atCanvasSize({ x = 0, y = 0 }: Text, state: State, { scale }: Walk): State {
  const [deviceX, deviceY] = apply(state.deviceFromUser, x, y);
  return { ...state, deviceFromUser: [scale, 0, 0, scale, deviceX - x * scale, deviceY - y * scale], isFlipped: false };
}

/** Text that hangs from its x and y. Inside a y-up view, it is flipped back. */
export function anchoredTextItems(element: Text, pointer: string, given: State, walk: Walk): Item[] {
  const state = given.style.vectorEffect === 'non-scaling-text' ? atCanvasSize(element, given, walk) : given;
  const { x = 0, y = 0, maxLines } = element;
  const block = textBlockOf(element, pointer, state, walk);
  const maxWidth = pixelsOf(element.maxWidth, walk.canvas.right, state) ?? Infinity;
  if (element.minFontSize && maxWidth === Infinity)
    walk.context.warnings.add('unused_option', `${pointer}/minFontSize has no effect without maxWidth or a box.`);
  const size = fittedSize(block, element, maxWidth);
  const placed = placeAtAnchor(block, { maxWidth: maxWidth * (block.fontSize / size), maxLines });
  if (element.path !== undefined) return itemsAlongPath(element, pointer, placed, size, state, walk);
  if ((element.startOffset ?? element.side) !== undefined)
    walk.context.warnings.add('unused_option', `At ${pointer}, startOffset and side have no effect without a path.`);
  return placedItems(element, pointer, placed, [size, 0, 0, state.isFlipped ? -size : size, x, y], state, walk);
}

/** Text that fills the room that a box has given it, from the origin. */
export function framedTextItems(
  element: Text,
  { pointer, width }: Frame,
  { block, fontSize, maxLines }: FramedText,
  state: State,
  walk: Walk,
): Item[] {
  const { textAnchor = 'start', textAlign = ALIGNS[textAnchor] } = block.style;
  if (element.path !== undefined) walk.context.warnings.add('unused_option', `${pointer}/path has no effect in a box.`);
  const lines = block.lines((width + ROUNDING) / fontSize, maxLines);
  const room = width / fontSize;
  const placed = placeLines(
    block,
    lines,
    lines[0].above,
    alignedIn(room, textAlign),
    textAlign === 'justify' ? room : undefined,
  );
  return placedItems(element, pointer, placed, scaling(fontSize), state, walk);
}
