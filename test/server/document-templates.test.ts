// The Liquid templates of examples/, through the service. Poppler reads the PDFs and ZBar the QR code.
import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import sharp from 'sharp';
import { describe, expect, it } from 'vitest';
import { bytesOf, service } from './service.js';

const { post } = await service({ fileDir: 'examples/templates' });
const has = (program) => !spawnSync(program, ['-h']).error;
const sampleOf = (name) => JSON.parse(readFileSync(`examples/templates/${name.split('.')[0]}-values.json`, 'utf8'));

async function drawn(name, query, changes = {}) {
  const answer = await post(`/v1/files/${name}.liquid?strict=true&${query}`, { ...sampleOf(name), ...changes });
  const bytes = await bytesOf(answer);
  expect(answer.status, answer.ok ? '' : bytes.toString()).toBe(200);
  return { bytes, pages: Number(answer.headers.get('render-pages')) };
}

const pagesOf = ({ bytes }) =>
  execFileSync('pdftotext', ['-layout', '-', '-'], { input: bytes, encoding: 'utf8' })
    .split('\f')
    .slice(0, -1)
    .map((page) => page.replace(/\s+/g, ' '));

const samples = new Map();
const sample = (name) => samples.get(name) ?? samples.set(name, drawn(name, 'format=pdf')).get(name);

it.each([
  ['invoice.html', 3],
  ['report.md', 4],
  ['certificate.html', 1],
])('%s has %i pages and no warning', async (name, pages) => expect((await sample(name)).pages).toBe(pages));

it('the social card keeps its size, with no warning, whatever the length of its title', async () => {
  for (const changes of [{}, { title: 'A long title '.repeat(30) }]) {
    const { bytes } = await drawn('social-card.html', 'width=1200', changes);
    expect(await sharp(bytes).metadata()).toMatchObject({ width: 1200, height: 630 });
  }
});

describe.skipIf(!has('pdftotext'))('as PDF', () => {
  it('the invoice has each line once, a head and a number on each page, and the right total', async () => {
    const pages = pagesOf(await sample('invoice.html'));
    const { lines, discountRate, taxRate } = sampleOf('invoice');
    expect(pages.join().match(/\b[A-Z]{2}-\d{3}\b/g)).toEqual(lines.map(({ code }) => code));
    for (const [i, page] of pages.entries()) {
      expect(page.replaceAll(' ', '')).toContain('UNITPRICE');
      expect(page).toContain(`Page ${i + 1} of 3`);
    }
    const cents = lines.reduce((sum, { quantity, price }) => sum + Math.round(quantity * price * 100), 0);
    const net = cents - Math.round(cents * discountRate);
    const total = (net + Math.round(net * taxRate)) / 100;
    expect(pages[2]).toContain(`Total due €${total.toLocaleString('en', { minimumFractionDigits: 2 })}`);
    expect(pages[2]).toContain('VAT, 13.5%');
  });

  it('a short invoice is one page, with the money and dates of its locale', async () => {
    const lines = [{ code: 'A', item: 'Tea', quantity: 3, price: 1000.5 }];
    const changes = { locale: 'de-DE', lines, discountRate: 0, taxRate: 0.19 };
    const pages = pagesOf(await drawn('invoice.html', 'format=pdf', changes));
    expect(pages).toEqual([expect.stringContaining('Total due 3.571,79 €')]);
    expect(pages[0]).toContain('30. April 2026');
  });

  it("the report's contents lead to its chapters, and its charts are vectors", async () => {
    const report = await sample('report.md');
    const pages = pagesOf(report);
    const openings = { Summary: 'Every month', Revenue: 'Revenue was', Regions: 'Nordics', Outlook: 'We expect' };
    for (const [chapter, opening] of Object.entries(openings))
      expect(pages[1]).toContain(`${chapter} ${pages.findIndex((page) => page.includes(`${chapter} ${opening}`)) + 1}`);
    expect(pages[2]).toMatch(/^ ?Tidewick Outfitters Revenue .* Jan Feb Mar /);
    const images = execFileSync('pdfimages', ['-list', '-'], { input: report.bytes, encoding: 'utf8' });
    expect(images.trim().split('\n').slice(2)).toEqual([]);
  });

  const HOSTILE = ['<script>x()</script>', `"'></style><b>&amp;`, '**a** [b](c) `d` | $e$', '# f {{ g }} <!--'];
  const [script, quotes, inline, block] = HOSTILE;
  const regions = [{ name: `${inline}\n\n\`\`\`"}`, revenue: 1, orders: 1 }];
  it.each([
    ['invoice.html', { buyer: { name: script, address: [quotes, inline] }, note: block }, 3],
    ['report.md', { title: script, company: quotes, highlights: [block], regions }, 4],
    ['certificate.html', { recipient: script, course: quotes, detail: inline, serial: block }, 1],
    ['social-card.html', { title: script, description: quotes, author: inline, site: block }, 1],
  ])('%s shows markup in its values as text', async (name, changes, count) => {
    const pages = pagesOf(await drawn(name, 'format=pdf', changes));
    expect(pages).toHaveLength(count);
    for (const text of HOSTILE) expect(pages.join().replaceAll(' ', '')).toContain(text.replaceAll(' ', ''));
  });
});

it.skipIf(!has('zbarimg'))("the invoice's QR code holds the whole payment link", async () => {
  const url = 'https://pay.example.com/?a=1&type=ean13#b';
  const { lines, payment } = sampleOf('invoice');
  const changes = { lines: lines.slice(0, 1), payment: { ...payment, url } };
  const { bytes } = await drawn('invoice.html', 'page=1&scale=2', changes);
  expect(execFileSync('zbarimg', ['-q', '--raw', '-'], { input: bytes, stdio: 'pipe' }).toString().trim()).toBe(url);
});
