import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { deflateSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { compress } from 'woff2-encoder';
import { createContext } from '../../src/base/context.js';
import { FontBook } from '../../src/text/font-book.js';
import { measureText } from '../../src/text/layout.js';
import { TextBlock } from '../../src/text/text-block.js';
import { dataUri, draw, refusal } from '../support.js';

const fonts = new FontBook(createContext());
const widthOf = (text, style = {}) => measureText(text, { fontSize: 1000, ...style }, fonts).width;
const glyphsOf = (text) => TextBlock.plain(text, {}, fonts).lines()[0].paragraph.shape();
const words = (text, more = {}) => [{ type: 'text', x: 48, y: 48, text, ...more }];
const light = readFileSync('node_modules/dejavu-fonts-ttf/ttf/DejaVuSans-ExtraLight.ttf');

function asWoff(font) {
  const count = font.readUInt16BE(4);
  const head = Buffer.alloc(44 + count * 20);
  head.write('wOFF');
  font.copy(head, 4, 0, 4);
  head.writeUInt16BE(count, 12);
  head.writeUInt32BE(font.length, 16);
  let offset = head.length;
  const tables = Array.from({ length: count }, (_, i) => {
    const [tag, , start, length] = [0, 4, 8, 12].map((at) => font.readUInt32BE(12 + i * 16 + at));
    const plain = font.subarray(start, start + length);
    const packed = deflateSync(plain).length < length ? deflateSync(plain) : plain;
    for (const [k, value] of [tag, offset, packed.length, length].entries())
      head.writeUInt32BE(value, 44 + i * 20 + k * 4);
    offset += packed.length;
    return packed;
  });
  return Buffer.concat([head, ...tables]);
}

describe('text', () => {
  it('has the published widths of Helvetica, Times and Courier, and kerns', () => {
    expect(['Helvetica', 'Times', 'Courier'].map((fontFamily) => Math.round(widthOf('m', { fontFamily })))).toEqual([
      833, 778, 600,
    ]);
    expect(Math.round(widthOf('m', { fontFamily: 'Arial', fontWeight: 'bold' }))).toBe(889);
    expect(widthOf('AV')).toBeLessThan(widthOf('A') + widthOf('V') - 30);
    expect(widthOf('mmm', { letterSpacing: 100 }) - widthOf('mmm')).toBeCloseTo(300);
  });

  it('joins Arabic, and orders mixed directions', () => {
    expect(new Set([...glyphsOf('ببب'), ...glyphsOf('ب')].map(({ id }) => id)).size).toBe(4);
    expect(glyphsOf('a אב 12 b').map(({ cluster }) => cluster)).toEqual([0, 1, 5, 6, 4, 3, 2, 7, 8]);
  });

  it('wraps, breaks long words, and ends in an ellipsis', () => {
    const lines = (text, box) => measureText(text, { fontFamily: 'monospace', fontSize: 10 }, fonts, box).lines;
    expect(lines('one two three abcdefghijk\nx', { maxWidth: 43 })).toEqual([
      'one two',
      'three',
      'abcdefg',
      'hijk',
      'x',
    ]);
    expect(lines('one two three', { maxWidth: 43, maxLines: 1 })).toEqual(['one tw…']);
  });

  it.each([
    ['co\u00adoper\u00adation', { maxWidth: 43 }, ['co\u00adoper-', 'ation']],
    ['co\u00adoper\u00adation', { maxWidth: 37 }, ['co-', 'oper-', 'ation']],
    ['co\u00adoper\u00adation', { maxWidth: 37, maxLines: 1 }, ['co…']],
    ['abcdef\u00adgh', { maxWidth: 37 }, ['abcdef\u00ad', 'gh']],
    ['one\n', { maxLines: 1 }, ['one']],
    ['one\n \n', { maxLines: 1, maxWidth: 43 }, ['one']],
    ['one\n\ntwo', { maxLines: 1 }, ['one…']],
    ['a\vb\fc\u0085d', {}, ['a', 'b', 'c', 'd']],
  ])('breaks %j in %j, where a letter is 6 wide', (text, box, lines) => {
    expect(measureText(text, { fontFamily: 'monospace', fontSize: 10 }, fonts, box).lines).toEqual(lines);
  });

  it('anchors and aligns', async () => {
    const box = async (more) => (await draw(words('HH', more))).boxOf();
    const [middle, end, hanging] = [
      await box({ textAnchor: 'middle', dominantBaseline: 'central' }),
      await box({ textAnchor: 'end' }),
      await box({ dominantBaseline: 'hanging' }),
    ];
    expect([middle.left + middle.right, middle.top + middle.bottom, end.right, end.bottom, hanging.top]).toEqual([
      96, 96, 47, 48, 48,
    ]);
  });

  it('names a missing family and a missing glyph', async () => {
    const { warnings } = await draw(words('aᏣ', { fontFamily: 'Ariel' }));
    expect(warnings.map(({ message }) => message)).toEqual([
      expect.stringMatching(/"Ariel".*"Arial"/),
      expect.stringContaining('U+13E3'),
    ]);
  });

  it('draws the same from TTF, WOFF, WOFF2 and the font folder', async () => {
    const fontDir = mkdtempSync(join(tmpdir(), 'fonts-'));
    writeFileSync(join(fontDir, 'light.ttf'), light);
    writeFileSync(join(fontDir, 'broken.otf'), 'no font');
    const installed = await draw(words('Rag', { fontFamily: 'DejaVu Sans Light' }), {}, {}, { fontDir });
    expect(installed.warnings).toEqual([]);
    for (const file of [light, asWoff(light), await compress(light)]) {
      expect(
        (await draw(words('Rag', { fontFamily: 'Mine' }), { fonts: [{ family: 'Mine', src: dataUri(file) }] })).bytes,
      ).toEqual(installed.bytes);
    }
    expect((await draw(words('Rag', { fontFamily: 'Mine' }))).codes).toEqual(['missing_font']);
    expect((await refusal(draw([], { fonts: [{ src: dataUri(light.subarray(0, 5000)) }] }))).pointer).toBe(
      '/fonts/0/src',
    );
  }, 30_000);
});

it('places non-scaling text in a stretched view as it would be drawn outside it', async () => {
  const view = { window: { x: 0, y: 0, width: 6, height: 960 }, yUp: true };
  const mapped = await draw(
    [{ type: 'text', x: 1, y: 360, text: 'Ag', vectorEffect: 'non-scaling-text' }],
    { view },
    { scale: 2 },
  );
  expect(mapped.data).toEqual((await draw([{ type: 'text', x: 16, y: 60, text: 'Ag' }], {}, { scale: 2 })).data);
});
