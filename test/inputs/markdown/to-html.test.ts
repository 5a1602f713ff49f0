import { describe, expect, it } from 'vitest';
import { createContext } from '../../../src/base/context.js';
import { kindOf } from '../../../src/inputs/kinds.js';
import { markdownToHtml } from '../../../src/inputs/markdown/to-html.js';
import { PALETTES } from '../../../src/inputs/theme/palette.js';
import { browserPage, hasBrowser } from '../../browser.js';
import { refusal } from '../../support.js';

const page = await browserPage();

async function converted(text, options = {}, limits = {}) {
  const context = createContext(limits);
  const html = await markdownToHtml(text, options, context);
  const body = /<body>\n(.*)<\/body>/s.exec(html)[1].replaceAll('\n', '');
  return { html, body, warnings: context.warnings.list().map(({ message }) => message) };
}

const bodyOf = async (text) => (await converted(text)).body;
const fence = (info, source) => `\`\`\`${info}\n${source}\n\`\`\`\n`;

describe("GitHub's syntax", () => {
  it.each([
    ['~~a~~ ~b~ ~5 to ~6', '<p><s>a</s> <s>b</s> ~5 to ~6</p>'],
    [
      '(www.example.com/a_b). README.md',
      '<p>(<a href="http://www.example.com/a_b">www.example.com/a_b</a>). README.md</p>',
    ],
    [
      'https://example.com, a@example.com',
      '<p><a href="https://example.com">https://example.com</a>, <a href="mailto:a@example.com">a@example.com</a></p>',
    ],
    [':rocket: :nothing: :) x^[1]', '<p>🚀 :nothing: :) x^[1]</p>'],
    [
      '<div align="center">\n\n*a* <kbd>b</kbd> 1 < 2\n\n</div>',
      '<div align="center"><p><em>a</em> <kbd>b</kbd> 1 &lt; 2</p></div>',
    ],
    ['![a](data:image/svg+xml;base64,AA==)', '<p><img src="data:image/svg+xml;base64,AA==" alt="a"></p>'],
    [
      '- [x] *a*\n- [ ] b\n- \\[ ] c\n- [x](d)',
      '<ul><li class="task"><input type="checkbox" checked><em>a</em></li><li class="task"><input type="checkbox">b</li><li>[ ] c</li><li><a href="d">x</a></li></ul>',
    ],
    ['> [!TIP]\n> a', '<blockquote class="alert tip"><p class="alert-title">Tip</p><p>a</p></blockquote>'],
    [
      '> [!note]\n>\n> - a',
      '<blockquote class="alert note"><p class="alert-title">Note</p><ul><li>a</li></ul></blockquote>',
    ],
    ['> [!NOTE] a', '<blockquote><p>[!NOTE] a</p></blockquote>'],
    [
      'a|b\n-|-:\n`\\|`|2',
      '<table><thead><tr><th>a</th><th style="text-align:right">b</th></tr></thead><tbody><tr><td><code>|</code></td><td style="text-align:right">2</td></tr></tbody></table>',
    ],
  ])('reads %j', async (text, html) => expect(await bodyOf(text)).toBe(html));

  it('gives headings the ids that GitHub does', async () => {
    const body = await bodyOf("# What's *new* in `v1.2`?\n## Größe & 東京\n## A\n## A\n## A-1");
    expect(Array.from(body.matchAll(/id="(.*?)"/g), ([, id]) => id)).toEqual([
      'whats-new-in-v12',
      'größe--東京',
      'a',
      'a-1',
      'a-1-1',
    ]);
  });

  it('numbers footnotes as they are used, anew for each document', async () => {
    const text = 'a[^z] b[^y] c[^z]\n\n[^y]: Why\n[^z]: Zed';
    const body = await bodyOf(text);
    expect(Array.from(body.matchAll(/href="#fn(\d)"[^>]*>(.*?)</g), ([, id, label]) => id + label)).toEqual([
      '11',
      '22',
      '11',
    ]);
    expect(body).toMatch(/id="fn1".*Zed.*id="fn2".*Why/);
    expect(await bodyOf(text)).toBe(body);
  });
});

describe('front matter', () => {
  it.each([
    ['title: A <b> # remark', 'A &lt;b&gt;'],
    ["# remark\ntags:\n- a\ntitle: 'It''s #1'", "It's #1"],
    ['title: "Caf\\u00e9: 2"\nseo:\n  title: Other', 'Café: 2'],
    ['title: >-\n  Two\n  lines', 'Two lines'],
  ])('%j gives the title, and a heading', async (yaml, title) => {
    const { html, body } = await converted(`---\n${yaml}\n---\ntext`);
    expect(html).toContain(`<title>${title}</title>`);
    expect(body).toBe(`<h1>${title}</h1><p>text</p>`);
  });

  it('is read as Windows saves it, and leaves a heading that is there alone', async () => {
    const { html, body } = await converted('\ufeff---\r\ntitle: A\r\nlang: ar_EG\r\n---\r\n# B\r\n');
    expect(html).toMatch(/<html lang="ar-EG" dir="rtl">.*<title>A</s);
    expect(body).toBe('<h1 id="b">B</h1>');
    expect((await converted('---\nlang: a" b\n---')).warnings).toEqual([expect.stringContaining('language tag')]);
  });

  it('is not a pair of rules', async () => {
    const { html, body } = await converted('---\nSome words\n\n---\n## *B*');
    expect(body).toContain('<hr><p>Some words</p><hr>');
    expect(html).toContain('<title>B</title>');
  });
});

describe('a fence', () => {
  it('is highlighted if its language is known, and always escaped', async () => {
    expect(await bodyOf(fence('JS {1}', 'let a = "<b>";'))).toBe(
      '<pre><code class="language-js"><span class="hljs-keyword">let</span> a = <span class="hljs-string">&quot;&lt;b&gt;&quot;</span>;</code></pre>',
    );
    expect((await converted(fence('', 'a\n\tb'))).html).toContain('<pre><code>a\n\tb\n</code></pre>');
    for (const info of ['', 'constructor', '"><b>']) expect(await bodyOf(fence(info, '<b>'))).not.toContain('<b>');
  });

  it('loses its colours, with a warning, once there has been too much code', async () => {
    const long = fence('js', 'let a;\n'.repeat(2500));
    const { body, warnings } = await converted(long + long + fence('js', 'let b;'));
    expect(body.split('</pre>', 3).map((block) => block.includes('hljs'))).toEqual([true, false, true]);
    expect(warnings).toEqual([expect.stringContaining('too much code')]);
  });

  it.each([
    ['mermaid', 'flowchart LR\n  accTitle: Größe\n  a --> b', 'diagram', 'Größe'],
    ['dot From <a> to b', 'digraph { a -> b }', 'diagram', 'From &lt;a&gt; to b'],
    ['graphviz', 'graph { a }', 'diagram', 'Diagram'],
    ['vega-lite', '{"description": "Sales", "mark": "bar", "data": {"values": []}}', 'chart', 'Sales'],
    ['vega title="Empty"', '{"marks": []}', 'chart', 'Empty'],
    ['svg', '<svg xmlns="http://www.w3.org/2000/svg"/>', 'svg', 'Picture'],
  ])('of %s is an image of its source', async (info, source, kind, alt) => {
    const [, data, text] = /^<figure class="drawn"><img src="data:[^;]+;base64,(.*)" alt="(.*)"><\/figure>$/.exec(
      await bodyOf(fence(info, source)),
    );
    const bytes = Buffer.from(data, 'base64');
    expect([bytes.toString(), kindOf(bytes), text]).toEqual([`${source}\n`, kind, alt]);
  });

  it('of a map says that it is not drawn', async () =>
    expect((await converted(fence('geojson', '{}'))).warnings).toEqual(['A geojson block is shown as its source.']));
});

it.each([
  ['quotes', `${'>'.repeat(5000)} a`, {}, 'DEPTH'],
  ['lists', `${'- '.repeat(5000)}a`, { depth: 200 }, 'DEPTH'],
  ['emphasis', `${'*a '.repeat(500)}b${'*'.repeat(500)}`, {}, 'DEPTH'],
  ['paragraphs', 'a\n\n'.repeat(11), { elements: 10 }, 'ELEMENTS'],
  ['references', `[a]: ${'b'.repeat(1000)}\n\n${'[a] '.repeat(1000)}`, { bodyBytes: 100_000 }, 'BODY_BYTES'],
])('refuses too many %s', async (_, text, limits, setting) =>
  expect((await refusal(converted(text, {}, limits))).detail).toContain(`RASTERD_MAX_${setting}`),
);

it('refuses too many footnotes', async () =>
  expect((await refusal(converted('[^a]: b\n'.repeat(5001)))).detail).toContain('5001 footnotes'));

it.skipIf(!hasBrowser)("follows the theme in Chromium, yields to the document's style, and fits the page", async () => {
  const long = 'x'.repeat(300);
  const text = `<style>h1 { font-size: 10px }</style>\n\n# A\n${long}\n\n${fence('js', long)}\na|b\n-|-\n\`${long}\`|https://example.com/${long}`;
  await page.setContent((await converted(text, { theme: 'dark' })).html);
  const channels = (hex) => `rgb(${[...Buffer.from(hex.slice(1), 'hex')].join(', ')})`;
  expect(
    await page.evaluate(() => {
      const [root, heading] = ['html', 'h1'].map((name) => getComputedStyle(document.querySelector(name)));
      return [root.backgroundColor, heading.color, heading.fontSize, document.documentElement.scrollWidth];
    }),
  ).toEqual([channels(PALETTES.dark.background), channels(PALETTES.dark.text), '10px', 800]);
});

describe('a formula', () => {
  const textsOf = (body) =>
    [...body.matchAll(/<img src="data:image\/svg\+xml[^"]*" alt="([^"]*)"/g)].map(([, tex]) => tex);

  it.each([
    ['Let $a_1 * b_2 * c$ and $`x^2`$ be', ['a_1 * b_2 * c', 'x^2']],
    ['So:\n$$\na\n- b\n$$\nthen $$c$$.', ['a- b', 'c']],
    [fence('math', String.raw`\begin{align} a &= b \tag{1} \end{align}`), [expect.stringContaining('align')]],
    ['From $5 to $6, $7-$8, US$9 or \\$x\\$, and `$y$`', []],
  ])('is found in %j', async (text, formulas) => {
    const { body, warnings } = await converted(text);
    expect([textsOf(body), warnings]).toEqual([formulas, []]);
  });

  it('has its size and its depth in ems', async () => {
    const body = await bodyOf(String.raw`$\rule[-1em]{2em}{3em}$`);
    expect(body).toContain('width: 2em; height: 3em; vertical-align: -1em');
  });

  it('keeps its macros within one document, and is code if it has an error', async () => {
    expect((await converted(String.raw`$\newcommand{\half}{1/2}$ $\half$`)).warnings).toEqual([]);
    expect(await converted(String.raw`$\half$`)).toMatchObject({
      body: String.raw`<p><code>\half</code></p>`,
      warnings: [expect.stringContaining('Undefined control sequence')],
    });
  });
});
