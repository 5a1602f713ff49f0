// Builds dist/ifc: web-ifc's engine without its JavaScript classes for each schema, which are most of the package.
// It is under the MPL, so it stays in files of its own, as readable source.
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { noteBundled } from './notices.mjs';

const PACKAGE = 'node_modules/web-ifc';

function replaced(source, text, replacement) {
  if (!source.includes(text)) throw new Error(`web-ifc no longer has ${text}.`);
  return source.replaceAll(text, replacement);
}

export function buildWebIfc() {
  const { version } = JSON.parse(readFileSync(`${PACKAGE}/package.json`, 'utf8'));
  // The package is a bundle, in which a comment names each module.
  const [helpers, ...modules] = readFileSync(`${PACKAGE}/web-ifc-api-node.js`, 'utf8').split(/^(?=\/\/ dist\/)/m);
  const moduleOf = (name) => modules.find((source) => source.startsWith(`// dist/${name}\n`)) ?? '';
  const write = (name, source, entry) =>
    writeFileSync(
      `dist/ifc/${name}.cjs`,
      `// Part of web-ifc ${version} (https://github.com/ThatOpen/engine_web-ifc), changed to keep no state in globals.
// This file is under the Mozilla Public License 2.0, whose text is in ../THIRD-PARTY-NOTICES.
${helpers}${source}module.exports = ${entry}();\n`,
    );

  mkdirSync('dist/ifc', { recursive: true });
  const engine = replaced(moduleOf('web-ifc-node.js'), 'globalThis.__morphBool', 'Module.morphBool');
  write('web-ifc', engine, 'require_web_ifc_node');
  const globals = 'typeof globalThis !== "undefined" ? globalThis : self';
  const kernel = replaced(moduleOf('geokernel/geokernel.js'), globals, 'ownGlobals');
  write('geokernel', `var ownGlobals = {};\n${kernel}`, 'require_geokernel');
  copyFileSync(`${PACKAGE}/web-ifc-node.wasm`, 'dist/ifc/web-ifc.wasm');
  noteBundled(PACKAGE);
}
