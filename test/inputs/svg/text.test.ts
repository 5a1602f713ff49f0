import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { dataUri, draw, expectClose, meanDifference } from '../../support.js';
import { drawSvg } from './support.js';

const drawText = (content) => drawSvg(`<g font-family="Arimo" font-size="20">${content}</g>`);
const html = (content, size = 'width="100" height="100"') =>
  `<foreignObject ${size}><div xmlns="http://www.w3.org/1999/xhtml">${content}</div></foreignObject>`;

async function expectAlike(one, other) {
  const [a, b] = [await drawText(one), await drawText(other)];
  expect([a.codes, a.area > 20]).toEqual([[], true]);
  expect(meanDifference(a.data, b.data)).toBeLessThan(0.2);
}

it('draws text as a typed drawing does', async () => {
  const typed = { type: 'text', x: 50, y: 40, text: 'AV fi', fontSize: 20, textAnchor: 'middle' };
  const { data } = await drawText('<text x="50" y="40" text-anchor="middle">\n A<tspan>V </tspan> fi </text>');
  expect(meanDifference(data, (await draw([typed], { width: 100, height: 100 })).data)).toBeLessThan(0.05);
});

it.each([
  ['<text x="10 50" y="30" dy="0 20">ab</text>', '<text x="10" y="30">a</text><text x="50" y="50">b</text>'],
  ['<text x="40" y="40" rotate="90">F</text>', '<text transform="translate(40 40) rotate(90)">F</text>'],
  ['<text y="50"><tspan baseline-shift="50%">up</tspan></text>', '<text y="40">up</text>'],
  [
    '<path id="p" d="M30 0V99"/><text><textPath href="#p" startOffset="20">on</textPath></text>',
    '<text transform="translate(30 20) rotate(90)">on</text>',
  ],
  [
    '<text x="50" y="9" writing-mode="tb">down</text>',
    '<text transform="translate(50 9) rotate(90)" dominant-baseline="central">down</text>',
  ],
  [
    '<text x="90" y="50" direction="rtl" unicode-bidi="bidi-override">abc</text>',
    '<text x="90" y="50" text-anchor="end">cba</text>',
  ],
  [
    '<text y="50" style="font: italic bold 1.5em Tinos">a</text>',
    '<text y="50" font-family="Tinos" font-size="30" font-weight="700" font-style="italic">a</text>',
  ],
  ['<text y="50" textLength="90">HH</text>', '<text y="50">H</text><text x="90" y="50" text-anchor="end">H</text>'],
])('lays out %s', expectAlike);

it('draws the start of a line that is far too long to be one path', async () => {
  const line = (count) => `<text y="50">${'g@ '.repeat(count)}</text>`;
  await expectAlike(line(20_000), line(9));
});

it('takes a font from @font-face', async () => {
  const font = dataUri(readFileSync('node_modules/dejavu-fonts-ttf/ttf/DejaVuSerif.ttf'), 'font/ttf');
  const sheet = `<style>@font-face { font-family: "Own"; src: local("x"), url(${font}) format("truetype") }</style>`;
  await expectAlike(
    `${sheet}<text y="50" font-family="Own">Own</text>`,
    '<text y="50" font-family="DejaVu Serif">Own</text>',
  );
});

describe('foreignObject', () => {
  it('centres a label that overflows a flex box of no size, as draw.io has it', async () => {
    const flex = 'display: flex; align-items: unsafe center; justify-content: unsafe center; width: 1px; height: 1px';
    const label =
      '<div style="font-size: 0"><div style="display: inline-block; font-size: 20px; white-space: nowrap">HI <b>H</b></div></div>';
    const { boxOf, codes } = await drawText(
      html(`<div style="${flex}; padding-top: 30px; margin-left: 60px">${label}</div>`),
    );
    const { left, right, top, bottom } = boxOf();
    expectClose([(left + right) / 2, (top + bottom) / 2], [60.5, 30.5], 1.1);
    expect(codes).toEqual([]);
  });

  it.each([
    ['aaaaaa \n bbbbbb', 'aaaaaa<br/>bbbbbb<br/>'],
    ['<span><p style="margin: 0">a</p></span><div> b</div>', 'a<br/>b'],
    ['<b><i>a</i></b>', '<font style="font: italic bold 20px Arimo">a</font>'],
    ['<p>a</p><p>b</p>', '<div style="padding-top: 20px">a</div><div style="margin-top: 1em">b</div>'],
  ])('flows %s', (one, other) => expectAlike(html(one), html(other)));

  it('adds padding and border to a width, and numbers a list', async () => {
    const box = await drawText(html('<div style="width: 20px; height: 10px; padding: 5px; border: 2px solid"/>'));
    expect(box.boxOf()).toMatchObject({ width: 34, height: 24 });
    const [one, eleven] = await Promise.all(
      [1, 11].map((start) => drawText(html(`<ol start="${start}"><li>a</li></ol>`))),
    );
    expectClose(one.boxOf().left - eleven.boxOf().left, 10, 1.5);
  });

  it('names what it does not draw', async () => {
    expect((await drawText(html('a<iframe src="a.html"/>'))).warnings[0].message).toContain('iframe');
  });
});

it('kerns across a change of size, and counts `kerning` after the last letter too', async () => {
  const bytesOf = async (content, more = '') =>
    (await drawSvg(`<text x="50" y="60" font-size="40" ${more}>${content}</text>`)).bytes;
  const small = '<tspan font-size="20" fill="none">A</tspan>';
  const narrowed = await bytesOf(`V${small}`, 'text-anchor="end"');
  expect(narrowed).not.toEqual(await bytesOf(`V${small}`, 'text-anchor="end" style="font-kerning:none"'));
  expect(await bytesOf('V', 'text-anchor="middle" kerning="20"')).toEqual(
    await bytesOf('V', 'text-anchor="middle" dx="-10"'),
  );
});
