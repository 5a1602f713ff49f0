import sharp from 'sharp';
import { describe, expect, it } from 'vitest';
import { renderDrawing, renderSvg } from '../../../src/index.js';
import { svg } from '../../inputs/svg/support.js';
import { dataUri, pixelsOf } from '../../support.js';
import { errorsOf, hasPdfTools, runOn, withPoppler } from './peers.js';

const QUARTERS = [
  [200, 70, 60],
  [70, 160, 90],
  [60, 90, 170],
  [230, 210, 110],
];
const pixels = Buffer.from(
  Array.from({ length: 96 * 64 }, (_, i) => QUARTERS[Number(i % 96 >= 48) + 2 * Number(i >= 96 * 32)]).flat(),
);
const photo = () => sharp(pixels, { raw: { width: 96, height: 64, channels: 3 } });
const shown = (file, more = {}) => ({ type: 'image', src: dataUri(file), width: 80, height: 80, ...more });
const drawing = (...elements) => ({ width: 80, height: 80, background: 'white', elements });

async function checkedPdf(render, source, worst) {
  const [png, pdf] = [(await render(source)).bytes, (await render(source, { format: 'pdf' })).bytes];
  expect(`${runOn(pdf, 'qpdf', '--check', 'FILE')}`).toContain('No syntax or stream encoding errors');
  expect((await errorsOf(png, withPoppler(pdf))).worst).toBeLessThan(worst);
  return pdf;
}

describe.skipIf(!hasPdfTools)('a JPEG goes into a PDF as it came', () => {
  it.each([2, 3, 4, 5, 6, 7, 8])('with the orientation %i, whole and in part', async (orientation) => {
    const file = await photo().withMetadata({ orientation }).jpeg().toBuffer();
    for (const more of [{}, { source: { x: 8, y: 16, width: 48, height: 40 } }])
      expect((await checkedPdf(renderDrawing, drawing(shown(file, more)), 20)).includes(file)).toBe(true);
  });

  it.each([
    ['a wide profile', () => photo().withIccProfile('p3'), '/N 3', 8],
    ['a profile of inks', () => photo().toColourspace('cmyk').withIccProfile('cmyk'), '/N 4', 24],
    // Each reader has its own idea of inks that have no profile.
    ['plain inks', () => photo().toColourspace('cmyk'), '/DeviceCMYK/BitsPerComponent 8/Decode', 48],
  ])('with %s', async (_, make, entry, worst) => {
    const file = await make().jpeg({ progressive: true }).toBuffer();
    const pdf = await checkedPdf(renderDrawing, drawing(shown(file)), worst);
    expect([pdf.includes(file), pdf.includes(entry), pdf.includes('/SMask')]).toEqual([true, true, false]);
  });

  it('and shares its profile with others', async () => {
    const files = await Promise.all(
      [photo(), photo().flip()].map((each) => each.withIccProfile('p3').jpeg().toBuffer()),
    );
    const pdf = await checkedPdf(renderDrawing, drawing(...files.map((file) => shown(file))), 8);
    expect(`${pdf}`.match(/\/N 3|DCTDecode/g).sort()).toEqual(['/N 3', 'DCTDecode', 'DCTDecode']);
  });

  it('and an opaque image of another format has no mask', async () => {
    const pdf = await checkedPdf(renderDrawing, drawing(shown(await photo().webp().toBuffer())), 8);
    expect(pdf.includes('/SMask')).toBe(false);
  });
});

describe.skipIf(!hasPdfTools)('a mask in a PDF has the luminance of the PNG', async () => {
  const sheet = (more) => `<rect width="100" height="100" ${more}/>`;
  const image = async (each) =>
    `<image width="100" height="100" preserveAspectRatio="none" href="${dataUri(await each.png().toBuffer())}"/>`;
  const masked = (content) => svg(`<mask id="m">${content}</mask>${sheet('mask="url(#m)"')}`);

  it('by the weights of SVG', async () => {
    const { bytes } = await renderSvg(masked(sheet('fill="#0f0"')), { format: 'pdf' });
    const [level] = (await pixelsOf(runOn(bytes, 'pdftoppm', '-png', 'FILE'))).at(50, 50);
    expect(Math.abs(level - 255 * (1 - 0.7154))).toBeLessThan(2);
  });

  it.each([
    ['translucent colours', sheet('fill="red"') + sheet('fill="lime" opacity=".7"'), 0],
    [
      'a gradient',
      `<linearGradient id="g"><stop stop-color="lime"/><stop offset="1" stop-color="#f0f"/></linearGradient>${sheet('fill="url(#g)"')}`,
      0,
    ],
    [
      'a pattern',
      `<pattern id="p" width=".5" height=".5"><circle r="40" fill="lime"/></pattern>${sheet('fill="url(#p)"')}`,
      0,
    ],
    ['a filter', sheet('fill="lime" filter="blur(4px)"'), 100],
    ['a coloured image', await image(photo()), 100],
    ['a grey image', await image(photo().greyscale()), 96],
  ])('with %s', async (_, content, imageWidth) => {
    const pdf = await checkedPdf(renderSvg, masked(content), 10);
    expect(Number(/\/Width (\d+)/.exec(`${pdf}`)?.[1] ?? 0)).toBe(imageWidth);
  });
});
