import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { createContext } from '../../src/base/context.js';
import { renderDiagram } from '../../src/index.js';
import { FontBook } from '../../src/text/font-book.js';
import { measureText } from '../../src/text/layout.js';
import { TextBlock } from '../../src/text/text-block.js';
import { browserPage, hasBrowser } from '../browser.js';
import { dataUri, draw, meanDifference, pixelsOf, pngOf, shoot } from '../support.js';

const page = await browserPage();
const fonts = new FontBook(createContext());
const glyphsOf = (text, style = {}) => TextBlock.plain(text, style, fonts).lines()[0].paragraph.shape();
const big = (text, style = {}, more = {}) => draw([{ type: 'text', y: 70, fontSize: 64, text, ...style }], more);
const isYellow = ([r, g, b, a]) => a > 200 && r > 230 && g > 170 && b < 90;

/** A plain font with more tables, or with some replaced. */
function withTables(added) {
  const font = readFileSync('node_modules/dejavu-fonts-ttf/ttf/DejaVuSans-ExtraLight.ttf');
  const own = Array.from({ length: font.readUInt16BE(4) }, (_, i) => {
    const [start, length] = [8, 12].map((at) => font.readUInt32BE(12 + i * 16 + at));
    return [font.toString('latin1', 12 + i * 16, 16 + i * 16), font.subarray(start, start + length)];
  });
  const tables = Object.entries({ ...Object.fromEntries(own), ...added }).sort(([a], [b]) => (a < b ? -1 : 1));
  const head = Buffer.alloc(12 + tables.length * 16);
  head.writeUInt32BE(0x10000);
  head.writeUInt16BE(tables.length, 4);
  let offset = head.length;
  for (const [i, [tag, bytes]] of tables.entries()) {
    head.write(tag, 12 + i * 16);
    head.writeUInt32BE(offset, 20 + i * 16);
    head.writeUInt32BE(bytes.length, 24 + i * 16);
    offset += bytes.length;
  }
  return { fonts: [{ family: 'Mine', src: dataUri(Buffer.concat([head, ...tables.map(([, bytes]) => bytes)])) }] };
}
const words = (...values) => Buffer.from(Uint16Array.from(values).buffer).swap16();

describe('scripts', () => {
  it.each(['漢字かなカナ', '简体中文', '한국어', 'हिन्दी', 'বাংলা', 'தமிழ்', 'ภาษาไทย', 'አማርኛ', 'یہ اردو ہے', 'گچ‌پژ'])(
    'draws %s with no set-up',
    async (text) => {
      const { warnings, area } = await big(text, { fontSize: 20 });
      expect([warnings, area > 60, glyphsOf(text).every(({ id }) => id)]).toEqual([[], true, true]);
    },
  );

  // Each has a conjunct, a stack of marks or a vowel that is written before its consonant.
  it.each([
    ['Telugu', 'స్త్రీ'],
    ['Kannada', 'ಕನ್ನಡ'],
    ['Malayalam', 'ക്ഷേത്രം'],
    ['Gujarati', 'ક્ષત્રિય'],
    ['Gurmukhi', 'ਪ੍ਰਿੰਟ'],
    ['Sinhala', 'ශ්‍රී'],
    ['Khmer', 'ខ្មែរ'],
    ['Lao', 'ນ້ຳ'],
    ['Myanmar', 'မြန်မာ'],
  ])('shapes %s in its own font', async (script, text) => {
    const glyphs = glyphsOf(text);
    expect((await big(text, { fontSize: 20 })).warnings).toEqual([]);
    for (const { id, typeface } of glyphs)
      expect([id > 0, typeface.name]).toEqual([true, expect.stringContaining(script)]);
    const unshaped = [...text].map((letter) => glyphsOf(letter).at(-1)?.id);
    expect(glyphs.map(({ id }) => id)).not.toEqual(unshaped);
  });

  it('takes the forms of the language, and guesses it from the letters', async () => {
    const [japanese, chinese] = await Promise.all(['ja', 'zh'].map((lang) => big('直', { lang })));
    expect(meanDifference(japanese.data, chinese.data)).toBeGreaterThan(2);
    expect(glyphsOf('直す')[0].typeface).toBe(glyphsOf('直', { lang: 'ja' })[0].typeface);
  });

  it('joins Urdu in one font', () => expect(new Set(glyphsOf('کہتے').map(({ typeface }) => typeface)).size).toBe(1));

  it('breaks Thai between words', () =>
    expect(measureText('ฉันชอบกินข้าวผัด', {}, fonts, { maxWidth: 62 }).lines[0]).toBe('ฉันชอบ'));
});

describe('emoji', () => {
  it.each(['👍🏽', '🇧🇷', '👩‍🚀', '🏳️‍🌈', '🏴󠁧󠁢󠁳󠁣󠁴󠁿', '1️⃣', '❤️'])('joins %s into one picture', (text) => {
    const drawn = glyphsOf(text).filter(({ advance }) => advance);
    expect(drawn.map(({ typeface, id }) => Boolean(typeface.outline(id, false).layers))).toEqual([true]);
  });

  it('are in colour in drawings, scenes and diagrams', async () => {
    const pictures = [
      await big('😀'),
      await shoot([{ type: 'box' }], { labels: [{ position: [0, 0, 0], text: '😀', fontSize: 40 }] }),
      await pixelsOf((await renderDiagram('graph { node [fontsize=40]; "😀" }')).bytes),
    ];
    for (const { where } of pictures) expect(where(isYellow).length).toBeGreaterThan(400);
  });

  it.skipIf(!hasBrowser)('look as they do in Chromium', async () => {
    const font = dataUri(
      readFileSync('node_modules/@fontsource/noto-color-emoji/files/noto-color-emoji-emoji-400-normal.woff2'),
      'font/woff2',
    );
    const emoji = [...'😀🌈🔥🎉🌍🍕🚀💎🦊🧿', '🇧🇷'];
    const texts = emoji.map((text, i) => `<text x="${i * 64}" y="50">${text}</text>`).join('');
    await page.setContent(
      `<style>@font-face { font-family: E; src: url(${font}) }</style><body style="margin: 0"><svg width="704" style="font: 48px E">${texts}`,
    );
    await page.evaluate(() => document.fonts.load('48px E', '😀'));
    const theirs = await pixelsOf(await page.screenshot({ clip: { x: 0, y: 0, width: 704, height: 64 } }));
    const elements = emoji.map((text, i) => ({ type: 'text', x: i * 64, y: 50, text, fontSize: 48 }));
    expect(
      meanDifference((await draw(elements, { width: 704, height: 64, background: 'white' })).data, theirs.data),
    ).toBeLessThan(1);
  });
});

describe('a font that is sent', () => {
  const [{ id }] = glyphsOf('A', { fontFamily: 'DejaVu Sans' });

  it('has its COLR 0 layers drawn, in its palette and in the colour of the text', async () => {
    const COLR = words(0, 1, 0, 14, 0, 20, 2, id, 0, 2, id + 7, 0, id + 8, 0xffff);
    const CPAL = Buffer.concat([words(0, 1, 1, 1, 0, 14, 0), Buffer.of(0, 200, 255, 255)]);
    const { where } = await big('A', { fontFamily: 'Mine', fill: 'blue' }, withTables({ COLR, CPAL }));
    expect([where(isYellow).length > 50, where(([r, , b]) => b > 200 && r < 9).length > 50]).toEqual([true, true]);
  });

  it('has a bitmap glyph drawn where its metrics say', async () => {
    const [width, height, left, top, pixelsAnEm] = [8, 12, 2, 20, 32];
    const png = await pngOf(
      width,
      height,
      Array(width * height)
        .fill([255, 200, 0])
        .flat(),
    );
    const CBDT = Buffer.concat([words(3, 0), Buffer.of(height, width, left, top, width), words(0, png.length), png]);
    const strike = [
      words(0, 56, 0, 24, 0, 1, 0, 0),
      Buffer.alloc(24),
      words(id, id),
      Buffer.of(pixelsAnEm, pixelsAnEm, 32, 1),
    ];
    const index = words(id, id, 0, 8, 1, 17, 0, 4, 0, 0, 0, CBDT.length - 4);
    const CBLC = Buffer.concat([words(3, 0, 0, 1), ...strike, index]);
    const { boxOf } = await big('A', { fontFamily: 'Mine' }, withTables({ CBDT, CBLC }));
    expect(boxOf(isYellow)).toMatchObject({ left: left * 2, top: 70 - top * 2, width: width * 2, height: height * 2 });
  });

  it('gives way for a glyph that it lists and cannot draw', async () => {
    const hollow = withTables({ 'SVG ': Buffer.alloc(12), loca: Buffer.alloc(20_000) });
    expect((await big('A', { fontFamily: 'Mine' }, hollow)).area).toBeGreaterThan(400);
  });
});
