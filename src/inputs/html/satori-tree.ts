// The JSON tree of Satori and Takumi, as HTML's elements.
import { TAKUMI_NODES, TreeElement } from '../../../schemas/html.js';
import type { Context } from '../../base/context.js';
import { invalid, pointerTo, quote } from '../../base/errors.js';
import type { Budget } from '../../base/limits.js';
import { didYouMean } from '../../base/suggest.js';
import { addDeclarations, attributesOf, type Fields, fieldsAt } from './react-props.js';

/** Names are in lower case in HTML, and as SVG spells them within an `svg`. */
export interface TreeNode {
  name: string;
  attributes: Record<string, string>;
  children: (TreeNode | string)[];
}

/**
 * Satori on Yoga makes every box a relative flex container with a solid border of no width, sized by that border. Its
 * later releases, and Takumi, have a browser's blocks and lines. Cards for both look as they were meant to if a box is
 * flex only when it says how to arrange its items. The margins and sizes of headings are a browser's in all of them.
 * This is an author's sheet that must come first, so that its layer lies beneath every other.
 */
export const TREE_STYLE_SHEET = `@layer tree {
  html, body { height: 100%; margin: 0 }
  html { font-family: sans-serif }
  body { display: flow-root }
  body :not(svg *) { box-sizing: border-box; position: relative }
  body :not(svg *, hr, button, input, select, textarea, fieldset) { border-style: solid; border-width: 0 }
  img, svg { flex-shrink: 0 }
  a { color: inherit; text-decoration: none }
  [data-tree-flex]:not([hidden]) { display: flex }
}`;

const FLEX_PROPERTY = /^(flex-(direction|wrap|flow)|(justify|place)-content|(align|place)-items|(row-|column-)?gap)$/;
const FLEX_CLASS = /(^|\s)(flex-(row|col|wrap)|items-|justify-(?!self|items)|gap-)/;
const FRAGMENT = /^(|Fragment|React\.Fragment|Symbol\(react\.fragment\)|react\.fragment)$/;
const TAG_NAME = new RegExp(TreeElement.properties.type.pattern as string);
const TAKUMI_TAGS = { container: 'div', text: 'span', image: 'img' };
const BYTES_A_NODE = 500;
const NODES_A_RESERVATION = 2000;

type Children = TreeNode['children'];
type TakumiType = keyof typeof TAKUMI_NODES;

interface Place {
  pointer: string;
  depth: number;
  isInSvg: boolean;
}

function checkFields(node: Fields, known: object, pointer: string, advice = ''): void {
  const stray = Object.keys(node).find((key) => !Object.hasOwn(known, key));
  if (stray === undefined) return;
  const hint = didYouMean(stray, Object.keys(known)) || advice;
  throw invalid(pointerTo(pointer, stray), `Unknown field ${quote(stray)}.${hint}`);
}

function tagName(name: unknown, pointer: string, isInSvg: boolean): string {
  if (typeof name !== 'string' || !TAG_NAME.test(name))
    throw invalid(pointer, 'Must be the name of an HTML or SVG tag, such as "div".');
  return isInSvg ? name : name.toLowerCase();
}

function stringAt(value: unknown, pointer: string): string {
  if (typeof value !== 'string') throw invalid(pointer, value === undefined ? 'Is required.' : 'Must be a string.');
  return value;
}

/** Satori cuts text short in any box, and CSS only in a block. */
function truncateAsSatori(style: Map<string, string>, children: Children): void {
  if (style.get('display') === 'none') return;
  const lines = style.get('line-clamp');
  if (lines && /^[1-9]\d*$/.test(lines)) {
    style.delete('line-clamp');
    style.set('display', '-webkit-box').set('-webkit-box-orient', 'vertical').set('-webkit-line-clamp', lines);
    style.set('overflow', 'hidden');
  } else if (style.get('text-overflow') === 'ellipsis' && style.get('display') === 'flex') {
    if (children.every((child) => typeof child === 'string')) style.set('display', 'block');
  }
}

function styled(node: TreeNode, style: Map<string, string>): TreeNode {
  const { attributes, children } = node;
  truncateAsSatori(style, children);
  if (style.size) attributes.style = Array.from(style, ([name, value]) => `${name}:${value}`).join(';');
  const arrangesItems =
    FLEX_CLASS.test(attributes.tw ?? '') || [...style.keys()].some((name) => FLEX_PROPERTY.test(name));
  if (arrangesItems && !style.has('display')) attributes['data-tree-flex'] = '';
  return node;
}

class TreeReader {
  private count = 0;

  constructor(private readonly budget: Budget) {}

  /** Lists and fragments are flattened, and neighbouring texts joined. */
  childrenOf(value: unknown, place: Place, into: Children = []): Children {
    if (value === undefined || value === null || typeof value === 'boolean' || value === '') return into;
    const { pointer, depth, isInSvg } = place;
    if (Array.isArray(value)) {
      for (const [i, item] of value.entries()) {
        const isList = Array.isArray(item);
        if (isList) this.budget.check('depth', depth);
        this.childrenOf(item, { pointer: `${pointer}/${i}`, depth: isList ? depth + 1 : depth, isInSvg }, into);
      }
    } else if (typeof value === 'object') this.addNode(value as Fields, place, into);
    else if (typeof into.at(-1) === 'string') into[into.length - 1] += String(value);
    else into.push(String(value));
    return into;
  }

  private addNode(node: Fields, place: Place, into: Children): void {
    this.budget.check('depth', place.depth);
    // Only checked, since the elements are charged for when they are laid out.
    this.budget.check('elements', ++this.count);
    if (this.count % NODES_A_RESERVATION === 0) this.budget.reserve(NODES_A_RESERVATION * BYTES_A_NODE, 'elements');
    const { type = '' } = node;
    // SVG has a text and an image too, but those have props.
    if (typeof type === 'string' && Object.hasOwn(TAKUMI_NODES, type) && !('props' in node)) {
      into.push(this.takumiNode(node, type as TakumiType, place));
      return;
    }
    const { pointer, depth, isInSvg } = place;
    checkFields(
      node,
      TreeElement.properties,
      pointer,
      ' An element has its style, children and attributes in "props".',
    );
    const props = fieldsAt(node.props, `${pointer}/props`);
    if (typeof type !== 'string' || !FRAGMENT.test(type)) into.push(this.element(type, props, place));
    else if (!node.props || Object.keys(props).some((key) => key !== 'children' && key !== 'key'))
      throw invalid(
        `${pointer}/type`,
        'Must be the name of a tag. A component must be called before it is sent as JSON.',
      );
    else this.childrenOf(props.children, { pointer: `${pointer}/props/children`, depth: depth + 1, isInSvg }, into);
  }

  private element(type: unknown, props: Fields, { pointer, depth, isInSvg }: Place): TreeNode {
    const { style, children, dangerouslySetInnerHTML: markup, key: _key, ref: _ref, ...rest } = props;
    const name = tagName(type, `${pointer}/type`, isInSvg);
    const [at, isSvg] = [`${pointer}/props`, isInSvg || name === 'svg'];
    const declarations = new Map<string, string>();
    addDeclarations(declarations, style, `${at}/style`);
    const attributes = attributesOf(rest, at, isSvg);
    const inner = { pointer: `${at}/children`, depth: depth + 1, isInSvg: isSvg && name !== 'foreignObject' };
    const node = { name, attributes, children: this.childrenOf(children, inner) };
    if (markup) {
      const field = `${at}/dangerouslySetInnerHTML`;
      if (name !== 'style')
        throw invalid(field, 'Is read only on a style element. Send markup as HTML, not as a tree.');
      node.children.push(stringAt(fieldsAt(markup, field).__html, `${field}/__html`));
    }
    return styled(node, declarations);
  }

  private takumiNode(node: Fields, type: TakumiType, { pointer, depth, isInSvg }: Place): TreeNode {
    checkFields(node, TAKUMI_NODES[type].properties, pointer);
    const { type: _type, tagName: tag, style, preset, attributes: others, children, text, ...rest } = node;
    const declarations = new Map<string, string>();
    addDeclarations(declarations, preset, `${pointer}/preset`);
    addDeclarations(declarations, style, `${pointer}/style`);
    const attributes = {
      ...attributesOf(fieldsAt(others, `${pointer}/attributes`), `${pointer}/attributes`, false),
      ...attributesOf(rest, pointer, false),
    };
    // Its style comes from the fields that are checked.
    delete attributes.style;
    if (type === 'image' && /^\s*</.test(stringAt(node.src, `${pointer}/src`)))
      attributes.src = `data:image/svg+xml;base64,${Buffer.from(attributes.src).toString('base64')}`;
    // Takumi turns an inline svg into an image that keeps the tag.
    const name = type === 'image' ? 'img' : tagName(tag ?? TAKUMI_TAGS[type], `${pointer}/tagName`, false);
    const content = type === 'text' ? stringAt(text, `${pointer}/text`) : children;
    const inner = { pointer: `${pointer}/children`, depth: depth + 1, isInSvg };
    return styled({ name, attributes, children: this.childrenOf(content, inner) }, declarations);
  }
}

/** Gives the element that goes in the body. Several roots, or bare text, get a parent that makes no box. */
export function htmlOfTree(tree: unknown, { budget }: Context): TreeNode {
  if (typeof tree !== 'object' || !tree) throw invalid('', 'Must be an element, such as {"type": "div", "props": {}}.');
  const children = new TreeReader(budget).childrenOf(tree, { pointer: '', depth: 1, isInSvg: false });
  const [root] = children;
  if (children.length === 1 && typeof root !== 'string') return root;
  return { name: 'div', attributes: { style: 'display:contents' }, children };
}
