// Writes dist/THIRD-PARTY-NOTICES: the licence of every package that is bundled or installed, and of what those hold.
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { build } from 'rolldown';

/** Compiled into a package that does not carry their notices. Each has its terms, and its texts in scripts/licences. */
const EMBEDDED = {
  '@viz-js/viz': [
    [
      'Graphviz',
      'Copyright AT&T Intellectual Property and others, under the Eclipse Public License. The source is at https://graphviz.org/download/source/.',
      'EPL-1.0',
      'EPL-2.0',
    ],
    ['Expat', '', 'expat'],
  ],
  sharp: [
    [
      'libvips, fribidi, glib, libexif, libheif, librsvg, pango and proxy-libintl',
      'Used under the LGPL 3, as a shared library that may be replaced. The sources are listed at https://github.com/lovell/sharp-libvips.',
      'LGPL-3.0',
      'GPL-3.0',
    ],
    ['cairo', 'The source is at https://www.cairographics.org/.', 'MPL-1.1'],
    ['libnsgif', 'Copyright Richard Wilson, Sean Fox and Michael Drake.', 'MIT'],
    ['libultrahdr', 'Copyright The Android Open Source Project.', 'MIT'],
    ['libimagequant', 'Copyright Jef Poskanzer, Greg Roelofs and Kornel Lesiński.', 'BSD-2-Clause'],
    ['mozjpeg', 'This software is based in part on the work of the Independent JPEG Group.', 'libjpeg-turbo'],
    ...'aom cgif expat fontconfig freetype harfbuzz highway lcms libarchive libffi libpng libtiff libwebp libxml2 pixman zlib-ng'
      .split(' ')
      .map((name) => [name, '', name]),
  ],
  'web-ifc': [['The files in dist/ifc', 'Their source is at https://github.com/ThatOpen/engine_web-ifc.']],
  harfbuzzjs: [['HarfBuzz', '', 'harfbuzz']],
  'woff2-encoder': [
    ['woff2', '', 'woff2'],
    ['Brotli', '', 'brotli'],
  ],
};
/** The kernels hold its runtime. The fonts are copied out of their packages. */
const BUILT_IN = /^node_modules\/(assemblyscript|@fontsource(-variable)?\/[^/]+)$/;
const NOTICE = /licen[cs]e|copying|notice/i;

const bundled = new Set();
const extracted = [];

/** For a package whose files the build copies. */
export const noteBundled = (folder) => bundled.add(folder);
/** For a work that is taken out of a package, and has a licence of its own. */
export const noteExtracted = (title, license, holder) =>
  extracted.push([`${title} (${license})`, `Copyright ${holder}\n\n${standardText(license)}`]);

/** Rolldown's `build`, which also notes the packages that it takes in. */
export async function bundleWithNotices(options) {
  const result = await build(options);
  for (const id of result.output.flatMap(({ moduleIds = [] }) => moduleIds)) {
    const folder = /^.*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(id)?.[0];
    if (folder) bundled.add(relative('.', folder).replaceAll('\\', '/'));
  }
  return result;
}

/** A standard licence goes by its SPDX name, which starts with a capital, and a library's own by the library's. */
const standardText = (name) =>
  readFileSync(`scripts/licences/${/^[A-Z]/.test(name) ? 'standard' : 'libraries'}/${name}.txt`, 'utf8');

function textsIn(folder) {
  const files = existsSync(folder) ? readdirSync(folder).filter((name) => NOTICE.test(name)) : [];
  return files
    .map((name) => join(folder, name))
    .filter((path) => statSync(path).isFile() && !/\.([cm]?[jt]s|map)$/.test(path))
    .map((path) => readFileSync(path, 'utf8'));
}

function noticesOf(folder) {
  const { name, version, license, author } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const own = [folder, join(folder, 'dist')].flatMap(textsIn);
  const holder = author?.name ?? author ?? `the authors of ${name}`;
  // A package that names its licence and has no file of it gets the standard text. One that we lack stops the build.
  const texts = own.length ? own : [`Copyright ${holder}\n\n${standardText(license.replace('-or-later', ''))}`];
  const inside = (EMBEDDED[name] ?? []).map(([part, terms, ...files]) => [
    `${part}, in ${name}`,
    [terms, ...files.map(standardText)].join('\n\n'),
  ]);
  return [[`${name} ${version} (${license})`, texts.join('\n\n')], ...inside];
}

export function writeNotices() {
  const { packages } = JSON.parse(readFileSync('package-lock.json', 'utf8'));
  const shipped = Object.keys(packages).filter(
    (folder) => folder && existsSync(folder) && (!packages[folder].dev || BUILT_IN.test(folder)),
  );
  const titlesByText = new Map();
  for (const [title, text] of [...[...new Set([...shipped, ...bundled])].sort().flatMap(noticesOf), ...extracted])
    titlesByText.set(text.trim(), [...(titlesByText.get(text.trim()) ?? []), title]);
  const rule = '='.repeat(100);
  const sections = [...titlesByText].map(([text, titles]) => `${rule}\n${titles.join('\n')}\n${rule}\n\n${text}\n`);
  writeFileSync('dist/THIRD-PARTY-NOTICES', sections.join('\n'));
}
