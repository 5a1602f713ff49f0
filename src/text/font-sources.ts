// Where faces come from: the bundled packages, the operator's folder, and requests. None is loaded until it is used.

import { closeSync, openSync, readFileSync, readSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import * as hb from 'harfbuzzjs';
import { causeOf } from '../base/errors.js';
import { namesInFontFolder } from './font-folder.js';
import { type FaceInfo, NORMAL_STRETCH, readFaces } from './sfnt.js';
import { Typeface } from './typeface.js';

export interface Face extends FaceInfo {
  /** One of the main bundled families, whose few plain emoji give way to colour ones. */
  isStandard?: boolean;
  load(weight: number): Typeface;
}

export function facesOf(infos: FaceInfo[], readFile: () => Uint8Array): Face[] {
  let blob: hb.Blob | undefined;
  return infos.map((info) => {
    const loaded = new Map<number, Typeface>();
    const load = (wanted: number): Typeface => {
      const weight = Math.round(Math.min(info.weights[1], Math.max(info.weights[0], wanted)));
      blob ??= new hb.Blob(readFile());
      const typeface =
        loaded.get(weight) ?? new Typeface(blob, { bytes: readFile, index: info.index }, weight, info.isItalic);
      loaded.set(weight, typeface);
      return typeface;
    };
    return { ...info, load };
  });
}

export function facesInFile(file: Buffer, override: Partial<FaceInfo> = {}): Face[] {
  const infos = readFaces((offset, length) => file.subarray(offset, offset + length));
  return facesOf(
    infos.map((info) => ({ ...info, ...override })),
    () => file,
  );
}

const STYLES = [
  ['400Regular', '', 400],
  ['400Regular_Italic', 'Oblique', 400],
  ['700Bold', 'Bold', 700],
  ['700Bold_Italic', 'BoldOblique', 700],
] as const;
const { resolve } = createRequire(import.meta.url);

function bundled(families: string[], fileOf: (google: string, dejaVu: string) => string): Face[] {
  return STYLES.flatMap(([google, dejaVu, weight]) => {
    const info: FaceInfo = {
      index: 0,
      families,
      weights: [weight, weight],
      isItalic: google.endsWith('Italic'),
      stretch: NORMAL_STRETCH,
      isColor: false,
      covers: () => true,
    };
    return facesOf([info], () => readFileSync(resolve(fileOf(google, dejaVu)))).map((face) => ({
      ...face,
      isStandard: true,
    }));
  });
}

const croscore = (name: string, aliases: string[]): Face[] =>
  bundled([name, ...aliases], (style) => `@expo-google-fonts/${name.toLowerCase()}/${style}/${name}_${style}.ttf`);

const dejaVu = (name: string, slant = 'Oblique'): Face[] =>
  bundled(
    [name],
    (_, style) =>
      `dejavu-fonts-ttf/ttf/${name.replaceAll(' ', '')}${style && '-'}${style.replace('Oblique', slant)}.ttf`,
  );

export const SANS = croscore('Arimo', [
  'sans-serif',
  'sans',
  'system-ui',
  'ui-sans-serif',
  'Arial',
  'Helvetica',
  'Helvetica Neue',
  'Liberation Sans',
]);
export const WIDE_FALLBACK = dejaVu('DejaVu Sans');
export const BUNDLED = [
  ...SANS,
  ...croscore('Tinos', ['serif', 'ui-serif', 'Times', 'Times New Roman', 'Times-Roman', 'Liberation Serif']),
  ...croscore('Cousine', ['monospace', 'mono', 'ui-monospace', 'Courier', 'Courier New', 'Liberation Mono']),
  ...WIDE_FALLBACK,
  ...dejaVu('DejaVu Sans Mono'),
  ...dejaVu('DejaVu Serif', 'Italic'),
];

function facesAt(path: string): Face[] {
  const file = openSync(path, 'r');
  try {
    const infos = readFaces((offset, length) => {
      const bytes = Buffer.alloc(length);
      return bytes.subarray(0, readSync(file, bytes, 0, length, offset));
    });
    return facesOf(infos, () => readFileSync(path));
  } finally {
    closeSync(file);
  }
}

export interface FontFolder {
  faces: Face[];
  /** Each file that could not be used, with the cause. */
  skipped: string[];
}

const folders = new Map<string, FontFolder>();

/** Listed once, in order of name, so that every replica falls back alike. */
export function fontFolder(directory: string): FontFolder {
  const known = folders.get(directory);
  if (known) return known;
  const folder: FontFolder = { faces: [], skipped: [] };
  const names = namesInFontFolder(directory).filter((name) => /\.(ttf|otf|ttc|otc)$/i.test(name));
  for (const name of names.sort()) {
    try {
      folder.faces.push(...facesAt(join(directory, name)));
    } catch (error) {
      folder.skipped.push(`${name} (${causeOf(error)})`);
    }
  }
  folders.set(directory, folder);
  return folder;
}
