// Vega lets the labels of an axis touch, and those of categories overlap.
import { areTouching, INK_HEIGHT, LABEL_GAP, type LabelBox, strideOf } from '../sandbox/label-spacing.js';
import { current } from './current.js';
import { type Item, type Mark, textMetrics } from './vega-internals.js';

/** In ems. A name that is cut shorter than this cannot be told from its neighbours. */
const SHORTEST_NAME = 4;

function boxOf(item: Item): LabelBox {
  const lines = [item.text].flat();
  const size = Number(item.fontSize ?? 11);
  const width = Math.max(...lines.map((line) => textMetrics.width(item, line)));
  return {
    x: Number(item.x ?? 0),
    y: Number(item.y ?? 0),
    angle: (Number(item.angle ?? 0) * Math.PI) / 180,
    left: item.align === 'center' ? -width / 2 : item.align === 'right' ? -width : 0,
    top: 0,
    width,
    height: size * (lines.length - 1 + INK_HEIGHT),
  };
}

/** Cuts each name that meets a neighbour to the room of its own band, if that leaves enough of it. */
function shorten(labels: Item[], boxes: LabelBox[]): boolean {
  const room = boxes[1].x - boxes[0].x - LABEL_GAP;
  if (boxes[0].angle || !(room >= SHORTEST_NAME * Number(labels[0].fontSize))) return false;
  const isCrowded = (i: number): boolean => [i - 1, i + 1].some((j) => boxes[j] && areTouching(boxes[i], boxes[j]));
  for (const [i, label] of labels.entries()) if (isCrowded(i) && boxes[i].width > room) label.limit = room;
  return strideOf(labels.map(boxOf)) === 1;
}

export function separateLabels({ items }: Mark): void {
  const labels = items.filter(({ opacity, text }) => opacity !== 0 && String(text ?? '').trim());
  labels.sort((a, b) => Number(a.x) - Number(b.x) || Number(b.y) - Number(a.y));
  const boxes = labels.map(boxOf);
  const stride = strideOf(boxes);
  if (stride === 1) return;
  const areNames = labels.some(
    ({ datum }) => typeof Object(datum).value === 'string' && Number.isNaN(+Object(datum).value),
  );
  if (areNames && shorten(labels, boxes)) return;
  for (const [i, label] of labels.entries()) if (i % stride) label.opacity = 0;
  if (areNames)
    current.host.warn(
      'labels_left_out',
      `An axis has room for only one in ${stride} of its ${labels.length} names. Make the chart larger, or set labelAngle.`,
    );
}
