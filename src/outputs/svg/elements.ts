// Marks as SVG elements. Only the names written here can come out, so no script or outside reference ever does.
import { type Affine, IDENTITY, invert, multiply, scaling } from '../../geometry/2d/affine.js';
import { inflate, transformBox } from '../../geometry/2d/box.js';
import { PLAIN_STROKE } from '../../geometry/2d/stroke.js';
import { Blend } from '../../render/kernels/constants.js';
import type { Brush, GroupMark, ImageFile, ImageMark, Mark, PathMark, Pattern, TextMark } from '../vector/marks.js';
import { decimal, precise, splitTransform } from '../vector/numbers.js';
import { Definitions } from './definitions.js';
import { primitivesOf } from './filters.js';
import { attribute, blendName, colorAttributes, escaped, regionOf, transformOf } from './markup.js';
import { Glyphs, hiddenText, pathData } from './text.js';

const SPREADS = ['', ' spreadMethod="repeat"', ' spreadMethod="reflect"'];

export class Elements {
  readonly definitions = new Definitions();
  private readonly glyphs = new Glyphs(this.definitions);
  private readonly shared = new Map<ImageFile | Pattern['cell'], string>();
  private readonly pageFromDevice: Affine;
  private readonly places: number;

  constructor(private readonly scale: number) {
    this.pageFromDevice = scaling(1 / scale);
    this.places = scale > 3 ? 3 : 2;
  }

  of(marks: Mark[]): string {
    const each = (mark: Mark): string => {
      if (mark.kind === 'path') return this.path(mark);
      if (mark.kind === 'text') return this.text(mark);
      return mark.kind === 'image' ? this.image(mark) : this.group(mark);
    };
    return marks.map(each).join('');
  }

  private paint(name: 'fill' | 'stroke', brush: Brush | undefined, userFromPage = IDENTITY): string {
    if (!brush) return `${name}="none"`;
    const { paint, opacity } = brush;
    if (paint.kind === 'color')
      return colorAttributes(name, `${name}-opacity`, [paint.color[0], paint.color[1], paint.color[2], opacity]);
    const userFromPaint = multiply(userFromPage, this.pageFromDevice, paint.deviceFromPaint);
    let id: string;
    if (paint.kind === 'pattern') id = this.pattern(paint.cell, multiply(userFromPaint, scaling(this.scale)));
    else {
      const stops = paint.stops.map(
        ({ offset, color }) =>
          `<stop offset="${decimal(offset, 5)}" ${colorAttributes('stop-color', 'stop-opacity', color)}/>`,
      );
      const [fx, fy, fr] = [...paint.focus, paint.focalRadius].map(precise);
      const place =
        paint.kind === 'linear'
          ? 'x1="0" y1="0" x2="1" y2="0"'
          : `cx="0" cy="0" r="1" fx="${fx}" fy="${fy}"${attribute('fr', fr !== '0' && fr)}`;
      const space = `gradientUnits="userSpaceOnUse" gradientTransform="${transformOf(userFromPaint)}"`;
      id = this.definitions.add(
        `${paint.kind}Gradient`,
        `${place} ${space}${SPREADS[paint.spread]}>${stops.join('')}</${paint.kind}Gradient>`,
      );
    }
    return `${name}="url(${id})"${attribute(`${name}-opacity`, opacity < 1 && decimal(opacity))}`;
  }

  private pattern(cell: Pattern['cell'], userFromCell: Affine): string {
    const content = this.shared.get(cell) ?? this.definitions.add('g', `>${this.of(cell.marks)}</g>`);
    this.shared.set(cell, content);
    const size = `width="${precise(cell.width / this.scale)}" height="${precise(cell.height / this.scale)}"`;
    const space = `patternUnits="userSpaceOnUse" patternTransform="${transformOf(userFromCell)}"`;
    return this.definitions.add('pattern', `${size} ${space}><use xlink:href="${content}"/></pattern>`);
  }

  private path({ path, deviceFromPath, fill, isEvenOdd, stroke, strokeStyle, antialias, role }: PathMark): string {
    const { baked, stretch, rest } = splitTransform(multiply(this.pageFromDevice, deviceFromPath), Boolean(stroke));
    const userFromPage = rest && invert(rest);
    const { width, cap, join, miterLimit, dashes, dashOffset } = strokeStyle;
    const length = (value: number): string => precise(Number((value * stretch).toPrecision(5)));
    const pen = stroke && [
      ` ${this.paint('stroke', stroke, userFromPage)} stroke-width="${length(width)}"`,
      attribute('stroke-linejoin', join !== 'miter' && join),
      attribute('stroke-miterlimit', join === 'miter' && miterLimit !== 4 && decimal(miterLimit)),
      attribute('stroke-linecap', cap !== 'butt' && cap),
      attribute('stroke-dasharray', dashes?.map(length).join(' ')),
      attribute('stroke-dashoffset', dashes && dashOffset !== 0 && length(dashOffset)),
    ];
    const attributes = [
      attribute('class', role),
      ` ${this.paint('fill', fill, userFromPage)}`,
      attribute('fill-rule', fill && isEvenOdd && 'evenodd'),
      ...(pen ?? []),
      attribute('shape-rendering', !antialias && 'crispEdges'),
      attribute('transform', rest && transformOf(rest)),
    ];
    const data = pathData(path, baked, this.places);
    return data && `<path${attributes.join('')} d="${data}"/>\n`;
  }

  private text({ run, deviceFromEm, fill }: TextMark): string {
    const pageFromEm = multiply(this.pageFromDevice, deviceFromEm);
    const hidden = hiddenText(run, pageFromEm);
    if (!fill) return hidden;
    if (fill.paint.kind === 'color') return this.glyphs.outlinesOf(run, pageFromEm, this.paint('fill', fill)) + hidden;
    // A gradient would move with each glyph that is used again.
    const whole = { path: run.toPath(IDENTITY), deviceFromPath: deviceFromEm, strokeStyle: PLAIN_STROKE };
    return this.path({ kind: 'path', ...whole, fill, isEvenOdd: false, antialias: true }) + hidden;
  }

  private image({ file, deviceFromImage, isSmooth }: ImageMark): string {
    const { width, height, format, bytes } = file;
    const id =
      this.shared.get(file) ??
      this.definitions.add(
        'image',
        `width="${width}" height="${height}" xlink:href="data:image/${format};base64,${Buffer.from(bytes).toString('base64')}"/>`,
      );
    this.shared.set(file, id);
    const sampling = isSmooth ? '' : ' image-rendering="optimizeSpeed" style="image-rendering:pixelated"';
    return `<use xlink:href="${id}" transform="${transformOf(multiply(this.pageFromDevice, deviceFromImage))}"${sampling}/>\n`;
  }

  /** A filter works in a space of its own, from which the marks are brought back. */
  private filtered(content: string, filter: NonNullable<GroupMark['filter']>): string {
    const id = this.definitions.add(
      'filter',
      `filterUnits="userSpaceOnUse" ${regionOf(filter.region)}>${primitivesOf(filter)}</filter>`,
    );
    const pageFromUser = multiply(this.pageFromDevice, filter.deviceFromUser);
    const [there, back] = [pageFromUser, invert(pageFromUser) ?? IDENTITY].map(transformOf);
    return `<g transform="${there}" filter="url(${id})"><g transform="${back}">\n${content}</g></g>\n`;
  }

  private clip({ path, deviceFromPath, isEvenOdd }: PathMark): string {
    const data = pathData(path, multiply(this.pageFromDevice, deviceFromPath), this.places);
    return this.definitions.add(
      'clipPath',
      `><path${attribute('clip-rule', isEvenOdd && 'evenodd')} d="${data}"/></clipPath>`,
    );
  }

  private group({ marks, box, opacity, blend, isIsolated, clip, mask, filter, link }: GroupMark): string {
    const maskId =
      mask &&
      this.definitions.add(
        'mask',
        `maskUnits="userSpaceOnUse" ${regionOf(transformBox(this.pageFromDevice, inflate(box, 1)))}${attribute('mask-type', !mask.isLuminance && 'alpha')}>${this.of(mask.marks)}</mask>`,
      );
    const attributes = [
      attribute('clip-path', clip && `url(${this.clip(clip)})`),
      attribute('mask', maskId && `url(${maskId})`),
      attribute('opacity', opacity < 1 && decimal(opacity)),
      attribute(
        'style',
        blend !== Blend.Normal ? `mix-blend-mode:${blendName(blend)}` : isIsolated && 'isolation:isolate',
      ),
    ].join('');
    const content = filter ? this.filtered(this.of(marks), filter) : this.of(marks);
    const group = attributes ? `<g${attributes}>\n${content}</g>\n` : content;
    return link ? `<a xlink:href="${escaped(link)}" href="${escaped(link)}">\n${group}</a>\n` : group;
  }
}
