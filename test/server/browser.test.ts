// Runs where CHROMIUM names a browser, as it does in CI. SCREENSHOTS names a folder for pictures of the pages.
import { exec } from 'node:child_process';
import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { chromium } from 'playwright-core';
import { afterAll, describe, expect, it } from 'vitest';
import { service, TRIANGLE } from './service.js';

const { CHROMIUM, SCREENSHOTS } = process.env;
const patiently = { timeout: 30_000 };

describe.skipIf(!CHROMIUM)('in a browser', { timeout: 120_000 }, async () => {
  if (!CHROMIUM) return;
  const [{ url: open }, { url: locked }] = [
    await service({ workers: 1 }),
    await service({ workers: 1, apiKeys: ['sesame'] }),
  ];
  const browser = await chromium.launch({ executablePath: CHROMIUM });
  afterAll(() => browser.close());

  async function visit(url, viewport = { width: 1360, height: 760 }) {
    const page = await browser.newPage({ viewport });
    const faults = [];
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('console', (message) => /Content Security Policy/.test(message.text()) && faults.push(message.text()));
    page.on('request', (request) => {
      if (/^http/.test(request.url()) && !request.url().startsWith(new URL(url).origin)) faults.push(request.url());
    });
    await page.goto(url);
    const says = (selector, words) => expect.poll(() => page.textContent(selector), patiently).toContain(words);
    return {
      page,
      faults,
      says,
      snap: (name) => SCREENSHOTS && page.screenshot({ path: join(SCREENSHOTS, `${name}.png`) }),
      sending: (words, act) =>
        Promise.all([page.waitForResponse((answer) => answer.url().includes(words) && answer.ok()), act()]),
      async write(text) {
        await page.press('.cm-content', 'ControlOrMeta+a');
        await page.$eval(
          '.cm-content',
          (content, pasted) => {
            const clipboardData = new DataTransfer();
            clipboardData.setData('text/plain', pasted);
            content.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true, cancelable: true }));
          },
          text,
        );
      },
      formats: () => page.locator('#format option').allTextContents(),
      async choose(words) {
        await page.click('#browse');
        await page.fill('#find', words);
        await page.click('#examples button:visible');
      },
      async copied(button) {
        await page.click(button);
        await says('#status', 'Cop');
        await page.$eval('#status', (status) => status.replaceChildren());
        return page.inputValue('#snippet');
      },
      async downloaded() {
        const [download] = await Promise.all([page.waitForEvent('download'), page.click('#download')]);
        return readFileSync(await download.path());
      },
    };
  }

  async function run(command, files = {}) {
    const cwd = mkdtempSync(join(tmpdir(), 'snippet-'));
    for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
    await promisify(exec)(command, { cwd, env: { PATH: process.env.PATH, RASTERD_KEY: 'sesame' } });
    return readFileSync(join(cwd, 'picture.png'));
  }

  it('the playground asks for a key, marks faults in place, and gives code that draws the same bytes', async () => {
    const { page, faults, says, snap, write, copied, downloaded } = await visit(locked);
    await says('#messages', 'key');
    await page.fill('#key', 'sesame');
    await page.keyboard.press('Tab');
    await says('#status', 'drawn in');
    await write(
      '{ "width": 90, "height": 40,\n"elements": [{ "type": "text", "text": "a" }, { "type": "circle", "r": "big" }] }',
    );
    await page.waitForSelector('.cm-lintRange-error');
    expect((await page.locator('.cm-lintRange-error').allTextContents()).join('')).toBe('"r": "big"');
    await snap('fault');
    await write('digraph { "it\'s `a\\\\`" [fontname="<b>Nope</b>"] }');
    await says('#messages', '<b>Nope</b>');
    await says('.cm-lintRange-warning', 'Nope');
    const picture = await downloaded();
    expect(await run(await copied('#copy-curl'))).toEqual(picture);
    const code = (await copied('#copy-client')).replace('rasterd/client', pathToFileURL('dist/client.js'));
    expect(await run('node draw.mjs', { 'draw.mjs': code })).toEqual(picture);
    const source = /src="(.*?)"/.exec(await copied('#copy-img'))[1].replaceAll('&amp;', '&');
    expect(Buffer.from(await (await fetch(source.replace(locked, open))).arrayBuffer())).toEqual(picture);
    expect(faults).toEqual([]);
  });

  it('the editor completes from the schema, and a reload or a link keeps the work', async () => {
    const { page, faults, says, snap, write, copied, sending } = await visit(open);
    await says('#status', 'drawn in');
    await write('{ "width": 90, "height": 40, "elements": [{ }] }');
    for (const _ of '}] }') await page.keyboard.press('ArrowLeft');
    for (const [typed, offered] of [
      ['"ty', 'type'],
      ['"circ', 'circle'],
      [', "strokeW', 'strokeWidth'],
    ]) {
      await page.keyboard.type(typed);
      await says('[role=option][aria-selected]', offered);
      await snap('completion');
      await page.click('[role=option][aria-selected]');
    }
    await page.keyboard.type('2, "r": 9');
    const text = '{ "width": 90, "height": 40, "elements": [{ "type": "circle", "strokeWidth": 2, "r": 9}] }';
    await says('.cm-content', text);
    await sending('scale=3', () => page.fill('[name=scale]', '3').then(() => page.keyboard.press('Enter')));
    const stranger = await visit(await copied('#share'));
    await page.reload();
    for (const check of [says, stranger.says]) {
      await check('.cm-content', text);
      await check('#status', '270 × 120');
    }
    expect([...faults, ...stranger.faults]).toEqual([]);
  });

  it('the gallery has a picture of every kind, and each offers its own options and formats', async () => {
    const { page, faults, says, snap, choose, sending, formats } = await visit(open);
    await says('#status', 'drawn in');
    await snap('playground');
    await page.click('#browse');
    await page.waitForSelector('#examples img');
    expect(await page.$$eval('#examples img', (all) => Promise.all(all.map((image) => image.decode())))).not.toEqual(
      [],
    );
    await snap('gallery');
    await page.click('#close');
    for (const [words, route] of Object.entries({
      'social card': '/v1/drawing',
      badge: '/v1/svg',
      apartment: '/v1/dxf',
      'html card': '/v1/html',
      'markdown notes': '/v1/markdown',
      bars: '/v1/chart',
      bresenham: '/v1/algorithms/',
      'mermaid checkout': '/v1/diagram',
    }))
      await sending(route, () => choose(words));
    await sending('theme=light', () => page.selectOption('[name=theme]', 'light'));
    expect(await formats()).toEqual(expect.arrayContaining(['PNG', 'SVG', 'PDF']));
    await snap('diagram');
    await choose('vase');
    await says('#facts', 'Glaze, Copper, Clay');
    expect(await formats()).not.toContain('SVG');
    await sending('variant=Copper', () => page.selectOption('[name=variant]', 'Copper'));
    await sending('environment=sunset', () => page.selectOption('[name=environment]', 'sunset'));
    await snap('model');
    await page.selectOption('[name=style]', 'hidden-line');
    await sending('format=svg', () => page.selectOption('#format', 'svg'));
    expect(faults).toEqual([]);
  });

  it('at phone width the picture comes first, and a dropped model is measured, turned and zoomed', async () => {
    const { page, faults, says, snap, sending } = await visit(open, { width: 375, height: 800 });
    await says('#status', 'drawn in');
    const [stage, editor] = [await page.locator('#stage').boundingBox(), await page.locator('#editor').boundingBox()];
    expect(stage.y + stage.height).toBeLessThan(Math.min(editor.y, 800));
    await snap('phone');
    const dataTransfer = await page.evaluateHandle((text) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], 'a.stl'));
      return transfer;
    }, TRIANGLE);
    await page.dispatchEvent('.cm-content', 'drop', { dataTransfer });
    await says('#facts', 'Triangles1');
    await sending('azimuth=50', () => page.press('#picture', 'ArrowLeft'));
    await page.hover('#picture', { position: { x: 100, y: 100 } });
    await page.mouse.down();
    await sending('azimuth=10', () => page.hover('#picture', { position: { x: 180, y: 100 } }));
    await page.mouse.up();
    await sending('zoom=2', () => page.mouse.wheel(0, -500));
    await sending('color=tomato', () => page.fill('[name=color]', 'tomato').then(() => page.keyboard.press('Enter')));
    expect([await page.evaluate(() => document.documentElement.scrollWidth), faults]).toEqual([375, []]);
  });

  it('the reference starts with the main routes, and finds each element, object and paint by name', async () => {
    const { page, faults, says, snap } = await visit(`${open}/docs`);
    await says('details', 'POST /v1/');
    await snap('reference');
    for (const [name, field] of Object.entries({ radialGradient: 'stops', torus: 'material', ellipse: 'rx' })) {
      await page.fill('#find', name);
      await page.click(`summary:has(code:text-is("${name}"))`);
      await says('details[open]:visible table', field);
    }
    await page.click('details[open]:visible a[href="#Paint"]');
    await says('#Paint', 'linearGradient or radialGradient');
    await page.$$eval('details', (all) => all.map((fold) => fold.setAttribute('open', '')));
    await expect.poll(() => page.locator('details:not(:has(div))').count(), patiently).toBe(0);
    expect(await page.textContent('main')).not.toMatch(/object or object|undefined/);
    await page.goto(`${open}/docs#renderDrawing`);
    await snap('route');
    expect(faults).toEqual([]);
  });
});
