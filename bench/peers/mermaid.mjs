// Mermaid in a headless Chromium: it draws the SVG into a page, of which a screenshot is taken.
import { fileURLToPath } from 'node:url';
import { chromium } from 'playwright-core';
import { timed } from '../figures.mjs';

const SCRIPT = fileURLToPath(import.meta.resolve('mermaid/dist/mermaid.min.js'));

async function show(source) {
  const { svg, width, height } = await window.mermaid.render('diagram', source);
  document.body.innerHTML = `<div style="width: ${width}px">${svg}</div>`;
  return { x: 0, y: 0, width, height, scale: 1 };
}

export async function openMermaid() {
  const executablePath = process.env.CHROMIUM ?? '/usr/bin/chromium';
  const browser = await chromium.launch({ executablePath, args: ['--disable-background-networking'] });
  // Offline, so that an image that a diagram names is not fetched.
  const page = await browser.newPage({ offline: true });
  await page.setContent('<body style="margin: 0">');
  await page.addScriptTag({ path: SCRIPT });
  // Playwright's own screenshot waits for more frames than it needs.
  const session = await page.context().newCDPSession(page);
  return {
    draw: (source) =>
      timed(async () => {
        const clip = await page.evaluate(show, source);
        const captureBeyondViewport = clip.width > 1280 || clip.height > 720;
        const shot = await session.send('Page.captureScreenshot', {
          clip,
          captureBeyondViewport,
          optimizeForSpeed: true,
        });
        return Buffer.from(shot.data, 'base64');
      }),
    async cpu() {
      const { processInfo } = await (await browser.newBrowserCDPSession()).send('SystemInfo.getProcessInfo');
      return processInfo.reduce((sum, { cpuTime }) => sum + cpuTime * 1000, 0);
    },
    close: () => browser.close(),
  };
}

export const drawInNewBrowser = (source) =>
  timed(async () => {
    const browser = await openMermaid();
    return (await browser.draw(source).finally(browser.close)).bytes;
  });
