// Runs where CHROMIUM names a browser, as it does in CI. SCREENSHOTS names a folder for pictures of the pages.
import { exec } from 'node:child_process';
import { mkdtempSync, readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { afterAll, describe, expect, it } from 'vitest';
import { service, TRIANGLE } from './service.js';

const { CHROMIUM, SCREENSHOTS } = process.env;
const patiently = { timeout: 30_000 };

describe.skipIf(!CHROMIUM)('in a browser', { timeout: 120_000 }, async () => {
  if (!CHROMIUM) return;
  const { url } = await service({ apiKeys: ['sesame'] });
  const browser = await chromium.launch({ executablePath: CHROMIUM });
  afterAll(() => browser.close());

  async function visit(path, viewport = { width: 1280, height: 760 }) {
    const page = await browser.newPage({ viewport });
    const faults = [];
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('console', (message) => /Content Security Policy/.test(message.text()) && faults.push(message.text()));
    page.on(
      'request',
      (request) => /^http/.test(request.url()) && !request.url().startsWith(url) && faults.push(request.url()),
    );
    await page.goto(url + path);
    const snap = (name) => SCREENSHOTS && page.screenshot({ path: join(SCREENSHOTS, `${name}.png`) });
    const sending = (words, act) =>
      Promise.all([page.waitForResponse((answer) => answer.url().includes(words) && answer.ok()), act()]);
    const unlock = () => sending('/v1/scene', () => page.fill('#key', 'sesame').then(() => page.keyboard.press('Tab')));
    return { page, faults, snap, sending, unlock };
  }

  it('the playground asks for a key, draws, and points at a fault', async () => {
    const { page, faults, snap, unlock } = await visit('/');
    await expect.poll(() => page.textContent('#detail'), patiently).toContain('key');
    await unlock();
    await expect.poll(() => page.textContent('#status'), patiently).toContain('draw');
    await snap('playground');
    await page.fill(
      '#editor',
      '{ "width": 90, "height": 40,\n"elements": [{ "type": "text", "text": "a" }, { "type": "circle", "r": "big" }] }',
    );
    await page.click('#locate');
    expect(
      await page.$eval('#editor', (editor) => editor.value.slice(editor.selectionStart, editor.selectionEnd)),
    ).toBe('"r": "big"');
    await snap('fault');
    await page.fill('#editor', `digraph { "it's" [fontname="<b>Nope</b>"] }`);
    await expect.poll(() => page.textContent('#warnings'), patiently).toContain('<b>Nope</b>');
    await page.click('#copy');
    const folder = mkdtempSync(join(tmpdir(), 'curl-'));
    const command = await page.inputValue('#command');
    await new Promise((resolve) =>
      exec(command, { cwd: folder, env: { PATH: process.env.PATH, RASTERD_KEY: 'sesame' } }, resolve),
    );
    const [download] = await Promise.all([page.waitForEvent('download'), page.click('#download')]);
    expect(readFileSync(join(folder, 'picture.png'))).toEqual(readFileSync(await download.path()));
    expect(faults).toEqual([]);
  });

  it('the playground orbits a model by pointer and by keyboard, at phone width', async () => {
    const { page, faults, snap, sending, unlock } = await visit('/', { width: 375, height: 800 });
    await unlock();
    await sending('/v1/model', () =>
      page.setInputFiles('#file', { name: 'a.stl', mimeType: 'model/stl', buffer: Buffer.from(TRIANGLE) }),
    );
    await sending('azimuth=50', () => page.press('#picture', 'ArrowLeft'));
    await page.hover('#picture', { position: { x: 100, y: 100 } });
    await page.mouse.down();
    await sending('azimuth=10', () => page.hover('#picture', { position: { x: 180, y: 100 } }));
    await sending('style=edges', () => page.selectOption('#style', 'edges'));
    await snap('phone');
    expect([await page.evaluate(() => document.documentElement.scrollWidth), faults]).toEqual([375, []]);
  });

  it('the viewer shows the API', async () => {
    const { page, faults, snap } = await visit('/docs');
    await page.click('text=Draws a 3D scene.');
    await page.waitForSelector('text=Request body');
    await snap('docs');
    expect(faults).toEqual([]);
  });
});
