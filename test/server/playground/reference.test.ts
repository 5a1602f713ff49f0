import { describe, expect, it } from 'vitest';
import { hasBrowser } from '../../browser.js';
import { service } from '../service.js';
import { launch, patiently } from './visit.js';

describe.skipIf(!hasBrowser)('in a browser', { timeout: 120_000 }, async () => {
  if (!hasBrowser) return;
  const { url: open, post } = await service();
  const visit = await launch();

  it('the reference starts with the main routes, and finds each element, object and paint by name', async () => {
    const { page, faults, says, snap } = await visit(`${open}/docs/`);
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

  it('its search finds fields and codes, and says when it finds nothing', async () => {
    const { page, faults, says, snap } = await visit(`${open}/docs`);
    await says('details', 'POST /v1/');
    for (const [words, entry] of Object.entries({
      padding: 'box',
      queue_full: 'Errors',
      Authorization: 'Keys',
      azimuth: 'Camera',
    })) {
      await page.fill('#find', words);
      expect(await page.locator('summary > code:visible').allTextContents()).toContain(entry);
    }
    await snap('search');
    await page.fill('#find', 'zebra');
    await says('#found', 'Nothing was found for "zebra"');
    expect(faults).toEqual([]);
  });

  it('its example of an error is a real one, and its examples open in the playground', async () => {
    const { page, faults, says, snap, sending } = await visit(`${open}/docs#Errors`);
    const refused = await post('/v1/drawing', { width: 9, height: 9, elements: [{ type: 'circle', r: 'big' }] });
    expect(JSON.parse(await page.textContent('#Errors pre'))).toEqual(await refused.json());
    await snap('errors');
    for (const [id, route] of Object.entries({
      renderBarcode: '/v1/barcode',
      renderHtml: '/v1/html',
      lineDda: '/line-dda',
    })) {
      await page.goto(`${open}/docs#${id}`);
      await sending(route, () => page.click(`#${id} .try[href]`));
      await says('#status', 'drawn in');
    }
    expect(faults).toEqual([]);
  });
});
