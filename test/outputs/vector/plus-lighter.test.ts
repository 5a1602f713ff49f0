import { describe, expect, it } from 'vitest';
import { renderSvg } from '../../../src/index.js';
import { browserPage, hasBrowser } from '../../browser.js';
import { drawSvg, svg } from '../../inputs/svg/support.js';
import { draw } from '../../support.js';
import { errorsOf, hasPdfTools, runOn, withChromium, withPoppler } from './peers.js';

const page = await browserPage();
const ADDED = 'style="mix-blend-mode: plus-lighter"';
const lights = (ground) =>
  svg(`${ground}<circle cx="40" cy="40" r="25" fill="#c21"/><circle cx="60" cy="45" r="25" fill="#0a4" ${ADDED}/>
    <g opacity=".6" ${ADDED}><rect x="30" y="50" width="40" height="25" fill="blue" stroke="gray"/></g>
    <text y="95" fill="gray">Above</text>`);
const FILES = { 'a ground': lights('<rect width="100" height="100" fill="#123"/>'), nothing: lights('') };

it('adds premultiplied colours and alphas, up to their most', async () => {
  const sum = async (below, above) =>
    (
      await drawSvg(`<rect width="9" height="9" fill="${below}"/><rect width="9" height="9" fill="${above}" ${ADDED}/>`)
    ).at(4, 4);
  expect(await sum('rgb(200,100,0)', 'rgb(100,50,30)')).toEqual([255, 150, 30, 255]);
  expect(await sum('rgb(255 0 0 / .4)', 'rgb(0 0 255 / .6)')).toEqual([102, 0, 153, 255]);
  const lamp = { type: 'rect', width: 9, height: 9, fill: '#204060', blend: 'plus-lighter' };
  expect((await draw([lamp], { background: '#404040' })).at(4, 4)).toEqual([96, 128, 160, 255]);
});

describe.each(Object.entries(FILES))('over %s', (_, file) => {
  const bytesAs = async (format) => (await renderSvg(file, { format })).bytes;

  it('stays a blend mode in SVG', async () => {
    const [png, written] = [await bytesAs('png'), await bytesAs('svg')];
    expect([written.includes('plus-lighter'), written.includes('<image')]).toEqual([true, false]);
    const again = (await renderSvg(written)).bytes;
    expect((await errorsOf(png, again)).worst).toBeLessThan(8);
  });

  it.skipIf(!hasBrowser)('is as in Chromium', async () => {
    const isolated = file.replace('<svg ', '<svg style="isolation: isolate" ');
    expect((await errorsOf(await bytesAs('png'), await withChromium(page, isolated))).worst).toBeLessThan(24);
  });

  it.skipIf(!hasPdfTools)('is pixels in a PDF, under text that is still text', async () => {
    const pdf = await bytesAs('pdf');
    expect((await errorsOf(await bytesAs('png'), withPoppler(pdf))).worst).toBeLessThan(24);
    expect(`${runOn(pdf, 'qpdf', '--qdf', 'FILE', '-')}`).not.toMatch(/PlusLighter|3 Tr/);
  });
});
