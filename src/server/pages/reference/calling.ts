// The entries on what all routes share: keys, errors, warnings and headers.
import type { Api } from '../api.js';
import { type Child, element } from '../dom.js';
import type { Service } from '../service.js';
import type { Entry } from './entry.js';

type Row = [names: string[], ...cells: string[]];

/** The OpenAPI document lists only what a route is meant to answer. */
const OF_NO_ROUTE: Row[] = [
  [['method_not_allowed'], '405', 'The path takes another method.'],
  [['internal_error'], '500', 'The request met a fault in the service.'],
];

const COMMON_WARNINGS = {
  blank_image: 'Nothing shows in the picture.',
  external_reference: 'The source names an address that is not opened.',
  guessed_charset: 'The text is not in UTF-8 or UTF-16, so its encoding was guessed.',
  invalid_value: 'A value in the source cannot be read, and is left out.',
  lossy_transparency: 'The format cannot keep partial transparency, so the picture is drawn on white.',
  missing_file: 'A file that the source names was not sent with it.',
  missing_font: 'Another font stands in for one that is not installed.',
  missing_glyph: 'No font has one of the characters.',
  unreadable_image: 'An image cannot be decoded, and is left out.',
  unsupported_feature: 'The source uses something that is not drawn.',
  unused_option: 'A field or an option had no effect.',
};

/** What stands between backticks is code. */
const paragraph = (text: string): HTMLElement =>
  element('p', {}, ...text.split('`').map((part, i) => (i % 2 ? element('code', {}, part) : part)));

function table(rows: Row[]): HTMLElement {
  const rowOf = ([names, ...cells]: Row): HTMLElement =>
    element(
      'tr',
      {},
      element('th', {}, ...names.map((name) => element('div', {}, element('code', {}, name)))),
      ...cells.map((cell) => element('td', {}, cell)),
    );
  return element('table', {}, ...rows.map(rowOf));
}

const entry = (name: string, summary: string, body: () => Child[]): Entry => ({ id: name, name, summary, body });

export const keysEntry = ({ needsKey, signsUrls, url }: Service): Entry =>
  entry(
    'Keys',
    `This service needs ${needsKey ? 'an' : 'no'} API key, and ${signsUrls ? 'takes' : 'needs no'} signed URLs.`,
    () => [
      paragraph(
        'If the service has `RASTERD_API_KEYS`, every call under `/v1`, `/kroki`, `/quickchart` and `/metrics` must send one of them as a bearer token.',
      ),
      element('pre', {}, `curl -H "Authorization: Bearer $RASTERD_KEY" ${url}/v1/algorithms`),
      paragraph(
        'An `<img>` tag cannot send a key. If the service has a `RASTERD_URL_SECRET`, a GET for a picture needs a key or a signature, which this command and the typed client add.',
      ),
      element('pre', {}, "RASTERD_URL_SECRET=… npx rasterd sign '/v1/barcode?text=Hello' --expires-in 3600"),
      table([
        [['Authorization'], 'The header that holds "Bearer" and the key.'],
        [['sig'], 'The last parameter of a signed URL.'],
        [['expires'], 'When a signed URL stops working, in seconds since 1970.'],
      ]),
    ],
  );

export function answerEntries({ components: { responses, headers } }: Api): Entry[] {
  return [
    entry('Errors', 'An example, and every status and code.', () => [
      paragraph(
        'An error is `application/problem+json`. Go by its `code`. For bad input, `errors` points at the field at fault.',
      ),
      element('pre', {}, JSON.stringify(responses[400].content['application/problem+json'].example, null, 2)),
      table(
        [
          ...Object.entries(responses).map(([status, one]): Row => [one['x-codes'], status, one.description]),
          ...OF_NO_ROUTE,
        ].sort((a, b) => Number(a[1]) - Number(b[1])),
      ),
    ]),
    entry('Warnings', 'What could not be drawn as asked comes with the picture.', () => [
      paragraph(
        'The header `Render-Warnings` lists them, and `strict=true` turns any into a 422. These are the commonest.',
      ),
      table(Object.entries(COMMON_WARNINGS).map(([code, meaning]) => [[code], meaning])),
    ]),
    entry('Headers', 'These come with each picture.', () => [
      table(Object.entries(headers).map(([name, { description }]) => [[name], description])),
    ]),
  ];
}
