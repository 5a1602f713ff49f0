// How the formats whose readers load at first use are told by their content.
import { asBuffer } from '../../base/encoding.js';
import { textHead } from './common/scanner.js';

/** Room for comments before the first telling line. */
const HEAD_BYTES = 16 * 1024;
/** Slicers put thumbnails and their settings before the first command. */
const GCODE_HEAD_BYTES = 1024 * 1024;
const LINES_JUDGED = 200;
const FIRST_FBX_VERSION = 6000;

const BINARY_FBX = 'Kaydara FBX Binary  \0';

const startsWith = (bytes: Uint8Array, text: string): boolean =>
  asBuffer(bytes).toString('latin1', 0, text.length) === text;

/** STEP and IFC have the same syntax. The schema that the header names tells them apart. */
function exchangeFormatOf(bytes: Uint8Array): 'step' | 'ifc' | undefined {
  const head = textHead(bytes, HEAD_BYTES).replace(/\/\*.*?(\*\/|$)|('[^']*')/gs, '$2');
  if (!/^\s*ISO-10303-21\s*;/.test(head)) return undefined;
  return /FILE_SCHEMA[\s(]*'IFC/i.test(head) ? 'ifc' : 'step';
}

export const isStep = (bytes: Uint8Array): boolean => exchangeFormatOf(bytes) === 'step';

export const isIfc = (bytes: Uint8Array): boolean => exchangeFormatOf(bytes) === 'ifc';

/** Column 73 names the section, and the lines of each are numbered from 1. */
export const isIges = (bytes: Uint8Array): boolean => /^[^\r\n\0]{72}[SG][ 0]{6}1/.test(textHead(bytes, 256));

/** An environment, whose header and pixels could pass for a format that has no signature. */
export const isRadiance = (bytes: Uint8Array): boolean =>
  startsWith(bytes, '#?RADIANCE') || startsWith(bytes, '#?RGBE');

export const isBinaryFbx = (bytes: Uint8Array): boolean => startsWith(bytes, BINARY_FBX);

/** Files before version 6 have another structure. */
export function isFbx(bytes: Uint8Array): boolean {
  if (isBinaryFbx(bytes)) return bytes.length < 27 || asBuffer(bytes).readUInt16LE(23) >= FIRST_FBX_VERSION;
  const head = textHead(bytes, HEAD_BYTES);
  const version = /^[ \t]*FBXVersion:\s*(\d+)/m.exec(head)?.[1];
  return (
    /^\s*(;|FBXHeaderExtension)/.test(head) && (version ? +version >= FIRST_FBX_VERSION : /^; FBX [67]/.test(head))
  );
}

export function isCollada(bytes: Uint8Array): boolean {
  const head = textHead(bytes, HEAD_BYTES);
  return /^\s*</.test(head) && /<(\w+:)?COLLADA[\s>]/.test(head);
}

export const isUsdCrate = (bytes: Uint8Array): boolean => startsWith(bytes, 'PXR-USDC');

export const isUsd = (bytes: Uint8Array): boolean => isUsdCrate(bytes) || /^\s*#usda\s/.test(textHead(bytes, 64));

export const isBinaryGcode = (bytes: Uint8Array): boolean => startsWith(bytes, 'GCDE') && bytes[7] === 0;

/** As text it has no signature: most of the first lines must be commands. Klipper's macros are the rest. */
export function isGcode(bytes: Uint8Array): boolean {
  let [commands, judged] = [0, 0];
  for (const [line] of textHead(bytes, GCODE_HEAD_BYTES).matchAll(/\S[^\r\n]*/g)) {
    if (/^[;(%]/.test(line)) continue;
    if (/^(N\d+\s*)?[GMT]\d+(\.\d)?([\s;*(]|[A-Z][-+.\d]|$)/i.test(line)) commands++;
    if (++judged === LINES_JUDGED) break;
  }
  return commands > 1 && commands * 2 > judged;
}
