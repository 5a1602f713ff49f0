// Peers that draw HTML, each warm. `draw` takes a page and a width, and gives a PNG of the whole page, or with none a PDF.
import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { createInterface } from 'node:readline';
import { Renderer } from '@takumi-rs/core';
import { fromHtml } from '@takumi-rs/helpers/html';
import { chromium } from 'playwright-core';
import { PdfRenderer } from 'takumi-pdf';

export async function openChromium() {
  const executablePath = process.env.CHROMIUM ?? '/usr/bin/chromium';
  const browser = await chromium.launch({ executablePath, args: ['--disable-background-networking'] });
  // Offline, so that nothing that a page names is fetched.
  const page = await browser.newPage({ offline: true, javaScriptEnabled: false });
  const session = await page.context().newCDPSession(page);
  async function draw(html, width) {
    if (width && page.viewportSize().width !== width) await page.setViewportSize({ width, height: 600 });
    await page.setContent(html);
    if (!width) return page.pdf({ format: 'A4', printBackground: true, preferCSSPageSize: true });
    // Playwright's own screenshot waits for more frames than it needs.
    const { height } = (await session.send('Page.getLayoutMetrics')).cssContentSize;
    const clip = { x: 0, y: 0, width, height, scale: 1 };
    const shot = await session.send('Page.captureScreenshot', {
      clip,
      captureBeyondViewport: true,
      optimizeForSpeed: true,
    });
    return Buffer.from(shot.data, 'base64');
  }
  return { draw, close: () => browser.close() };
}

export async function openTakumiHtml() {
  const [images, documents] = [new Renderer(), new PdfRenderer()];
  for (const face of ['400Regular', '700Bold']) {
    const font = readFileSync(
      createRequire(import.meta.url).resolve(`@expo-google-fonts/arimo/${face}/Arimo_${face}.ttf`),
    );
    await Promise.all([images.registerFont(font), documents.registerFont(font)]);
  }
  function draw(html, width) {
    if (!width) return documents.render(html, { size: 'a4' });
    const { node, css } = fromHtml(html);
    return images.render(node, { width, css });
  }
  return { draw, close() {} };
}

const WEASYPRINT = `
import json, sys, weasyprint
def fetch(url):
    if not url.startswith('data:'): raise ValueError('offline')
    return weasyprint.default_url_fetcher(url)
for line in sys.stdin:
    print(len(weasyprint.HTML(string=json.loads(line), url_fetcher=fetch).write_pdf()), flush=True)`;

/** It writes only PDF, and gives only its length. */
export function openWeasyPrint() {
  const child = spawn(process.env.PYTHON ?? '/usr/bin/python3', ['-c', WEASYPRINT], {
    stdio: ['pipe', 'pipe', 'ignore'],
  });
  child.on('error', () => {}).stdin.on('error', () => {});
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  async function draw(html, width) {
    if (width) throw new Error('It writes no PNG.');
    child.stdin.write(`${JSON.stringify(html)}\n`);
    const { value, done } = await lines.next();
    if (done) throw new Error('WeasyPrint is not installed.');
    return { length: Number(value) };
  }
  return { draw, close: () => child.stdin.end() };
}
