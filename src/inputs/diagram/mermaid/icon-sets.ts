// Icons in Iconify's JSON: the bundled sets, and those in icons/ of the diagram's folder.
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import type { IconifyAlias, IconifyIcon, IconifyJSON } from 'mermaid';
import { cached } from '../../../base/cached.js';
import type { Context } from '../../../base/context.js';
import { causeOf, malformed, quote } from '../../../base/errors.js';
import { packageFile } from '../../../base/package.js';
import { parseJson } from '../../../validation/json.js';
import type { Folder } from '../../folder.js';

export interface Icon {
  markup: string;
  viewBox: string;
  /** Its width over its height. */
  ratio: number;
}

const BUNDLED = ['fas', 'far', 'fab', 'logos'];
/** The sets that a prefix means, best first. Font Awesome's paid styles get the free ones. */
const FONT_AWESOME: [RegExp, string[]][] = [
  [/^fa(b|\d?-brands)$/, ['fab']],
  [/^fa([rlt]|\d?-(regular|light|thin))$/, ['far', 'fas']],
  [/^fa([sd]?|\d?-solid)$/, ['fas', 'fab', 'far']],
];
/** The largest, unpacked and parsed. */
const SET_BYTES = 32 * 2 ** 20;
const MOST_ALIASES = 8;

const held = new Map<string, WeakRef<IconifyJSON>>();

const own = <T>(table: Record<string, T> | undefined, name: string): T | undefined =>
  table && Object.hasOwn(table, name) ? table[name] : undefined;

function iconIn(set: IconifyJSON, name: string): Icon | undefined {
  const chain: (IconifyAlias | IconifyIcon)[] = [];
  for (let next: string | undefined = name; next && chain.length < MOST_ALIASES; ) {
    const entry: IconifyAlias | IconifyIcon | undefined = own(set.icons, next) ?? own(set.aliases, next);
    if (entry) chain.unshift(entry);
    next = (entry as IconifyAlias | undefined)?.parent;
  }
  const { body, ...box } = Object.assign({}, ...chain) as IconifyIcon;
  if (typeof body !== 'string') return undefined;
  const [left, top] = (['left', 'top'] as const).map((side) => Number(box[side] ?? set[side]) || 0);
  const [width, height] = (['width', 'height'] as const).map((side) => Number(box[side] ?? set[side]) || 16);
  const turns = chain.reduce((sum, { rotate }) => sum + (Number(rotate) || 0), 0);
  const flips = (['hFlip', 'vFlip'] as const).map((flip) => (-1) ** chain.filter((entry) => entry[flip]).length);
  const [wide, high] = turns % 2 ? [height, width] : [width, height];
  const transform = `rotate(${turns * 90}) scale(${flips}) translate(${-left - width / 2},${-top - height / 2})`;
  const markup = `<g transform="${transform}">${body}</g>`;
  return { markup, viewBox: `${-wide / 2} ${-high / 2} ${wide} ${high}`, ratio: wide / high };
}

export class IconSets {
  private readonly sets = new Map<string, IconifyJSON | undefined>();

  constructor(
    private readonly context: Context,
    private readonly folder?: Folder,
  ) {}

  /** One that is not there gives a warning. */
  find(prefix: string, name: string): Icon | undefined {
    const prefixes = new Set([prefix, ...(FONT_AWESOME.find(([pattern]) => pattern.test(prefix))?.[1] ?? [])]);
    let hasSet = false;
    for (const each of prefixes) {
      const set = cached(this.sets, each, () => this.inFolder(each) ?? this.bundled(each));
      const icon = set && iconIn(set, name);
      if (icon) return icon;
      hasSet ||= Boolean(set);
    }
    const remedy = `Font Awesome and logos are bundled. For another set, put Iconify's JSON in icons/${prefix}.json.`;
    this.context.warnings.add(
      'missing_icon',
      `There is no icon ${quote(`${prefix}:${name}`)}.${hasSet ? '' : ` ${remedy}`}`,
    );
    return undefined;
  }

  private inFolder(prefix: string): IconifyJSON | undefined {
    const path = `icons/${prefix}.json`;
    const bytes = this.folder?.read(path) ?? this.folder?.read(`/${path}`);
    if (!bytes) return undefined;
    this.context.budget.reserve(bytes.length * 4, 'a set of icons');
    try {
      return Object(parseJson(bytes));
    } catch (error) {
      throw malformed(`${quote(path)} cannot be read. ${causeOf(error)}`);
    }
  }

  private bundled(prefix: string): IconifyJSON | undefined {
    const known = held.get(prefix)?.deref();
    if (known || !BUNDLED.includes(prefix)) return known;
    this.context.budget.reserve(SET_BYTES, 'a set of icons');
    const set = JSON.parse(gunzipSync(readFileSync(packageFile(`dist/icons/${prefix}.json.gz`))).toString());
    held.set(prefix, new WeakRef(set));
    return set;
  }
}
