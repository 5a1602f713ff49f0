// Times HTML beside Chromium, Takumi and WeasyPrint, all warm. A width after a file asks for a PNG, and none for a PDF.
//   node bench/documents.mjs invoice.html email.html=800
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { renderHtml } from '../dist/index.js';
import { median, table, timed } from './figures.mjs';
import { openChromium, openTakumiHtml, openWeasyPrint } from './peers/documents.mjs';
import { render, withService } from './service.mjs';

const [WARM_UPS, ROUNDS, A_ROUND] = [150, 7, 3];

/** The median of each side. They take turns, and one that fails gives '-'. */
async function race(sides) {
  const times = sides.map(() => []);
  for (let round = 0; round <= ROUNDS; round++) {
    for (const [index, draw] of sides.entries()) {
      const [start, results] = [performance.now(), []];
      while (results.length < (round ? A_ROUND : WARM_UPS) && (round || performance.now() - start < 3000))
        results.push(await timed(draw).catch(() => undefined));
      if (round) times[index].push(...results.flatMap((result) => result?.ms ?? []));
    }
  }
  return times.map((list) => (list.length ? median(list) : '-'));
}

const [browser, takumi, weasyPrint] = [await openChromium(), await openTakumiHtml(), openWeasyPrint()];
await withService({}, async ({ url }) => {
  const row = table(
    'Page',
    'As',
    'Chromium, ms',
    'Service, ms',
    'Times faster',
    'Takumi, ms',
    'Library, ms',
    'Times faster',
    'WeasyPrint, ms',
  );
  for (const [file, given] of process.argv.slice(2).map((argument) => argument.split('='))) {
    const [html, width] = [readFileSync(file, 'utf8'), given && Number(given)];
    const options = width ? { width } : { format: 'pdf' };
    const [chromium, service, theirs, library, python] = await race([
      () => browser.draw(html, width),
      () => render(`${url}/v1/html?${new URLSearchParams(options)}`, html),
      () => takumi.draw(html, width),
      () => renderHtml(html, options),
      () => weasyPrint.draw(html, width),
    ]);
    row(
      basename(file),
      width ? 'PNG' : 'PDF',
      chromium,
      service,
      chromium / service || '-',
      theirs,
      library,
      theirs / library || '-',
      python,
    );
  }
}).finally(() => Promise.all([browser, takumi, weasyPrint].map((peer) => peer.close())));
