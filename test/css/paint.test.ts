import { describe, expect, it } from 'vitest';
import { browserPage, hasBrowser } from '../browser.js';
import { meanDifference, pixelsOf } from '../support.js';
import { drawHtml, PLAIN } from './support.js';

const page = await browserPage({ width: 100, height: 100 });
const square = (style) => `<div style="position:absolute;width:50px;height:50px;${style}"></div>`;

it('stacks by z-index within each stacking context', async () => {
  const inner = `<div style="position:relative;z-index:1">${square('z-index:99;background:red')}</div>`;
  const { at } = await drawHtml(square('z-index:2;background:lime') + inner + square('background:red'));
  expect(at(25, 25)).toEqual([0, 255, 0, 255]);
});

it('leaves no seam between boxes at fractions of a pixel', async () => {
  const { where } = await drawHtml(
    `<div style="display:flex;height:100px;background:red">${'<i style="flex:1;background:black"></i>'.repeat(7)}</div>`,
  );
  expect(where(([red]) => red > 0)).toEqual([]);
});

describe.skipIf(!hasBrowser)('paints as Chromium does', () => {
  const STRIPES = 'background:repeating-linear-gradient(45deg,red 0 10px,blue 10px 20px)';
  it.each([
    'background:teal;border-radius:30px 5px / 10px;border:6px solid navy',
    'border:8px;border-style:solid double groove inset;border-color:red green blue gray',
    'box-shadow:4px 6px 10px 2px #00f8,inset 0 0 8px red;border-radius:12px',
    'outline:3px solid red;outline-offset:4px;background:gold',
    'background:radial-gradient(circle,red,#0000 70%) 0 0/20px 20px,linear-gradient(in oklch,blue,yellow)',
    'background:conic-gradient(red,lime,blue) padding-box;border:9px solid #0004',
    'border:10px solid;border-image:linear-gradient(red,blue) 1',
    'background:teal;transform:rotate(20deg) skewX(10deg);transform-origin:30% 30%',
    `${STRIPES};filter:blur(2px) hue-rotate(90deg)`,
    'background:#fff6;backdrop-filter:blur(3px) invert(1)',
    `${STRIPES};mask:linear-gradient(black,transparent)`,
    `${STRIPES};clip-path:polygon(50% 0,100% 100%,0 100%)`,
    `${STRIPES};mix-blend-mode:multiply`,
    `${STRIPES};clip-path:url(#c)`,
  ])('%s', async (style) => {
    const html = `<svg width="0" height="0" style="position:absolute"><clipPath id="c"><circle cx="30" cy="30" r="20"/></clipPath></svg>
      ${square('background:orange')}<div style="position:absolute;box-sizing:border-box;inset:20px;${style}"></div>`;
    await page.setContent(PLAIN + html);
    const [theirs, ours] = [await pixelsOf(await page.screenshot()), await drawHtml(html)];
    expect(ours.warnings).toEqual([]);
    expect(meanDifference(ours.data, theirs.data)).toBeLessThan(1);
  });
});
