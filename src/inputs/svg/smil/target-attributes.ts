// Reads and writes what an animation acts on: an attribute, a CSS property, or both.

import { cached } from '../../../base/cached.js';
import { type Declaration, parseDeclarations } from '../../../css/cascade/statements.js';
import { type Element, textIn } from '../../../css/element.js';
import { textOf } from '../../../css/values/tokens.js';

const INHERITED =
  /^((color|fill|stroke)(-.*)?|(font|marker)-.*|.*-(rendering|spacing)|clip-rule|direction|dominant-baseline|paint-order|text-anchor|visibility|writing-mode)$/;
const NOT_INHERITED =
  /^(alignment-baseline|baseline-shift|clip|clip-path|display|filter|(flood|lighting|stop)-.*|mask|mask-type|opacity|overflow|text-decoration|transform-origin|unicode-bidi|vector-effect)$/;
/** The attributes that are properties too, on each element. */
const GEOMETRY = new Map(
  Object.entries({
    rect: 'x y width height rx ry',
    circle: 'cx cy r',
    ellipse: 'cx cy rx ry',
    image: 'x y width height',
    foreignObject: 'x y width height',
    path: 'd',
  }).map(([name, list]) => [name, list.split(' ')]),
);
const LENGTHS = /^(font-size|(letter|word)-spacing|baseline-shift|[cr]?[xy]|r|width|height)$/;
const ONE_BY_DEFAULT = /opacity$|^(stroke-width|slope|amplitude|exponent|surfaceScale|(diffuse|specular)Constant)$/;
const INITIAL = new Map(
  Object.entries({
    fill: 'black',
    color: 'black',
    'stop-color': 'black',
    'flood-color': 'black',
    'lighting-color': 'white',
    stroke: 'none',
    'font-size': '16',
    'font-weight': '400',
    'stroke-miterlimit': '4',
    visibility: 'visible',
    display: 'inline',
    transform: '',
  }),
);

const isProperty = (name: string): boolean => INHERITED.test(name) || NOT_INHERITED.test(name);
const isGeometry = (element: Element, name: string): boolean => GEOMETRY.get(element.name)?.includes(name) ?? false;

export class TargetAttributes {
  private readonly inline = new Map<string, Declaration[]>();
  private readonly inSheets: Set<string>;

  /** `onDoubt` is called when a value is read that a style sheet may have changed. */
  constructor(
    elements: Element[],
    private readonly onDoubt: () => void,
  ) {
    const sheets = elements.filter(({ name }) => name === 'style').map(textIn);
    this.inSheets = new Set(sheets.join(';').match(/(?<![\w-])[a-z-]+(?=\s*:)/g));
  }

  /** Its value without this element's animations. */
  read(element: Element, name: string): string {
    const isStyled = isProperty(name) || isGeometry(element, name) || name === 'transform';
    for (let holder: Element | undefined = element; holder; holder = holder.parent) {
      const declared = isStyled ? this.declared(holder, name) : undefined;
      if (isStyled && declared === undefined && this.inSheets.has(name)) this.onDoubt();
      const value = (declared ?? holder.attributes[name])?.trim();
      if (value && value !== 'inherit') return value;
      if (!value && !INHERITED.test(name)) break;
    }
    return INITIAL.get(name) ?? (ONE_BY_DEFAULT.test(name) ? '1' : '0');
  }

  /** A property goes last in the `style` attribute, where it beats all but `!important`, as in browsers. */
  write(element: Element, name: string, value: string): void {
    const { attributes } = element;
    if (!isProperty(name)) attributes[name] = value;
    const isDeclared = this.inSheets.has(name) || this.declared(element, name) !== undefined;
    const isStyled = isProperty(name) || (isDeclared && (isGeometry(element, name) || name === 'transform'));
    // A value must not become further declarations.
    if (!isStyled || /[;!{}]/.test(value)) return;
    const unit = LENGTHS.test(name) && Number.isFinite(Number(value)) ? 'px' : '';
    const text = name === 'd' ? `path("${value.replace(/\s/g, ' ')}")` : value + unit;
    attributes.style = `${attributes.style ?? ''};${name}:${text}`;
  }

  private declared({ attributes: { style } }: Element, wanted: string): string | undefined {
    if (!style?.includes(wanted)) return undefined;
    const found = cached(this.inline, style, () => parseDeclarations(style)).findLast(({ name }) => name === wanted);
    return found && textOf(found.values);
  }
}
