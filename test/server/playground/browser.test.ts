import { describe, expect, it } from 'vitest';
import { hasBrowser } from '../../browser.js';
import { expectClose } from '../../support.js';
import { bytesOf, service, TRIANGLE } from '../service.js';
import { launch } from './visit.js';

describe.skipIf(!hasBrowser)('in a browser', { timeout: 120_000 }, async () => {
  if (!hasBrowser) return;
  const [{ url: open }, { url: locked }] = [await service(), await service({ apiKeys: ['sesame'] })];
  const visit = await launch();

  it('the playground asks for a key, marks faults in place, and copies code for what it shows', async () => {
    const { page, faults, says, snap, write, copied, downloaded } = await visit(locked);
    await says('#messages', 'the field "API key"');
    await snap('key');
    await page.click('text=Enter a key');
    await page.keyboard.type('sesame');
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
    const source = /src="(.*?)"/.exec(await copied('#copy-img'))[1].replaceAll('&amp;', '&');
    await says('#advice', 'RASTERD_URL_SECRET');
    await snap('snippet');
    expect(await bytesOf(fetch(source.replace(locked, open)))).toEqual(await downloaded());
    expect(await copied('#copy-curl')).toMatch(/^curl .*RASTERD_KEY.*Nope/s);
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
    await page.waitForSelector('#examples img[src]');
    expect(await page.$$eval('#examples img', (all) => Promise.all(all.map((image) => image.decode())))).not.toEqual(
      [],
    );
    await snap('gallery');
    expect(await page.locator('#examples button:visible').allTextContents()).not.toContainEqual(
      expect.stringMatching(/bresenham/),
    );
    await page.click('#gallery .close');
    for (const [words, route] of Object.entries({
      'social card': '/v1/drawing',
      badge: '/v1/svg',
      'html card': '/v1/html',
      'markdown notes': '/v1/markdown',
      apartment: '/v1/dxf',
      bars: '/v1/chart',
      ean13: '/v1/barcode?type=ean13',
      plantuml: '/v1/diagram',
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
    const { page, faults, says, snap, sending } = await visit(open, { viewport: { width: 375, height: 800 } });
    await says('#status', 'drawn in');
    const [stage, editor] = [await page.locator('#stage').boundingBox(), await page.locator('#editor').boundingBox()];
    expect(stage.y + stage.height).toBeLessThan(Math.min(editor.y, 800));
    await snap('phone');
    expect(await page.$eval('.cm-scroller', (lines) => lines.scrollWidth - lines.clientWidth)).toBe(0);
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

  it('the kind follows the text after a method, and can be picked', async () => {
    const { page, faults, says, choose, write, sending } = await visit(open);
    await sending('/v1/algorithms/', () => choose('bresenham'));
    await sending('/v1/diagram', () => write('graph { a }'));
    await sending('/v1/diagram', () => page.reload());
    await says('#kind :checked', 'Diagram (detected)');
    await sending('/v1/barcode', () => page.selectOption('#kind', 'barcode'));
    await sending('/v1/barcode', () => page.reload());
    expect(faults).toEqual([]);
  });

  it("a slow drag orbits from the scene's own camera, a reset undoes it, and a sheet does not turn", async () => {
    const { page, faults, says, write, sending, downloaded, snap } = await visit(open);
    await says('#status', 'drawn in');
    await write('{"width": 200, "camera": {"position": [0, 0, 9], "fov": 20}, "objects": [{"type": "box"}]}');
    await says('#status', '200 × 200');
    const before = await downloaded();
    await page.hover('#picture');
    const { x, y } = await page.locator('#picture').boundingBox();
    await page.mouse.down();
    await page.mouse.move(x + 140, y + 80, { steps: 80 });
    await page.mouse.up();
    await snap('orbit');
    const { position, fov } = JSON.parse(await page.inputValue('[name=camera]'));
    const [sin, cos] = [Math.sin, Math.cos].map((f) => (degrees) => f((degrees * Math.PI) / 180));
    expectClose([position, fov], [-9 * sin(20) * cos(10), -9 * sin(10), 9 * cos(20) * cos(10), 20], 0.01);
    expect(await downloaded()).not.toEqual(before);
    await page.click('#reset-view');
    expect(await downloaded()).toEqual(before);
    await write('{"width": 300, "views": "sheet", "objects": [{"type": "box"}]}');
    await says('#status', '300 × 300');
    await page.press('#picture', 'ArrowLeft');
    await sending('/v1/scene?zoom=1.25&format', () => page.press('#picture', '+'));
    expect([await page.textContent('#messages'), faults]).toEqual(['', []]);
  });

  it("a document's pages can be turned, and its PDF has them all", async () => {
    const { page, faults, says, choose, sending, downloaded, snap } = await visit(open);
    await choose('in pages');
    await says('#page', 'Page 1 of');
    await sending('page=2', () => page.click('#next'));
    await says('#page', 'Page 2 of');
    await snap('pages');
    const count = /of (\d+)/.exec(await page.textContent('#page'))[1];
    expect((await downloaded()).toString('latin1')).toContain(`/Count ${count}`);
    expect(faults).toEqual([]);
  });

  it('after a cut in the network it offers to try again, and in the dark all can be read', async () => {
    const { page, faults, says, write, snap } = await visit(open, { colorScheme: 'dark' });
    await says('#status', 'drawn in');
    await page.route('**/v1/**', (route) => route.abort(), { times: 1 });
    await write('<svg xmlns="http://www.w3.org/2000/svg" width="200" height="50"><text y="30">Ink</text></svg>');
    await page.click('text=Try again');
    await says('#status', '200 × 50');
    await page.press('.cm-content', 'ControlOrMeta+f');
    await page.keyboard.type('text');
    await snap('dark');
    const stylesOf = (selector) =>
      page.$$eval(selector, (all) =>
        all.map((one) => getComputedStyle(one)).map((style) => `${style.color} ${style.background}`),
      );
    const controls = await stylesOf('.cm-button, .cm-textfield');
    expect(new Set(controls.map((style) => style.split(' none ')[0]))).toEqual(
      new Set(['rgb(230, 233, 238) rgb(29, 33, 40)']),
    );
    expect([(await stylesOf('#picture'))[0], faults]).toEqual([expect.stringContaining('rgb(255, 255, 255)'), []]);
  });
});
