// Builds dist/icons: Font Awesome's free icons and Iconify's logos, each as a packed set in Iconify's JSON.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { noteBundled } from './notices.mjs';

const FONT_AWESOME = 'node_modules/@fortawesome/fontawesome-free';
const LOGOS = 'node_modules/@iconify-json/logos';
const STYLES = { fas: 'solid', far: 'regular', fab: 'brands' };

/** With the names that versions 4 to 6 gave them. */
function fontAwesome(style) {
  const read = (name) => readFileSync(`${FONT_AWESOME}/metadata/${name}`, 'utf8');
  const [icons, aliases] = [{}, {}];
  for (const [name, { svgs, aliases: older }] of Object.entries(JSON.parse(read('icon-families.json')))) {
    const { path, width, height } = svgs.classic?.[style] ?? {};
    if (!path) continue;
    icons[name] = { body: `<path d="${path}"/>`, width, height };
    for (const alias of older?.names ?? []) aliases[alias] = { parent: name };
  }
  for (const [, alias, fields] of read('shims.yml').matchAll(/^'?([\w-]+)'?:\n((?: .*\n)+)/gm)) {
    const parent = /name: '?([\w-]+)/.exec(fields)?.[1];
    const isOfStyle = (STYLES[/prefix: (\w+)/.exec(fields)?.[1]] ?? 'solid') === style;
    if (isOfStyle && parent in icons) aliases[alias] ??= { parent };
  }
  if (style === 'regular') for (const parent of Object.keys(icons)) aliases[`${parent}-o`] ??= { parent };
  return JSON.stringify({ icons, aliases });
}

export function buildIcons() {
  mkdirSync('dist/icons', { recursive: true });
  const write = (name, json) => writeFileSync(`dist/icons/${name}.json.gz`, gzipSync(json));
  for (const [name, style] of Object.entries(STYLES)) write(name, fontAwesome(style));
  write('logos', readFileSync(`${LOGOS}/icons.json`));
  for (const folder of [FONT_AWESOME, LOGOS]) noteBundled(folder);
}
