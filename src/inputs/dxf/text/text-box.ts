// Sets the lines of MTEXT in their columns, about the point of attachment.
import type { Affine } from '../../../geometry/2d/affine.js';
import type { Box } from '../../../geometry/2d/box.js';
import { Path } from '../../../geometry/2d/path.js';
import type { Tint } from '../marks.js';
import type { Plotter } from '../plotter.js';
import { plotPiece, RULE_THICKNESS, widthOf } from './format.js';
import { paragraphsOf } from './mtext-codes.js';
import {
  type Cell,
  halvesOf,
  isSpace,
  linesOf,
  type MtextLine,
  middleOfStack,
  SLASH_WIDTH,
  STACK_GAP,
} from './mtext-lines.js';
import type { TextStyle } from './typesetter.js';

export interface Columns {
  width: number;
  gutter: number;
  /** One for each column. 0 is no limit, and the last column takes whatever is left. */
  heights: number[];
}

export interface TextRequest {
  source: string;
  style: TextStyle;
  height: number;
  /** 1 to 9, row by row from the top left. */
  attachment: number;
  /** Lines are not broken without it. */
  width?: number;
  spacing?: number;
  isSpacingExact?: boolean;
  columns?: Columns;
}

/** From one baseline to the next, in heights. */
const LINE_SPACING = 5 / 3;
const SHARES: Record<string, number> = { l: 0, c: 0.5, r: 1, j: 0, d: 0 };

export class TextBox {
  /** From the top of its first capitals to its last baseline, with y up and the attachment at the origin. */
  readonly box: Box;
  private readonly placed: { line: MtextLine; x: number; y: number; gap: number }[] = [];

  constructor(
    { source, style, height, attachment, width: given, spacing = 1, isSpacingExact, columns }: TextRequest,
    private readonly plotter: Plotter,
  ) {
    const { typesetter } = plotter;
    typesetter.count(source);
    const format = { font: style.font, height, widthFactor: style.widthFactor, slant: style.slant, tracking: 1 };
    const room = columns?.width || (given && given > 0 ? given : Infinity);
    const lines = paragraphsOf(source, format, typesetter).flatMap((paragraph) =>
      linesOf(paragraph, room, height, typesetter),
    );
    const width = room < Infinity ? room : lines.reduce((most, line) => Math.max(most, line.width), 0);
    const index = Math.min(Math.max(Math.floor(attachment), 1), 9) - 1;
    const [across, down] = [(index % 3) / 2, Math.floor(index / 3) / 2];
    const { gutter = 0, heights = [0] } = columns ?? {};
    let [column, y, depth, left, right] = [0, 0, 0, Infinity, -Infinity];
    for (const [i, line] of lines.entries()) {
      const before = lines[i - 1];
      const step = isSpacingExact
        ? height * LINE_SPACING
        : before && line.height * (4 / 3) + before.height / 3 + line.depth + before.depth;
      y = before ? y + step * spacing : line.height;
      const isFull = heights[column] > 0 && y > heights[column] * 1.001 && column + 1 < heights.length;
      if (before && (isFull || (columns && line.isFirst && line.paragraph.startsColumn)))
        [column, y] = [column + 1, line.height];
      const { alignment, right: margin } = line.paragraph.margins;
      const spare = width - margin * height - line.width;
      const isSpread = spare > 0 && (alignment === 'd' || (alignment === 'j' && !line.isLast));
      const gaps = isSpread ? line.cells.filter((cell) => isSpace(cell) && cell.x < line.width).length : 0;
      const x = column * (width + gutter) + spare * (SHARES[alignment] ?? across);
      this.placed.push({ line, x, y, gap: gaps ? spare / gaps : 0 });
      [depth, left, right] = [
        Math.max(depth, y),
        Math.min(left, x),
        Math.max(right, x + line.width + (gaps ? spare : 0)),
      ];
    }
    const [dx, dy] = [-across * (heights.length * (width + gutter) - gutter), down * depth];
    for (const own of this.placed) [own.x, own.y] = [own.x + dx, dy - own.y];
    this.box = { left: left + dx, right: right + dx, top: dy - depth, bottom: dy };
  }

  get width(): number {
    return this.box.right - this.box.left;
  }

  /** Its box, grown on every side. */
  frame(margin: number): Path {
    const { left, top, bottom } = this.box;
    return new Path().rect(left - margin, top - margin, this.width + 2 * margin, bottom - top + 2 * margin);
  }

  plot(viewFromText: Affine, tint: Tint): void {
    for (const { line, x, y, gap } of this.placed) {
      let shift = x;
      for (const cell of gap ? line.cells : joined(line)) {
        const rise = ((line.height - cell.format.height) * (cell.format.alignment ?? 0)) / 2;
        if (cell.stacked)
          this.plotStack(cell, shift + cell.x, y + middleOfStack(cell.format, line.height), viewFromText, tint);
        else plotPiece(cell, shift + cell.x, y + rise, viewFromText, tint, this.plotter);
        if (isSpace(cell)) shift += gap;
      }
    }
  }

  private plotStack(cell: Cell, x: number, middle: number, viewFromText: Affine, inherited: Tint): void {
    const { plotter } = this;
    const { height, color = inherited.color } = cell.format;
    const [halves, separator, tint] = [halvesOf(cell), cell.stacked?.separator, { ...inherited, color }];
    const [upper, lower] = halves.map((half) => widthOf(half, plotter.typesetter));
    const gap = separator === '#' ? -height / 4 : (STACK_GAP * height) / 2;
    const starts =
      separator === '/'
        ? [(cell.width - upper) / 2, (cell.width - lower) / 2]
        : [0, separator === '#' ? cell.width - lower : 0];
    plotPiece(halves[0], x + starts[0], middle + gap, viewFromText, tint, plotter);
    plotPiece(halves[1], x + starts[1], middle - gap - height, viewFromText, tint, plotter);
    const thickness = RULE_THICKNESS * height;
    if (separator === '/')
      plotter.fill(new Path().rect(x, middle - thickness / 2, cell.width, thickness), tint, viewFromText);
    if (separator !== '#') return;
    const slash = new Path().rect(-thickness / 2, -0.75 * height, thickness, 1.5 * height);
    plotter.fill(
      new Path().append(slash, [1, 0, 0.5, 1, x + upper + (SLASH_WIDTH * height) / 2, middle]),
      tint,
      viewFromText,
    );
  }
}

/** Words in one format are shaped as one, which keeps the order of right-to-left text and lets a document be searched. */
function joined({ cells, width }: MtextLine): Cell[] {
  const runs: Cell[] = [];
  for (const cell of cells) {
    const last = runs.at(-1);
    if (isSpace(cell) && cell.x >= width) break;
    if (
      last?.format === cell.format &&
      !last.stacked &&
      !cell.stacked &&
      Math.abs(last.x + last.width - cell.x) < cell.format.height / 1e4
    ) {
      last.text += cell.text;
      last.width += cell.width;
    } else runs.push({ ...cell });
  }
  return runs;
}
