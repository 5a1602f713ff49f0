import { describe, expect, it } from 'vitest';
import { createContext } from '../../../src/base/context.js';
import { tailwindCss } from '../../../src/inputs/html/tailwind.js';
import { browserPage, hasBrowser } from '../../browser.js';
import { refusal } from '../../support.js';

const page = await browserPage();

async function compiled({ classes = '', tw = '', customCss = '', hasPreflight = Boolean(classes) }) {
  const context = createContext();
  const options = { classes: classes.split(' '), twClasses: tw.split(' '), hasPreflight, customCss };
  const css = await tailwindCss(options, context);
  return { css, warnings: context.warnings.list().map(({ message }) => message) };
}

describe('Tailwind', () => {
  it('gives the rules and the variables of the classes, and a preflight only if asked', async () => {
    const [bare, whole] = [await compiled({ tw: 'p-4' }), await compiled({ classes: 'p-4' })];
    for (const { css } of [bare, whole]) expect(css).toMatch(/--spacing: 0.25rem.*@layer utilities \{\s+\.p-4 \{/s);
    expect(bare.css).not.toContain('box-sizing');
    expect(whole.css).toContain('box-sizing: border-box');
  });

  it('leaves nothing of one request for the next', async () => {
    const first = await compiled({ tw: 'flex bg-red-500 bg-brand' });
    await compiled({ tw: 'grid bg-brand', customCss: '@theme { --color-brand: #123; --color-red-500: blue }' });
    expect(await compiled({ tw: 'bg-brand bg-red-500 flex' })).toEqual(first);
    // A class that is not Tailwind's makes it compile again.
    expect(await compiled({ tw: 'flex bg-red-500 bg-brand', classes: 'own', hasPreflight: false })).toEqual(first);
    expect(first.css).not.toMatch(/grid|#123/);
    expect(first.warnings).toEqual(['Tailwind 4 has no class "bg-brand".']);
  });

  it('warns of unknown words in tw, and not of markers or of classes of the page', async () => {
    const known =
      "2xl:p-1.5 w-1/2 -mt-2 !p-4 bg-[#abc] before:content-['é_✓'] [&>p]:flex group peer/a group-hover:flex";
    expect((await compiled({ tw: `${known} p-1. flexx`, classes: 'card' })).warnings).toEqual([
      'Tailwind 4 has no class "flexx".',
      'Tailwind 4 has no class "p-1.".',
    ]);
  });

  it('reads the spellings of version 3, or says what has replaced them', async () => {
    const tw = 'bg-gradient-to-r flex-grow flex-shrink-0 overflow-ellipsis shadow rounded max-w-screen-md';
    expect((await compiled({ tw })).warnings).toEqual([]);
    for (const given of [{ tw: 'bg-opacity-50' }, { classes: 'md:bg-opacity-50' }])
      expect((await compiled(given)).warnings).toEqual([expect.stringContaining('"bg-black/50"')]);
    const { css } = await compiled({
      classes: 'p-4',
      customCss: '@tailwind base; @tailwind components; @tailwind utilities;',
    });
    expect(css).not.toContain('@tailwind');
    expect(css.match(/\.p-4/g)).toHaveLength(1);
  });

  it('takes its own import once, with its options', async () => {
    const { css } = await compiled({
      classes: 'tw:flex',
      customCss: '/* @plugin "x"; */ @import "tailwindcss" prefix(tw);',
    });
    expect(css).toContain('.tw\\:flex');
    expect(css.match(/box-sizing/g)).toHaveLength(1);
  });

  it.each([
    ['@plugin "@tailwindcss/typography";', '@plugin "@tailwindcss/typography"'],
    ['@config "./tailwind.config.js";', '@config'],
    ['@import "./package.json";', '@import "./package.json"'],
    ['@import "tailwindcss/../../package.json";', '@import'],
    ['@import url(fonts.css);', '@import'],
    ['@reference "app.css";', '@reference'],
    ['@source inline("p-{1..999999999}");', '@source'],
    ['a { @apply flexx }', 'flexx'],
    ['a { color: red', 'cannot compile'],
  ])('refuses %s', async (customCss, cause) => {
    expect(await refusal(compiled({ tw: 'flex', customCss }))).toMatchObject({
      status: 400,
      detail: expect.stringContaining(cause),
    });
  });

  it('bounds the classes', async () => {
    const tw = Array.from({ length: 10_001 }, (_, i) => `p-${i}`).join(' ');
    for (const given of [{ tw }, { tw: 'a'.repeat(1_000_001) }])
      expect((await refusal(compiled(given))).code).toBe('limit_exceeded');
  });

  it.skipIf(!hasBrowser)('has all that Chromium needs, with no preflight', async () => {
    const tw = 'border-2 bg-gradient-to-r from-brand to-white shadow-md translate-x-2';
    const { css } = await compiled({ tw, customCss: '@theme { --color-brand: #f00 } p { @apply p-4 }' });
    await page.setContent(`<style>${css}</style><p class="${tw}">`);
    const style = await page.$eval('p', (p) => {
      const { borderTop, backgroundImage, boxShadow, translate, padding } = getComputedStyle(p);
      return { borderTop, backgroundImage, boxShadow, translate, padding };
    });
    expect(style).toEqual({
      borderTop: '2px solid rgb(0, 0, 0)',
      backgroundImage: expect.stringMatching(/^linear-gradient\(to right.*rgb\(255, 0, 0\)/),
      boxShadow: expect.stringContaining('0px 4px 6px -1px'),
      translate: '8px',
      padding: '16px',
    });
  });
});
