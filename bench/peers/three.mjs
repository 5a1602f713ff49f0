// three.js in a headless Chromium that stays open, with its page, context and shaders. It may use every core.
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { chromium } from 'playwright-core';
import { timed } from '../figures.mjs';

const THREE = new URL('..', import.meta.resolve('three'));
const IMPORTS = { three: '/build/three.module.js', 'three/addons/': '/examples/jsm/' };
const PAGE = `<script type="importmap">${JSON.stringify({ imports: IMPORTS })}</script><script type="module" src="/page.js"></script>`;
const FLAGS = ['--use-angle=swiftshader', '--enable-unsafe-swiftshader', '--disable-background-networking'];

export async function openThree() {
  const executablePath = process.env.CHROMIUM ?? '/usr/bin/chromium';
  if (!existsSync(executablePath)) throw new Error('it needs Chromium, whose path CHROMIUM sets');
  let files = {};
  const server = createServer(({ url }, answer) => {
    if (url === '/') return answer.setHeader('content-type', 'text/html').end(PAGE);
    if (url in files) return answer.setHeader('cache-control', 'no-store').end(files[url]);
    const file = url === '/page.js' ? new URL('three-page.js', import.meta.url) : new URL(`.${url}`, THREE);
    answer.setHeader('content-type', 'text/javascript').end(existsSync(file) ? readFileSync(file) : '');
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const browser = await chromium.launch({ executablePath, args: FLAGS });
  const page = await browser.newPage();
  await page.goto(`http://127.0.0.1:${server.address().port}/`);
  return {
    draw(body) {
      files = { '/model': body };
      return timed(async () => Buffer.from(await page.evaluate('thumbnail()'), 'base64'));
    },
    /** `given` maps addresses to bytes. `view` is what the page's `productShot` takes. */
    async shoot(given, view) {
      files = given;
      return Buffer.from(await page.evaluate((own) => globalThis.productShot(own), view), 'base64');
    },
    async close() {
      await browser.close();
      server.close();
    },
  };
}
