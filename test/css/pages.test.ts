// Documents of many pages, read back by Poppler and qpdf.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { renderHtml } from '../../src/index.js';
import { dataUri, pixelsOf, pngOf, randomFrom, refusal } from '../support.js';
import { PLAIN } from './support.js';

const folder = mkdtempSync(join(tmpdir(), 'pages-'));
afterAll(() => rmSync(folder, { recursive: true }));
const hasPeers = ['pdftotext', 'qpdf'].every((program) => !spawnSync(program, ['-h']).error);
const repeat = (count, make) => Array.from({ length: count }, (_, i) => make(i)).join('');
/** Five lines fit on one. */
const SMALL = '<style>@page { size: 300px 160px; margin: 30px } p, h1, h2 { margin: 0; font: inherit }</style>';

async function printed(html, options = {}) {
  const result = await renderHtml(PLAIN + html, { format: 'pdf', ...options });
  const file = join(folder, 'a.pdf');
  writeFileSync(file, result.bytes);
  const run = (program, ...flags) =>
    execFileSync(
      program,
      flags.map((flag) => (flag === 'FILE' ? file : flag)),
      { encoding: 'utf8' },
    );
  const texts = run('pdftotext', '-raw', 'FILE', '-')
    .split('\f')
    .slice(0, -1)
    .map((page) => page.replace(/\s+/g, ' ').trim());
  const sizes = [...run('pdfinfo', '-l', '99', 'FILE').matchAll(/size: +([\d.]+) x ([\d.]+)/g)].map((found) =>
    found.slice(1).map(Math.round),
  );
  return { ...result, run, texts, sizes };
}
const lines = (count, word = 'l') => `<p>${repeat(count, (i) => `${word}${i}<br>`)}</p>`;

describe.skipIf(!hasPeers)('a PDF', () => {
  it.each([
    ['', {}, [595, 842]],
    ['@page { size: letter landscape }', {}, [792, 612]],
    ['@page { size: 10cm }', {}, [283, 283]],
    ['@page { size: A3 }', { paper: 'A5', landscape: true }, [595, 420]],
    ['', { paper: '4x6in' }, [288, 432]],
    ['', { width: 400, height: 200 }, [300, 150]],
  ])('with %s and %j has pages of %j points', async (css, options, size) => {
    expect((await printed(`<style>${css}</style>a`, options)).sizes).toEqual([size]);
  });

  it.each([
    ['orphans', lines(4, 'a') + lines(3), ['a0 a1 a2 a3', 'l0 l1 l2']],
    ['widows', lines(6), ['l0 l1 l2 l3', 'l4 l5']],
    ['break-before', `${lines(1, 'a')}<div style="break-before:page">${lines(1)}</div>`, ['a0', 'l0']],
    ['a break to the right', '<p style="page-break-after:right">a</p><p>b</p>', ['a', '', 'b']],
    ['a last break', '<p style="break-after:page">a</p>', ['a']],
    [
      'break-inside',
      `${lines(2, 'a')}<div style="break-inside:avoid">${lines(2)}${lines(2, 'm')}</div>`,
      ['a0 a1', 'l0 l1 m0 m1'],
    ],
    [
      'a heading that stays with its text',
      `${lines(4, 'a')}<h2 style="break-after:avoid">h</h2>${lines(2)}`,
      ['a0 a1 a2 a3', 'h l0 l1'],
    ],
    ['what is fixed', `${lines(7)}<p style="position:fixed;right:0;top:0">f`, ['l0 l1 l2 l3 l4 f', 'l5 l6 f']],
    [
      "a table's head and foot",
      `<table cellspacing=0 cellpadding=0><thead><tr><td>h<tfoot><tr><td>f<tbody>${repeat(5, (i) => `<tr><td>r${i}`)}</table>`,
      ['r0 r1 r2 f h', 'r3 r4 f h'],
    ],
  ])('breaks by %s', async (_, html, expected) => {
    const sorted = (pages) => pages.map((page) => page.split(' ').sort());
    expect(sorted((await printed(SMALL + html)).texts)).toEqual(sorted(expected));
  });

  it('loses and doubles no word, whatever is broken', async () => {
    const STYLES = [
      '',
      '',
      'display:flex',
      'display:flex;flex-wrap:wrap',
      'display:flex;flex-direction:column',
      'display:grid;grid-template-columns:1fr 1fr',
      'columns:2',
      'float:left;width:45%',
      'break-inside:avoid',
      'padding:9px;border:solid',
      'break-before:page',
      'page:wide',
      'display:table',
      'margin:30px 0',
    ];
    for (let seed = 0; seed < 40; seed++) {
      const { whole, pick } = randomFrom(seed);
      let count = 0;
      const words = () => repeat(whole(1, 9), () => `w${count++}<br>`);
      const node = (depth) =>
        depth > 1
          ? `<p>${words()}</p>`
          : whole(0, 5)
            ? `<div style="${pick(STYLES)}">${repeat(whole(1, 3), () => node(depth + 1))}</div>`
            : `<table>${repeat(3, () => `<tr><td>${words()}<td>${words()}`)}</table>`;
      const { run } = await printed(
        `<style>p, td { padding-right: 12px } @page { size: 700px 220px; margin: 40px } @page wide { size: 900px 260px }</style>${repeat(3, () => node(0))}`,
      );
      const found = [
        ...run('pdftotext', '-bbox', 'FILE', '-').matchAll(/yMin="([\d.]+)".*yMax="([\d.]+)">w(\d+)</g),
      ].map((word) => word.slice(1).map(Number));
      expect(
        found.map(([, , word]) => word).sort((a, b) => a - b),
        `seed ${seed}`,
      ).toEqual(Array.from({ length: count }, (_, i) => i));
      expect(
        found.filter(([top, bottom]) => top < 29 || bottom > 166),
        `seed ${seed}`,
      ).toEqual([]);
    }
  });

  it('has running heads, page numbers, named pages and a table of contents', async () => {
    const { texts, sizes, warnings } = await printed(`${SMALL}<style>
      @page { @top-left { content: string(part) } @bottom-right { content: counter(page) "/" counter(pages) } }
      @page :first { @bottom-right { content: none } } @page :left { @top-right { content: "L" } } @page wide { size: 400px 160px }
      h1 { string-set: part content(); break-before: page } a::after { content: target-text(attr(href)) ":" target-counter(attr(href), page) }
      </style><a href="#b"></a><h1>One</h1>${lines(6)}<h1 id="b" style="page:wide">Two</h1>`);
    expect(texts).toEqual(['Two:4', 'One l0 l1 l2 l3 One L 2/4', 'l4 l5 One 3/4', 'Two Two L 4/4']);
    expect([sizes.map(([width]) => width), warnings]).toEqual([[225, 225, 225, 300], []]);
  });

  it('is tagged, has a title, bookmarks and inner links, and stores fonts and images once', async () => {
    const image = `<img alt="A dot" width="9" src="${dataUri(await pngOf(1, 1, [9, 9, 9]))}">`;
    const { run, warnings } =
      await printed(`${SMALL}<html lang="de"><title>Bericht ü</title><h1>Eins</h1><ul style="opacity:.5"><li><a href="#z">Ziel</a></ul>${image}
      <h2 id="z" style="break-before:page;box-shadow:0 0 9px red">Zwei</h2><table><tr><th>Kopf<tr><td>Zelle</table>${image}`);
    expect([warnings, run('qpdf', '--check', 'FILE')]).toEqual([[], expect.stringContaining('No syntax')]);
    expect(run('pdfinfo', 'FILE')).toMatch(/Title: +Bericht ü[\s\S]*Tagged: +yes/);
    expect(
      run('pdfinfo', '-struct-text', 'FILE')
        .match(/^ *\w+|"[A-Z]\w+"/gm)
        .map((word) => word.trim())
        .join(' '),
    ).toMatch(
      /^Document H1 "Eins" L LI .*LBody Link .*Figure H2 "Zwei" Table TBody TR TH .*"Kopf" TR TD "Zelle" Figure/,
    );
    const { outlines, qpdf } = JSON.parse(run('qpdf', '--json', 'FILE'));
    expect(outlines).toMatchObject([{ title: 'Eins', kids: [{ title: 'Zwei', destpageposfrom1: 2 }] }]);
    const objects = Object.values(qpdf[1]).map(({ value, stream }) => value ?? stream.dict);
    expect(objects.find((each) => each['/Subtype'] === '/Link')['/Dest']).toEqual(outlines[0].kids[0].dest);
    expect([
      objects.filter((each) => each['/Width'] === 1).length,
      objects.filter((each) => each['/FontFile2']).length,
    ]).toEqual([1, 2]);
    expect(objects).toContainEqual(expect.objectContaining({ '/Alt': 'u:A dot' }));
    expect(objects).toContainEqual(expect.objectContaining({ '/Type': '/Catalog', '/Lang': 'u:de' }));
  });
});

it('gives one page as a bitmap, with the count, and refuses one beyond the last', async () => {
  const html = `${PLAIN + SMALL}<p style="break-after:page">a</p><p style="height:50px;background:lime">`;
  const { bytes, pages } = await renderHtml(html, { page: 2, scale: 2 });
  const { width, height, boxOf } = await pixelsOf(bytes);
  expect([pages, width, height]).toEqual([2, 600, 320]);
  expect(boxOf(([red]) => !red)).toMatchObject({ left: 60, top: 60, width: 480, height: 100 });
  expect(await refusal(renderHtml(html, { page: 3 }))).toMatchObject({ status: 400, pointer: '/page' });
  expect(await refusal(renderHtml(html, { page: 1, margin: '9in' }))).toMatchObject({
    status: 400,
    pointer: '/margin',
  });
});

it('warns of a page break within columns', async () => {
  const { warnings } = await renderHtml('<div style="columns:2"><p>a<p style="break-before:page">b', { page: 1 });
  expect(warnings).toMatchObject([{ message: expect.stringContaining('within columns') }]);
});
