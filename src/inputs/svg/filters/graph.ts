// The children of a filter element, as a graph of primitives.
import { cached } from '../../../base/cached.js';
import type { Style } from '../../../css/cascade/style.js';
import type { Element } from '../../../css/element.js';
import { type Affine, IDENTITY, multiply, translation } from '../../../geometry/2d/affine.js';
import { type Box, boxAt, union } from '../../../geometry/2d/box.js';
import type { Item } from '../../../render/2d/display-list.js';
import { linearMatrix } from '../../../render/2d/filters/color-matrices.js';
import { dropShadow, type Effect, type Primitive, SOURCE } from '../../../render/2d/filters/filter.js';
import { placedImage } from '../images.js';
import { inkOf } from '../paints/ink.js';
import type { Painted, Walk } from '../state.js';
import { across, down, rectangleShape, UNIT_SQUARE } from '../units.js';
import { childrenNamed } from '../xml/element.js';
import { backdropItems } from './backdrop.js';
import { EFFECTS, floodColorOf, NOTHING, offsetOf, radiiOf, UNCHANGED } from './effects.js';

export const PRIMITIVES = [...EFFECTS.keys(), 'feDropShadow', 'feImage', 'feMerge'];

const ALPHA: Effect = { kind: 'colorMatrix', values: linearMatrix(0, 0) };

export class FilterGraph {
  readonly primitives: Primitive<Item[]>[] = [];
  private readonly named = new Map<string, number>();
  private readonly standard = new Map<string, number | undefined>();
  private last = SOURCE;

  /** `units` leads from the primitives' units to user space. */
  constructor(
    private readonly region: Box,
    private readonly units: Affine,
    private readonly target: Painted,
    private readonly walk: Walk,
  ) {}

  add(element: Element): void {
    const { name, attributes } = element;
    const style = this.walk.document.cascade.styleInPlace(element);
    const isLinear = style.colorInterpolationFilters;
    const [read, count = Number(name === 'feDropShadow')] = EFFECTS.get(name) ?? [];
    const names =
      name === 'feMerge'
        ? childrenNamed(element, 'feMergeNode').map((node) => node.attributes.in)
        : [attributes.in, attributes.in2].slice(0, count);
    this.walk.spend(Math.max(1, names.length));
    const inputs = names.map((each) => this.inputNamed(each));
    const subregion = this.subregionOf(element, name === 'feTile' ? [] : inputs, style);
    if (read) this.push(read(element, this.units, style), inputs, isLinear);
    else if (name === 'feImage')
      this.push({ kind: 'image', items: this.imageOf(element, subregion ?? this.region, style) });
    else if (name === 'feDropShadow') {
      const shadow = {
        ...offsetOf(element, this.units, 2),
        ...radiiOf(element, 'stdDeviation', this.units, 2),
        color: floodColorOf(style),
      };
      this.primitives.push(...dropShadow(inputs[0], this.primitives.length, shadow, isLinear));
    } else if (inputs.length < 2) this.push(inputs.length ? UNCHANGED : NOTHING, inputs);
    else inputs.reduce((lower, upper) => this.push({ kind: 'composite', operator: 'over' }, [upper, lower], isLinear));
    this.last = this.primitives.length - 1;
    this.primitives[this.last].subregion = subregion;
    if (attributes.result) this.named.set(attributes.result, this.last);
  }

  private push(effect: Effect<Item[]>, inputs: number[] = [], isLinear = false): number {
    return this.primitives.push({ ...effect, inputs, isLinear }) - 1;
  }

  private inputNamed(name = ''): number {
    return cached(this.standard, name, () => this.standardInput(name)) ?? this.named.get(name) ?? this.last;
  }

  private standardInput(name: string): number | undefined {
    const { target, walk } = this;
    if (name === 'SourceGraphic') return SOURCE;
    if (name === 'SourceAlpha') return this.push(ALPHA, [SOURCE]);
    if (name === 'BackgroundImage') return this.push({ kind: 'image', items: backdropItems(target.state, walk) });
    if (name === 'BackgroundAlpha') return this.push(ALPHA, [this.inputNamed('BackgroundImage')]);
    if (name !== 'FillPaint' && name !== 'StrokePaint') return undefined;
    const fill = inkOf(name === 'FillPaint' ? 'fill' : 'stroke', target, walk);
    return this.push({ kind: 'image', items: [{ ...rectangleShape(this.region, target.state.deviceFromUser), fill }] });
  }

  /** Undefined where it is the whole region. What is not given comes from the subregions of the inputs. */
  private subregionOf({ attributes }: Element, inputs: number[], style: Style): Box | undefined {
    const { units, region } = this;
    const ofInputs = inputs.map((input) => this.primitives[input]?.subregion);
    const inherited =
      ofInputs.length && ofInputs.every((box) => box !== undefined) ? ofInputs.reduce(union) : undefined;
    const measures = { style, viewport: units === IDENTITY ? this.target.state.viewport : UNIT_SQUARE };
    const [x, width] = [attributes.x, attributes.width].map((text) => across(text, measures));
    const [y, height] = [attributes.y, attributes.height].map((text) => down(text, measures));
    if ((x ?? y ?? width ?? height) === undefined) return inherited;
    const { left, top, right, bottom } = inherited ?? region;
    return boxAt(
      x === undefined ? left : x * units[0] + units[4],
      y === undefined ? top : y * units[3] + units[5],
      width === undefined ? right - left : Math.max(0, width) * units[0],
      height === undefined ? bottom - top : Math.max(0, height) * units[3],
    );
  }

  private imageOf({ attributes: { href, preserveAspectRatio } }: Element, box: Box, style: Style): Item[] {
    const { target, walk } = this;
    if (!href?.trim().startsWith('#')) {
      const image = walk.document.imageAt(href);
      return image ? placedImage(image, box, preserveAspectRatio, { ...target.state, style }, walk) : [];
    }
    const element = walk.document.find(href);
    if (!element) return [];
    const deviceFromUser = multiply(target.state.deviceFromUser, translation(box.left, box.top));
    const outer = walk.document.cascade.styleInPlace(element.parent);
    return walk.itemsOf(element, { ...target.state, style: outer, deviceFromUser, backdrop: undefined });
  }
}
