import { describe, expect, it } from 'vitest';
import { createContext } from '../../src/base/context.js';
import { FontBook } from '../../src/text/font-book.js';
import { drawSvg } from '../inputs/svg/support.js';
import { draw } from '../support.js';

function faceFor(fontFamily, more = {}) {
  return new FontBook(createContext()).stack({ fontFamily, ...more }).primary.name;
}

describe('the name of a face', () => {
  it.each([
    ['ArialMT', 'Arimo-Regular'],
    ["'Arial-BoldMT'", 'Arimo-Bold'],
    ['Arial-BoldItalicMT, serif', 'Arimo-BoldItalic'],
    ['TimesNewRomanPSMT', 'Tinos-Regular'],
    ['TimesNewRomanPS-ItalicMT', 'Tinos-Italic'],
    ['CourierNewPS-BoldMT', 'Cousine-Bold'],
    ['Helvetica-Oblique', 'Arimo-Italic'],
    ['HelveticaNeue-Light', 'Arimo-Regular'],
    ['QWERTY+Times-Bold', 'Tinos-Bold'],
    ['DejaVuSansMono-Bold', 'DejaVuSansMono-Bold'],
    ['Times New Roman Bold', 'Tinos-Bold'],
    ['Arial Black, serif', 'Tinos-Regular'],
  ])('%s finds %s', (name, face) => expect(faceFor(name)).toBe(face));

  it('adds to the style that is asked for', () => {
    expect(faceFor('Arial-ItalicMT', { fontWeight: 'bold' })).toBe('Arimo-BoldItalic');
    expect(faceFor('Arial-BoldMT', { fontWeight: 400, fontStyle: 'italic' })).toBe('Arimo-BoldItalic');
  });

  it('draws as its family and style do, with no warning', async () => {
    const text = (style) => draw([{ type: 'text', y: 40, text: 'Rag', ...style }]);
    const svgText = (style) => drawSvg(`<text y="40" ${style}>Rag</text>`);
    for (const [named, styled] of [
      [await text({ fontFamily: 'Arial-BoldMT' }), await text({ fontFamily: 'Arial', fontWeight: 'bold' })],
      [await svgText('font-family="Times-Italic"'), await svgText('font-family="Times" font-style="italic"')],
    ])
      expect([named.warnings, named.data.equals(styled.data)]).toEqual([[], true]);
  });
});

describe('a missing family', () => {
  it.each([
    ['Cousine-Regular', ['Fira Code', 'FiraCode-Retina', 'JetBrains Mono', 'robotomono', 'Consolas', 'Noto Sans Mono']],
    ['Tinos-Regular', ['Garamond', 'EB Garamond', 'Georgia', 'Roboto Slab', 'PTSerif-Regular', 'Nonesuch, Cambria']],
    [
      'Arimo-Regular',
      ['Nonesuch', 'Outfit', 'Century Gothic', 'Merriweather Sans', 'Arial Unicode MS', 'Monoton', 'Inter, Georgia'],
    ],
    ['Arimo-Regular', ['Microsoft Sans Serif', 'Fira Code, Arial', 'Garamond, sans-serif']],
    ['Tinos-BoldItalic', ['MinionPro-BoldIt']],
    ['Arimo-Bold', ['Montserrat-SemiBold']],
  ])('falls back to %s', (face, names) =>
    expect(names.map((name) => [name, faceFor(name)])).toEqual(names.map((name) => [name, face])),
  );

  it('is named in a warning, with what stands in', async () =>
    expect((await draw([{ type: 'text', y: 40, text: 'Rag', fontFamily: 'Fira Code' }])).warnings).toMatchObject([
      { code: 'missing_font', message: expect.stringMatching(/"Fira Code".* monospace is used/) },
    ]));
});
