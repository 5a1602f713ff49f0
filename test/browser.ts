import { chromium } from 'playwright-core';
import { afterAll } from 'vitest';

export const hasBrowser = Boolean(process.env.CHROMIUM);

/** A page of Chromium as a peer, closed after the file's tests. Undefined unless CHROMIUM names the program. */
export async function browserPage(viewport = { width: 800, height: 600 }) {
  if (!hasBrowser) return undefined;
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM, args: ['--font-render-hinting=none'] });
  afterAll(() => browser.close());
  return browser.newPage({ viewport });
}
