// How the cost of HTML grows: each page at one size and at ten times that, and a long PDF's memory.
import { renderHtml } from '../dist/index.js';

const repeat = (count, make) => Array.from({ length: count }, (_, i) => make(i)).join('');
const rows = (count) =>
  `<style>td, th { padding: 4px; border: 1px solid #ccc } table { width: 100%; border-collapse: collapse }
   @page { @bottom-center { content: counter(page) " of " counter(pages) } }</style>
   <table><thead><tr><th>No.<th>Item<th>Quantity<th>Price</thead>
   ${repeat(count, (i) => `<tr><td>${i}<td>A part of some kind, number ${i * 7}<td>${i % 9}<td>${(i * 1.37).toFixed(2)}`)}</table>`;
const SCREEN = { width: 800, height: 600, compression: 0 };
const PAGES = {
  'table rows, as a PDF': [300, rows, { format: 'pdf' }],
  paragraphs: [
    300,
    (count) => repeat(count, (i) => `<p>Paragraph ${i} has <b>some</b> words, ${'and then more of them, '.repeat(6)}`),
  ],
  'one paragraph': [1000, (count) => repeat(count, (i) => `<i>word</i> number ${i} `)],
  floats: [
    500,
    (count) => repeat(count, (i) => `<div style="float:left;width:${20 + (i % 50)}px;height:${10 + (i % 7)}px"></div>`),
  ],
  'flex items': [
    500,
    (count) => `<div style="display:flex;flex-wrap:wrap">${repeat(count, (i) => `<div>item ${i}</div>`)}</div>`,
  ],
  'grid items': [
    500,
    (count) =>
      `<div style="display:grid;grid-template-columns:repeat(5,auto)">${repeat(count, (i) => `<div>item ${i}</div>`)}</div>`,
  ],
  columns: [
    100,
    (count) => `<div style="columns:3">${repeat(count, () => `<p>${'some more words '.repeat(12)}`)}</div>`,
  ],
  'sibling selectors': [
    500,
    (count) =>
      `<style>a ~ p ~ p ~ p, div:has(~ b) p + p, p:nth-last-child(2n of p) { color: red }</style>${repeat(count, () => '<p>a</p>')}`,
  ],
  'nested wrapping boxes': [
    6,
    (count) =>
      repeat(
        count,
        (i) => `<div style="display:flex;flex-wrap:wrap;flex-direction:${i % 2 ? 'column' : 'row'}">a b <p>c</p>`,
      ),
  ],
};

async function timed(html, options) {
  let best = Infinity;
  for (let run = 0; run < 4; run++) {
    const start = performance.now();
    await renderHtml(`<!doctype html>${html}`, options);
    best = Math.min(best, performance.now() - start);
  }
  return best;
}

if (process.argv[2] === 'long') {
  const start = performance.now();
  const { pages, bytes } = await renderHtml(`<!doctype html>${rows(37_000)}`, { format: 'pdf' });
  const [seconds, peak] = [(performance.now() - start) / 1000, process.resourceUsage().maxRSS / 1024];
  console.log(
    `${pages} pages, ${(bytes.length / 2 ** 20).toFixed(1)} MiB, ${seconds.toFixed(1)} s, peak ${peak.toFixed(0)} MiB`,
  );
} else {
  for (const [name, [count, make, options = SCREEN]] of Object.entries(PAGES)) {
    const [large, small] = [await timed(make(count * 10), options), await timed(make(count), options)];
    console.log(
      `${name}: ${count} in ${small.toFixed(1)} ms, ${count * 10} in ${large.toFixed(1)} ms, ${(large / small).toFixed(1)} times`,
    );
  }
}
