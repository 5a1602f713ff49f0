import type { Sample } from '../sample.js';

const PROLOGUE = /^(?:\s+|<\?.*?\?>|<!--.*?-->)*/s;
const LEADING_TAG =
  /^<(!doctype\s+html|html|head|body|meta|title|link|style|div|p|span|h[1-6]|table|section|article|main|header|nav|figure|ul|ol|dl|img|a|b|center|pre|form|blockquote)[\s/>]/i;
const PAGE_IN_ZIP = /\.x?html?(PK|[^a-z])/i;
const MODEL_IN_ZIP = /\.(gltf|glb|obj|stl|ply|fbx|dae|3mf|model|usd[acz]?|ste?p|ige?s|ifc|3ds|off)(PK|[^a-z])/i;
const DIRECTORY_BYTES = 2 ** 16;

export const startsAsHtml = (head: string): boolean => LEADING_TAG.test(head.replace(PROLOGUE, ''));

/** A model may come with a page that describes it, so an archive is a page only if it lists no model. */
function isZippedPage({ head, body }: Sample): boolean {
  if (!head.startsWith('PK\x03\x04')) return false;
  const end = Buffer.from(body.subarray(-DIRECTORY_BYTES)).toString('latin1');
  const directory = end.slice(Math.max(0, end.indexOf('PK\x01\x02')));
  return PAGE_IN_ZIP.test(directory) && !MODEL_IN_ZIP.test(directory);
}

export const isPage = (sample: Sample): boolean =>
  startsAsHtml(sample.head) || isZippedPage(sample) || (sample.has('type') && sample.has('props', 'children'));
