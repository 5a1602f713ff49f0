import { describe, expect, it } from 'vitest';
import { renderHtml } from '../../../src/index.js';
import { kindOf } from '../../../src/inputs/kinds.js';
import { drawHtml, PLAIN } from '../../css/support.js';
import { dataUri, pixelsOf, pngOf, refusal } from '../../support.js';
import { zip as zipOf } from '../model/upload-fixtures.js';

const LIME = [0, 255, 0, 255];
const drawn = async (body, options = {}) => {
  const { bytes, warnings } = await renderHtml(body, options);
  return { ...(await pixelsOf(bytes)), warnings };
};

it('draws the whole page with no height, 800 wide and on white', async () => {
  const { width, height, at } = await drawn(
    '<!doctype html><div style="height:30px;margin-bottom:20px;background:lime"></div>',
  );
  expect([width, height, at(0, 0), at(9, 9)]).toEqual([800, 58, [255, 255, 255, 255], LIME]);
  expect((await drawHtml('a', { background: 'none' })).at(90, 90)[3]).toBe(0);
});

it('puts what is fixed to the foot at the foot of the whole page', async () => {
  const { at, height } = await drawn(
    `${PLAIN}<div style="height:900px"></div><div style="position:fixed;inset:auto 0 0;height:9px;background:lime"></div>`,
  );
  expect([height, at(5, 895)]).toEqual([900, LIME]);
});

it('crops to a selector, and refuses one that finds nothing', async () => {
  const html =
    '<p style="height:500px"></p><p class="x" style="margin-left:7px;width:30px;height:20px;background:lime">';
  const { width, height, where } = await drawHtml(html, { selector: 'p + .x', scale: 2 });
  expect([width, height, where(([red]) => red > 0)]).toEqual([60, 40, []]);
  for (const selector of ['#absent', 'head', 'p >'])
    expect(await refusal(drawHtml(html, { selector }))).toMatchObject({ status: 400, pointer: '/selector' });
});

it('reads XHTML with CDATA and the entities of its DTD, and says where it is malformed', async () => {
  const xhtml = (body) =>
    `<?xml version="1.0"?><html xmlns="http://www.w3.org/1999/xhtml"><head><style><![CDATA[ body > p { color: red } ]]></style></head><body>${body}</body></html>`;
  expect((await renderHtml(xhtml('<p/><p>&eacute;&nbsp;a</p>'))).bytes).toEqual(
    (await renderHtml('<!doctype html><p style="color:red">é\u00a0a')).bytes,
  );
  expect((await refusal(renderHtml(xhtml('<p>')))).detail).toMatch(/at 1:\d+/);
});

it('reads UTF-16, and the encoding that a page names', async () => {
  const { bytes } = await renderHtml('<p>Жук');
  expect((await renderHtml(Buffer.from('\ufeff<p>Жук', 'utf16le'))).bytes).toEqual(bytes);
  expect((await renderHtml(Buffer.from('<meta charset="windows-1251"><p>\xc6\xf3\xea', 'latin1'))).bytes).toEqual(
    bytes,
  );
});

it("draws Satori's tree, a tw attribute, and Tailwind's classes when asked", async () => {
  const size = { width: 40, height: 40 };
  expect(
    (
      await drawn({ type: 'div', props: { style: { width: '100%', height: '100%', backgroundColor: 'lime' } } }, size)
    ).at(39, 39),
  ).toEqual(LIME);
  expect((await drawHtml('<div tw="h-10 bg-[lime]"></div>')).at(5, 39)).toEqual(LIME);
  expect((await drawHtml('<div class="h-10 bg-[lime]"></div>', { tailwind: true })).at(5, 39)).toEqual(LIME);
  expect((await drawHtml('<div class="h-10 bg-[lime]"></div>')).codes).toEqual(['blank_image']);
});

it('finds the sheets and images of a zip, each from the file that names it', async () => {
  const zip = zipOf({
    'site/other.html': '<p>not this',
    'site/index.html': '<link rel="stylesheet" href="css/a.css"><img src="absent.png" alt="">',
    'site/css/a.css': '@import "b.css";',
    'site/css/b.css': 'html { background: url(../images/dot.png) }',
    'site/images/dot.png': await pngOf(1, 1, [0, 255, 0]),
  });
  const { at, warnings } = await drawn(zip, { height: 50 });
  expect([kindOf(zip), at(30, 30), warnings.map(({ code }) => code)]).toEqual(['html', LIME, ['missing_file']]);
});

describe('an image may be another source', () => {
  const drawing = {
    width: 20,
    height: 10,
    elements: [{ type: 'rect', x: 0, y: 0, width: 20, height: 10, fill: 'lime' }],
  };
  const uri = dataUri(JSON.stringify(drawing), 'application/json');

  it('which has its own size, and stays a vector', async () => {
    expect((await drawHtml(`<img style="display:block" src="${uri}">`)).boxOf(([red]) => !red)).toMatchObject({
      width: 20,
      height: 10,
    });
    const { bytes, warnings } = await renderHtml(`<img src="${uri}"><img src="/v1/barcode?type=qrcode&text=a">`, {
      format: 'svg',
    });
    expect([Buffer.from(bytes).includes('<image'), warnings]).toEqual([false, []]);
  });

  it('but only three deep', async () => {
    const wrapped = (depth) => (depth ? `<div><img src="${dataUri(wrapped(depth - 1), 'text/html')}"></div>` : '<p>a');
    expect((await renderHtml(wrapped(3))).warnings).toEqual([]);
    expect(await refusal(renderHtml(wrapped(4)))).toMatchObject({ status: 422 });
  });
});

it.each([
  ['depth', '<div>'.repeat(70), {}],
  ['depth in XHTML', `<?xml version="1.0"?><html>${'<td>'.repeat(500)}${'</td>'.repeat(500)}</html>`, {}],
  ['elements', '<br>'.repeat(200), { limits: { elements: 100 } }],
  ['text', 'word '.repeat(1000), { limits: { textLength: 100 } }],
  ['pixels', '<div style="height:1e6px">', {}],
])('keeps to the limit on %s', async (_, html, settings) => {
  expect(await refusal(renderHtml(html, {}, settings))).toMatchObject({ status: 422, code: 'limit_exceeded' });
});

it('is not harmed by a trailing NUL or Ctrl-Z', async () => {
  const { bytes } = await renderHtml('<p>a');
  for (const end of ['\0\0', '\x1a']) expect((await renderHtml(Buffer.from(`<p>a${end}`))).bytes).toEqual(bytes);
});
