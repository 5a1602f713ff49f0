import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { hasBrowser } from '../../browser.js';
import { service } from '../service.js';
import { launch, patiently } from './visit.js';

describe.skipIf(!hasBrowser)('work in the playground', { timeout: 120_000 }, async () => {
  if (!hasBrowser) return;
  const { url } = await service();
  const visit = await launch();
  const [MINE, THEIRS] = ['graph { mine }', 'graph { theirs }'];

  async function working(text, options = {}) {
    const visitor = await visit(url, options);
    await visitor.says('#status', 'drawn in');
    await visitor.sending('/v1/diagram', () => visitor.write(text));
    return visitor;
  }

  async function draftsOf({ page }) {
    await page.click('#show-drafts');
    await page.waitForSelector('#drafts[open]');
    return page.locator('#draft-list b').allTextContents();
  }

  it('outlives a link, a link that is cut short, and an undo after a reload', async () => {
    const link = await (await working(THEIRS)).copied('#share');
    const me = await working(MINE);
    const { page, says } = me;
    await page.goto(link);
    await says('.cm-content', THEIRS);
    await page.goto(link.slice(0, -6));
    await page.reload();
    await says('#notice', 'cut short');
    await me.snap('cut-link');
    expect(await page.isVisible('#picture')).toBe(false);
    await page.goto(url);
    await says('.cm-content', MINE);
    await page.press('.cm-content', 'ControlOrMeta+z');
    await page.reload();
    await says('.cm-content', MINE);
    expect(me.faults).toEqual([]);
  });

  it('is kept in several drafts, which another tab does not write over, and a deleted one can come back', async () => {
    const me = await working(MINE);
    const { page, says } = me;
    const tab = await working(THEIRS, { context: me.context });
    await me.sending('/v1/diagram', () => me.write('graph { mine again }'));
    await page.click('#new');
    await me.sending('/v1/markdown', () => page.keyboard.type('# New'));
    await me.choose('badge');
    expect(await draftsOf(me)).toEqual(['# New', 'graph { mine again }', THEIRS]);
    await me.snap('drafts');
    await page.click('#draft-list li:last-child >> text=Delete');
    await page.click('text=Undo');
    await page.click('#draft-list li:last-child button:enabled:has(b)');
    await says('.cm-content', THEIRS);
    expect([...me.faults, ...tab.faults]).toEqual([]);
  });

  it('keeps its options when it is cut and pasted, and the one draft of an earlier version', async () => {
    const { page, says, write, sending } = await visit(url);
    await page.evaluate(() => {
      sessionStorage.clear();
      localStorage['rasterd.request'] = JSON.stringify({ text: '<p>Old', query: { width: '99', tailwind: 'true' } });
    });
    await page.reload();
    await says('.cm-content', '<p>Old');
    await page.press('.cm-content', 'ControlOrMeta+a');
    await page.keyboard.press('Backspace');
    await page.waitForSelector('#welcome:visible');
    await sending('/v1/html?width=99&tailwind=true', () => write('<p>Old'));
  });

  it('may be a dropped folder, which outlives a reload, and whose facts do not disturb typing', async () => {
    const folder = join(mkdtempSync(join(tmpdir(), 'dropped-')), 'chair');
    mkdirSync(join(folder, 'a'), { recursive: true });
    writeFileSync(join(folder, 'a/paint.mtl'), 'newmtl oak\nKd 1 0 0\n');
    writeFileSync(join(folder, 'seat.obj'), 'mtllib a/paint.mtl\nusemtl oak\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n');
    const { page, says, drop, faults, snap } = await visit(url);
    await says('#status', 'drawn in');
    const held = [];
    await page.route('**/inspect', (route) => held.push(route), { times: 1 });
    await drop(folder);
    await expect.poll(() => held.length, patiently).toBe(1);
    await page.click('[name=height]');
    await page.keyboard.type('1');
    await held[0].continue();
    await says('#facts', 'Materialsoak');
    await page.keyboard.type('20\n');
    await says('#status', '720 × 120');
    await page.reload();
    await says('#facts', 'Materialsoak');
    await says('#status', '720 × 120');
    await snap('folder');
    expect([await page.textContent('#facts h2'), await page.textContent('#messages'), faults]).toEqual([
      'chair/seat.obj',
      '',
      [],
    ]);
  });
});
