// The style sheet for a page's Tailwind classes.
import type { Context } from '../../base/context.js';
import { quote } from '../../base/errors.js';
import { overFixedLimit } from '../../base/limits.js';

export interface TailwindOptions {
  /** The words of `class` attributes, which need not be Tailwind's. */
  classes: Iterable<string>;
  /** The words of `tw` attributes, which must be. */
  twClasses: Iterable<string>;
  hasPreflight: boolean;
  /** The text of `<style type="text/tailwindcss">`. */
  customCss: string;
}

interface Compiled {
  css: string;
  /** The classes that its selectors name. */
  known: Set<string>;
}

const MOST_CLASSES = 10_000;
const MOST_CHARACTERS = 1_000_000;
const BYTES_A_CLASS = 8000;
const BYTES_A_CHARACTER = 60;
const MOST_KEPT_CHARACTERS = 1_000_000;

/** These have no rule of their own, and only mark an element for a variant. */
const MARKER = /^(dark|(group|peer)(\/.+)?)$/;
/** Tailwind 4 still reads the other spellings of version 3. */
const SEPARATE_OPACITY = /(?:^|:)!?(bg|text|border|divide|ring|placeholder)-opacity-(\d+|\[.*\])$/;
const CLASS_SELECTOR = /\.((?:\\[\da-f]{1,6} ?|\\.|[\w\u0080-\uffff-])+)/g;

/** A compilation takes longer than drawing a card, and a template brings the same classes each time. Oldest first. */
const recent = new Map<string, Compiled>();
let keptCharacters = 0;

function keep(key: string, compiled: Compiled): void {
  if (!recent.delete(key)) keptCharacters += key.length + compiled.css.length;
  recent.set(key, compiled);
  for (const [oldest, { css }] of recent) {
    if (keptCharacters <= MOST_KEPT_CHARACTERS) break;
    recent.delete(oldest);
    keptCharacters -= oldest.length + css.length;
  }
}

/** Tailwind writes only leading digits and control characters by their codes. */
const unescaped = (name: string): string =>
  name.replace(/\\(?:([\da-f]{1,6}) ?|(.))/g, (_, code, plain) => plain ?? String.fromCharCode(parseInt(code, 16)));

async function compiled(classes: string[], { hasPreflight, customCss }: TailwindOptions): Promise<Compiled> {
  const { compileTailwind } = await import('./tailwind-compiler.js');
  const css = await compileTailwind(classes, hasPreflight, customCss);
  return { css, known: new Set(Array.from(css.matchAll(CLASS_SELECTOR), ([, name]) => unescaped(name))) };
}

/** All of Tailwind's own rules are in the layers `theme`, `base`, `components` and `utilities`. */
export async function tailwindCss(options: TailwindOptions, { budget, warnings }: Context): Promise<string> {
  const twClasses = new Set(options.twClasses);
  const classes = [...new Set([...options.classes, ...twClasses])].filter(Boolean);
  if (classes.length > MOST_CLASSES) throw overFixedLimit('different Tailwind classes', classes.length, MOST_CLASSES);
  const characters = classes.reduce((sum, name) => sum + name.length, options.customCss.length);
  if (characters > MOST_CHARACTERS)
    throw overFixedLimit('characters of Tailwind classes and CSS', characters, MOST_CHARACTERS);
  budget.reserve(classes.length * BYTES_A_CLASS + characters * BYTES_A_CHARACTER, "Tailwind's classes");

  const key = JSON.stringify([options.hasPreflight, options.customCss, classes.sort()]);
  const result = recent.get(key) ?? (await compiled(classes, options));
  keep(key, result);

  for (const name of classes) {
    if (result.known.has(name) || MARKER.test(name)) continue;
    const [, utility, opacity] = SEPARATE_OPACITY.exec(name) ?? [];
    const advice = utility ? ` Give the opacity with the colour, as in ${quote(`${utility}-black/${opacity}`)}.` : '';
    if (advice || twClasses.has(name))
      warnings.add('unknown_class', `Tailwind 4 has no class ${quote(name)}.${advice}`);
  }
  return result.css;
}
