// A visitor to the pages. CHROMIUM names the browser, as it does in CI, and SCREENSHOTS a folder for pictures of them.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { afterAll, expect, onTestFinished } from 'vitest';

const { CHROMIUM, SCREENSHOTS } = process.env;
export const patiently = { timeout: 30_000 };

export async function launch() {
  const browser = await chromium.launch({ executablePath: CHROMIUM });
  afterAll(() => browser.close());

  /** Tabs of one `context` share their storage. */
  async function visit(url, { context = undefined, ...options } = {}) {
    context ??= await browser.newContext({ viewport: { width: 1360, height: 760 }, ...options });
    const page = await context.newPage();
    onTestFinished(() => page.close());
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
      context,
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
      async set(name, value) {
        await page.fill(`[name=${name}]`, value);
        await page.keyboard.press('Enter');
      },
      /** As a drag from the desktop does. */
      async drop(...files) {
        const session = await context.newCDPSession(page);
        const data = { items: [], files, dragOperationsMask: 1 };
        for (const type of ['dragEnter', 'dragOver', 'drop'])
          await session.send('Input.dispatchDragEvent', { type, x: 200, y: 300, data });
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

  return visit;
}
