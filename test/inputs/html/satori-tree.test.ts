import { Ajv } from 'ajv';
import { parse } from 'css-tree';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { DEFINITIONS } from '../../../schemas/fields.js';
import { createContext } from '../../../src/base/context.js';
import { htmlOfTree, TREE_STYLE_SHEET } from '../../../src/inputs/html/satori-tree.js';
import { browserPage, hasBrowser } from '../../browser.js';
import { refusal } from '../../support.js';

const page = await browserPage({ width: 400, height: 200 });
const schemas = new Ajv({ strict: false, schemas: { Tree: DEFINITIONS.Tree, TreeStyle: DEFINITIONS.TreeStyle } });

const h = (type, props = {}, ...children) => ({ type, props: { ...props, children }, key: null });
const refused = (tree, limits = {}) => refusal((async () => htmlOfTree(tree, createContext(limits)))());

/** What is read must fit the published schema too. */
function read(tree) {
  expect(schemas.validate('Tree', tree)).toBe(true);
  return htmlOfTree(tree, createContext());
}

const styleOf = (style) => read(h('p', { style }, 'a')).attributes.style;

describe("Satori's tree", () => {
  it('flattens children as React does', () => {
    const fragment = { props: { children: ['c', h('B', {}, 0)] } };
    expect(read(h('div', {}, 'a', [null, [1, false]], true, fragment, '<i>')).children).toEqual([
      'a1c',
      { name: 'b', attributes: {}, children: ['0'] },
      '<i>',
    ]);
    expect(read([h('p'), 'a'])).toMatchObject({
      attributes: { style: 'display:contents' },
      children: [{ name: 'p' }, 'a'],
    });
  });

  it('writes styles as React does', () => {
    expect(styleOf({ fontSize: 12, lineHeight: 1.5, flex: 1, marginTop: -4, color: null, top: false, left: '' })).toBe(
      'font-size:12px;line-height:1.5;flex:1;margin-top:-4px',
    );
    expect(styleOf({ WebkitLineClamp: 2, msFlex: 1, '--myGap': 4, 'z-index': 3, color: 'red;' })).toBe(
      '-webkit-line-clamp:2;-ms-flex:1;--myGap:4;z-index:3;color:red',
    );
    expect(styleOf({ background: 'url(data:image/png;base64,AA==)', content: '";}"' })).toBe(
      'background:url(data:image/png;base64,AA==);content:";}"',
    );
  });

  it('keeps any value within its declaration', () => {
    const piece = fc.constantFrom(...'; : ( ) [ ] { } " \' \\ /* */ url( a top:0'.split(' '), '\n', ' ');
    const check = (pieces) => {
      let style: string;
      try {
        style = styleOf({ '--a': `x${pieces.join(' ')}`, left: 1 });
      } catch (error) {
        expect(error.errors[0].pointer).toBe('/props/style/--a');
        return;
      }
      const names = parse(style, { context: 'declarationList' })
        .children.toArray()
        .map(({ property }) => property);
      expect(names.slice(1)).toEqual(['left']);
    };
    fc.assert(fc.property(fc.array(piece, { maxLength: 6 }), check), { seed: 1, numRuns: 2000 });
  });

  it('names attributes as HTML and SVG do', () => {
    const cell = h('td', { className: 'a', tw: 'p-4', colSpan: 2, hidden: false, noWrap: true, 'data-on': false });
    expect(read(cell).attributes).toEqual({ class: 'a', tw: 'p-4', colspan: '2', nowrap: '', 'data-on': 'false' });
    const shape = h('clipPath', { clipPathUnits: 'a', clipRule: 'b', strokeWidth: 2, xlinkHref: '#c', markerWidth: 3 });
    const svg = read(
      h('svg', { viewBox: '0 0 1 1' }, shape, h('text'), h('foreignObject', {}, h('TD', { rowSpan: 2 }))),
    );
    expect(svg.attributes).toEqual({ viewBox: '0 0 1 1' });
    expect(svg.children).toMatchObject([
      {
        name: 'clipPath',
        attributes: { clipPathUnits: 'a', 'clip-rule': 'b', 'stroke-width': '2', 'xlink:href': '#c', markerWidth: '3' },
      },
      { name: 'text' },
      { children: [{ name: 'td', attributes: { rowspan: '2' } }] },
    ]);
    expect(read(h('style', { dangerouslySetInnerHTML: { __html: 'a>b{}' } })).children).toEqual(['a>b{}']);
  });

  it("reads Takumi's nodes", () => {
    const children = [
      { type: 'text', text: 'Hi', tagName: 'h1', preset: { color: 'red', top: 1 }, style: { color: 'blue' } },
      { type: 'image', src: '<svg/>', width: 8, tagName: 'svg' },
    ];
    expect(read({ type: 'container', tw: 'flex', attributes: { title: 'a' }, children })).toEqual({
      name: 'div',
      attributes: { tw: 'flex', title: 'a' },
      children: [
        { name: 'h1', attributes: { style: 'top:1px;color:blue' }, children: ['Hi'] },
        { name: 'img', attributes: { src: `data:image/svg+xml;base64,${btoa('<svg/>')}`, width: '8' }, children: [] },
      ],
    });
  });

  it.each([
    ['', 'div'],
    ['/type', {}],
    ['/type', { props: { title: 'A component' } }],
    ['/type', h('a b')],
    ['/style', { type: 'div', style: {} }],
    ['/props', { type: 'div', props: [] }],
    ['/props/style', h('p', { style: 'color:red' })],
    ['/props/style/a:b', h('p', { style: { 'a:b': 1 } })],
    ['/props/children/1/0/props/style/top', h('p', {}, 'a', [h('b', { style: { top: [1] } })])],
    ['/props/style/color', h('p', { style: { color: 'red;top:0' } })],
    ['/props/src', h('img', { src: { type: 'Buffer', data: [] } })],
    ['/props/a="', h('p', { 'a="': 1 })],
    ['/props/dangerouslySetInnerHTML', h('p', { dangerouslySetInnerHTML: { __html: '<b>' } })],
    ['/children/0/text', { type: 'container', children: [{ type: 'text' }] }],
    ['/src', { type: 'image' }],
  ])('points at the fault in %j', async (pointer, tree) => {
    expect(await refused(tree)).toMatchObject({ status: 400, pointer });
  });

  it('holds to the limits', async () => {
    const nested = (levels, wrap) => Array.from({ length: levels }).reduce(wrap, 'a');
    expect(read(nested(64, (inner) => h('b', {}, inner))).name).toBe('b');
    for (const wrap of [(inner) => h('b', {}, inner), (inner) => [inner], (children) => ({ props: { children } })])
      expect((await refused(nested(20_000, wrap))).detail).toContain('RASTERD_MAX_DEPTH');
    expect((await refused(h('p', {}, h('b'), h('b')), { elements: 2 })).detail).toContain('RASTERD_MAX_ELEMENTS');
  });

  it.skipIf(!hasBrowser)("has Satori's defaults in Chromium", async () => {
    const box = (id, style, ...children) => h('div', { id, style }, ...children);
    const card = box(
      'card',
      { width: '100%', height: '100%', padding: 20, borderWidth: 5, alignItems: 'center', justifyContent: 'center' },
      box(
        'middle',
        { width: 100, height: 50 },
        box('corner', { position: 'absolute', right: 0, width: 10, height: 10 }),
      ),
      box(
        'clamped',
        { position: 'absolute', top: 0, left: 0, width: 50, lineHeight: '20px', lineClamp: 2 },
        'word '.repeat(9),
      ),
    );
    await page.setContent(`<!doctype html><style>${TREE_STYLE_SHEET}</style><body>`);
    const boxes = await page.evaluate((root) => {
      const build = (node) => {
        if (typeof node === 'string') return node;
        const element = document.createElement(node.name);
        for (const [name, value] of Object.entries(node.attributes)) element.setAttribute(name, value);
        element.append(...node.children.map(build));
        return element;
      };
      document.body.append(build(root));
      return [...document.querySelectorAll('[id]')].map((element) => {
        const { x, y, width, height } = element.getBoundingClientRect();
        return [x, y, width, height];
      });
    }, read(card));
    expect(boxes).toEqual([
      [0, 0, 400, 200],
      [150, 75, 100, 50],
      [240, 75, 10, 10],
      [5, 5, 50, 40],
    ]);
  });
});
