import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { renderSvg } from '../../../src/index.js';
import { kindOf } from '../../../src/inputs/kinds.js';
import { dataUri, refusal } from '../../support.js';
import { BLUE, CLEAR, drawFile, drawSvg, LIME, RED, svg } from './support.js';

const SQUARE = '<rect width="100%" height="100%" fill="red"/>';

describe('the size', () => {
  it.each([
    ['width="2in" height="30pt"', {}, [192, 40]],
    ['viewBox="0 0 40 10"', {}, [40, 10]],
    ['width="100%" viewBox="0 0 40 10"', { width: 80 }, [80, 20]],
    ['height="5" viewBox="0 0 40 10"', {}, [20, 5]],
    ['width="40" height="10"', { height: 20, scale: 2 }, [160, 40]],
  ])('of %s with %o', async (root, options, size) => {
    const { width, height, area } = await drawFile(svg(SQUARE, root), options);
    expect([width, height, area]).toEqual([...size, size[0] * size[1]]);
  });

  it('reaches as far as the content if the file has none', async () => {
    const { width, height } = await drawFile('<svg><rect x="5" width="30" height="20"/></svg>');
    expect([width, height]).toEqual([35, 20]);
  });

  it('fits the file into two sides, on the background', async () => {
    const { at } = await drawSvg(SQUARE, { width: 60, height: 20, background: 'blue' });
    expect([at(19, 10), at(20, 10), at(39, 10), at(40, 10)]).toEqual([BLUE, RED, RED, BLUE]);
  });
});

describe('a file as people save it', () => {
  const content = '<text y="50" font-size="30" fill="red">é€</text>';
  const plain = svg(content);
  const declared = `<?xml version="1.0" encoding="ISO-8859-1"?>\n${plain.replace('€', '\x80')}`;
  const entities = `<!DOCTYPE svg [<!ENTITY ns "http://www.w3.org/2000/svg"><!ENTITY c "red"><!ENTITY t '${content.replace('red', '&c;')}'>]>`;

  it.each([
    ['no namespace', Buffer.from(plain.replace(/ xmlns\S+/g, ''))],
    ['a byte-order mark', Buffer.from(`\ufeff${plain}`)],
    ['UTF-16', Buffer.from(`\ufeff${plain}`, 'utf16le')],
    ['Latin-1', Buffer.from(declared, 'latin1')],
    ['space before its declaration', Buffer.from(`\n<?xml version="1.0"?><!-- made by -->${plain}`)],
    ['entities', Buffer.from(`${entities}<svg xmlns="&ns;" width="100" height="100">&t;</svg>`)],
    ['a prefix', Buffer.from(plain.replace(/<(\/?)/g, '<$1s:').replace('xmlns=', 'xmlns:s='))],
    ["an editor's elements", Buffer.from(svg(`<e:view xmlns:e="urn:e">${SQUARE}</e:view>${content}`))],
  ])('may have %s', async (_, bytes) => {
    expect(kindOf(bytes)).toBe('svg');
    expect((await renderSvg(bytes, { strict: true })).bytes).toEqual((await renderSvg(plain)).bytes);
  });

  it('may be gzipped', async () => {
    expect((await drawFile(gzipSync(svg(SQUARE)))).at(5, 5)).toEqual(RED);
  });
});

describe('is refused', () => {
  const levels = (make) => Array.from({ length: 12 }, (_, i) => make(i + 1, i)).join('');

  it('with the place of malformed XML', async () => {
    const { status, detail } = await refusal(renderSvg('<svg>\n  <g></a>\n</svg>'));
    expect([status, detail]).toEqual([400, expect.stringContaining('line 2, column 9')]);
  });

  it('with the right line after plain elements, of which one in a comment is none', async () => {
    const plain = '<g/>\n<g id="a"/>\n<g\n/>\n';
    expect((await refusal(renderSvg(svg(`${plain}<g x="1" x="2"/>`)))).detail).toContain('line 5');
    expect((await drawSvg(`${plain}<!-- <g/><rect width="9" height="9"/> -->${plain}`)).area).toBe(0);
  });

  it.each([
    ['', 400],
    ['{}', 415],
    ['<html/>', 415],
    ['<!DOCTYPE svg [<!ENTITY a "&a;">]><svg>&a;</svg>', 400],
    [
      `<!DOCTYPE svg [<!ENTITY e0 "ha">${levels((i, j) => `<!ENTITY e${i} "${`&e${j};`.repeat(9)}">`)}]><svg>&e12;</svg>`,
      422,
    ],
    [svg(`<g id="u0"/>${levels((i, j) => `<g id="u${i}">${`<use href="#u${j}"/>`.repeat(9)}</g>`)}`), 422],
    [svg(`<g style="--v0:a;${levels((i, j) => `--v${i}:${`var(--v${j})`.repeat(9)};`)}fill:var(--v12)"/>`), 422],
    [
      svg(
        `<filter id="f"><feOffset in="BackgroundImage"/></filter><g enable-background="new">${'<rect width="9" height="9" filter="url(#f)"/>'.repeat(40)}</g>`,
      ),
      422,
    ],
    [svg(`${'<g>'.repeat(99)}${'</g>'.repeat(99)}`), 422],
    [svg('', 'width="1e9" height="1e9"'), 422],
  ])('when it is not SVG, or would grow without end: %#', async (file, status) => {
    expect((await refusal(renderSvg(file, {}, { limits: { elements: 5000 } }))).status).toBe(status);
  });
});

it('warns once of each kind of thing that is never run or opened', async () => {
  const twice =
    '<script>1</script><image href="a.png" width="9" height="9"/><use href="b.svg#c"/><animate attributeName="x" to="9" dur="1s" repeatCount="indefinite"/>'.repeat(
      2,
    );
  const { codes, at } = await drawSvg(`<style>@import "d.css";</style>${twice}${SQUARE}`);
  expect(codes.sort()).toEqual(['external_reference', 'unsupported_feature', 'unsupported_feature']);
  expect(at(5, 5)).toEqual(RED);
});

it('draws what comes before an error in a path, and names what is missing or damaged', async () => {
  const { codes, at } = await drawSvg('<path d="M0 0H50V50H0ZL9" fill="url(#no) lime"/><image href="data:,x"/>');
  expect([at(9, 9), at(60, 60)]).toEqual([LIME, CLEAR]);
  expect(codes.sort()).toEqual(['invalid_value', 'missing_reference', 'unreadable_image']);
});

it('draws an embedded SVGZ file as vectors', async () => {
  const inner = gzipSync(svg('<rect width="1" height="2" fill="blue"/>', 'viewBox="0 0 2 2"'));
  const { at } = await drawSvg(`<image href="${dataUri(inner, '')}" width="100" height="100"/>`);
  expect([at(49, 50), at(50, 50)]).toEqual([BLUE, CLEAR]);
});

describe('what is not read', () => {
  it.each([
    ['SVG font', '<font><font-face font-family="a"/><glyph unicode="a" d="M0 0h9v9z"/></font>'],
    ['stretch', '<text><textPath method="stretch" path="M0 50H99">a</textPath></text>'],
    ['edgeMode', '<filter><feGaussianBlur edgeMode="wrap"/></filter>'],
    ['kernelUnitLength', '<filter><feConvolveMatrix kernelUnitLength="2"/></filter>'],
    ['resolution', '<style>@media (min-resolution: 2dppx) { rect { display: none } }</style>'],
  ])('warns of %s', async (word, content) => {
    const { warnings } = await drawSvg(`${content}<rect width="9" height="9"/>`);
    expect(warnings).toMatchObject([{ code: 'unsupported_feature', message: expect.stringContaining(word) }]);
  });
});

it.each([
  ['(min-width: 200px)', true],
  ['(max-width: 199px)', false],
  ['only screen and (MAX-HEIGHT:7em) and (orientation: landscape)', true],
  ['print, (150px < width <= 200px)', true],
  ['(width > 200px)', false],
  ['not all and (min-aspect-ratio: 3 / 2)', false],
  ['((width < 9px) or (not (hover))) and (prefers-color-scheme: light)', true],
  ['(prefers-color-scheme: dark)', false],
])('takes the query %s at 200 by 100 to be %s', async (query, holds) => {
  const content = `<style><![CDATA[@media ${query} { rect { fill: lime } }]]></style><rect width="9" height="9" fill="red"/>`;
  const { at, codes } = await drawFile(svg(content, 'viewBox="0 0 20 10"'), { width: 200, scale: 2 });
  expect([at(5, 5), codes]).toEqual([holds ? LIME : RED, []]);
});
