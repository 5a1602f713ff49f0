// Marks as a content stream, in device pixels.
import { type Affine, IDENTITY, multiply, scaling } from '../../geometry/2d/affine.js';
import { type Box, boxAt, inflate, intersection, transformBox } from '../../geometry/2d/box.js';
import { strokeReach } from '../../geometry/2d/stroke.js';
import { Blend } from '../../render/kernels/constants.js';
import type { PlacedGlyph } from '../../text/glyph-run.js';
import type { Brush, Gradient, GroupMark, ImageMark, Mark, PathMark, Pattern } from '../vector/marks.js';
import { decimal, matrixText, precise, splitTransform } from '../vector/numbers.js';
import type { Code } from './fonts.js';
import { type Objects, type Reference, Resources } from './objects.js';
import { pathOperators, penOperators } from './paths.js';
import { addShading, rgbOf } from './shadings.js';
import type { StructureTree, TaggedStream } from './structure.js';
import { textOperators } from './text.js';

/** What all the streams of a file share. */
export interface Document {
  objects: Objects;
  imageOf(mark: ImageMark): Reference;
  codeOf(placed: PlacedGlyph): Code;
  cells: Map<Pattern['cell'], Reference>;
  tree: StructureTree;
}

export const boxText = ({ left, top, right, bottom }: Box): string =>
  `[${[left, top, right, bottom].map((side) => decimal(side, 2)).join(' ')}]`;

const holdsStructure = (mark: Mark): boolean =>
  mark.kind === 'group' && (mark.structure !== undefined || mark.marks.some(holdsStructure));

export class Content {
  readonly resources = new Resources();

  /** `box` is what can be seen. A pattern is placed in the space that its stream starts in, which `baseFromDevice` leads to. */
  constructor(
    private readonly document: Document,
    private readonly box: Box,
    private readonly baseFromDevice = IDENTITY,
    private tagged?: TaggedStream,
  ) {}

  of(marks: Mark[]): string {
    const each = (mark: Mark): string => {
      if (mark.kind === 'group') return this.group(mark);
      if (mark.kind === 'image') return this.image(mark);
      if (mark.kind === 'path') return this.path(mark);
      const ink = mark.fill
        ? this.brush(mark.fill, false, inflate(transformBox(mark.deviceFromEm, mark.run.hull), 1))
        : '';
      return ink + textOperators(mark, this.document.codeOf, this.resources);
    };
    const { tagged } = this;
    const marked = (mark: Mark): string => {
      const structure = mark.kind === 'group' ? mark.structure : undefined;
      if (!tagged || (!structure && holdsStructure(mark))) return `q\n${each(mark)}Q\n`;
      // Tags do not nest, and what has none is decoration.
      this.tagged = undefined;
      const operators = `${structure ? this.document.tree.begin(structure, tagged) : '/Artifact BMC\n'}q\n${each(mark)}Q\nEMC\n`;
      this.tagged = tagged;
      return operators;
    };
    return marks.map(marked).join('');
  }

  private state(entries: string): string {
    return entries && `${this.resources.name('ExtGState', this.document.objects.add(`<<${entries}>>`))} gs\n`;
  }

  /** A transparency group. */
  private form(box: Box, write: (content: Content) => string, within?: TaggedStream): Reference {
    const tagged: TaggedStream | undefined = within && { page: within.page, form: this.document.objects.reserve() };
    const content = new Content(this.document, box, IDENTITY, tagged);
    const stream = write(content);
    const entries = `/Subtype/Form/BBox${boxText(box)}/Group<</S/Transparency/I true/CS/DeviceRGB>>${content.resources}`;
    return this.document.objects.addStream(
      tagged?.key === undefined ? entries : `${entries}/StructParents ${tagged.key}`,
      stream,
      tagged?.form,
    );
  }

  private shading(gradient: Gradient, box: Box, isAlpha: boolean): Reference {
    const { objects } = this.document;
    const matrix = matrixText(multiply(this.baseFromDevice, gradient.deviceFromPaint));
    return objects.add(`<</PatternType 2/Shading ${addShading(gradient, box, isAlpha, objects)}/Matrix[${matrix}]>>`);
  }

  private tiling({ cell, deviceFromPaint }: Pattern): Reference {
    const { cells, objects } = this.document;
    const box = boxAt(0, 0, cell.width, cell.height);
    const form = cells.get(cell) ?? this.form(box, (content) => content.of(cell.marks));
    cells.set(cell, form);
    const resources = new Resources();
    const stream = `${resources.name('XObject', form)} Do`;
    const steps = `/BBox${boxText(box)}/XStep ${precise(cell.width)}/YStep ${precise(cell.height)}`;
    const matrix = matrixText(multiply(this.baseFromDevice, deviceFromPaint));
    return objects.addStream(`/PatternType 1/PaintType 1/TilingType 2${steps}/Matrix[${matrix}]${resources}`, stream);
  }

  private brush({ paint, opacity }: Brush, isStroke: boolean, bounds: Box): string {
    const cased = (operator: string): string => (isStroke ? operator.toUpperCase() : operator);
    let entries = opacity < 1 ? `/${cased('ca')} ${decimal(opacity)}` : '';
    if (paint.kind === 'color') return `${rgbOf(paint.color)} ${cased('rg')}\n${this.state(entries)}`;
    const box = intersection(bounds, this.box);
    if (paint.kind !== 'pattern' && paint.stops.some(({ color }) => color[3] < 1)) {
      const sheet = [box.left, box.top, box.right - box.left, box.bottom - box.top]
        .map((length) => decimal(length, 2))
        .join(' ');
      const alpha = this.form(
        box,
        (content) =>
          `/Pattern cs ${content.resources.name('Pattern', content.shading(paint, box, true))} scn ${sheet} re f`,
      );
      entries += `/SMask<</S/Luminosity/G ${alpha}>>`;
    }
    const pattern = paint.kind === 'pattern' ? this.tiling(paint) : this.shading(paint, box, false);
    return `/Pattern ${cased('cs')} ${this.resources.name('Pattern', pattern)} ${cased('scn')}\n${this.state(entries)}`;
  }

  private path(mark: PathMark): string {
    const { path, deviceFromPath, fill, stroke, strokeStyle, isEvenOdd } = mark;
    // Painted at once, a translucent stroke would replace the fill under it.
    if (fill && stroke && [fill, stroke].some(({ paint, opacity }) => opacity < 1 || paint.kind !== 'color'))
      return this.of([
        { ...mark, stroke: undefined },
        { ...mark, fill: undefined },
      ]);
    const { baked, stretch, rest } = splitTransform(deviceFromPath, Boolean(stroke));
    const bounds = inflate(
      transformBox(deviceFromPath, path.hull()),
      (stroke ? strokeReach(strokeStyle) * stretch : 0) + 1,
    );
    const outline = pathOperators(path, baked);
    const parts = [
      fill && this.brush(fill, false, bounds),
      stroke && this.brush(stroke, true, bounds) + penOperators(strokeStyle, stretch),
      rest && `${matrixText(rest)} cm\n`,
      outline,
      fill ? `${stroke ? 'B' : 'f'}${isEvenOdd ? '*' : ''}\n` : 'S\n',
    ];
    return outline && parts.join('');
  }

  private image(mark: ImageMark): string {
    const { width, height } = mark.file;
    const fromSquare: Affine = multiply(scaling(width, height), [1, 0, 0, -1, 0, 1]);
    return `${matrixText(multiply(mark.deviceFromImage, fromSquare))} cm ${this.resources.name('XObject', this.document.imageOf(mark))} Do\n`;
  }

  private group({ marks, opacity, blend, isIsolated, clip, mask, ...group }: GroupMark): string {
    const box = inflate(intersection(group.box, this.box), 1);
    const cut = clip
      ? `${pathOperators(clip.path, clip.deviceFromPath) || '0 0 0 0 re '}W${clip.isEvenOdd ? '*' : ''} n\n`
      : '';
    const entries = [
      opacity < 1 && `/ca ${decimal(opacity)}/CA ${decimal(opacity)}`,
      blend !== Blend.Normal && `/BM/${Blend[blend]}`,
      mask &&
        `/SMask<</S/${mask.isLuminance ? 'Luminosity' : 'Alpha'}/G ${this.form(box, (content) => content.of(mask.marks))}>>`,
    ].filter(Boolean);
    if (!entries.length && !isIsolated) return cut + this.of(marks);
    const form = this.form(box, (content) => content.of(marks), this.tagged);
    return `${cut}${this.state(entries.join(''))}${this.resources.name('XObject', form)} Do\n`;
  }
}
