// Tailwind's own compiler, with its style sheets built in, so that it opens no file.
import { compile } from 'tailwindcss';
import preflight from 'tailwindcss/preflight.css?raw';
import theme from 'tailwindcss/theme.css?raw';
import { causeOf, malformed, quote, RequestError } from '../../base/errors.js';

const LAYERS = '@layer theme, base, components, utilities;';
const THEME = '@import "tailwindcss/theme" layer(theme);';
const PREFLIGHT = '@import "tailwindcss/preflight" layer(base);';
const UTILITIES = '@import "tailwindcss/utilities" layer(utilities);';

const SHEETS = new Map([
  ['tailwindcss', LAYERS + THEME + PREFLIGHT + UTILITIES],
  ['tailwindcss/index', LAYERS + THEME + PREFLIGHT + UTILITIES],
  ['tailwindcss/theme', theme],
  ['tailwindcss/preflight', preflight],
  ['tailwindcss/utilities', '@tailwind utilities;'],
]);

const ADVICE: Record<string, string> = {
  import: 'It imports only "tailwindcss" and its parts. Import other style sheets in a plain <style>.',
  plugin: 'No script runs. Write what the plugin adds with @utility and @custom-variant.',
  config: 'No script runs. Write the settings in @theme.',
  source: 'The classes are taken from the page.',
};

const STRING_OR_COMMENT = /\\.|"(?:[^"\\]|\\.)*"?|'(?:[^'\\]|\\.)*'?|\/\*.*?(?:\*\/|$)/gs;
const STRING_OR_DIRECTIVE =
  /\\.|"(?:[^"\\]|\\.)*"?|'(?:[^'\\]|\\.)*'?|@(import|reference|plugin|config|source)\b([^;]*)/gs;

const sheetNamed = (name: string): string | undefined => SHEETS.get(name.replace(/\.css$/, ''));

function refusal(directive: string, target: string): RequestError {
  const advice = ADVICE[directive] ?? ADVICE.import;
  return malformed(`Tailwind's CSS cannot use @${directive} ${quote(target)}. ${advice}`);
}

/** Refuses whatever names a file. Tailwind would pass the import of a URL on, and expand `@source inline` without bound. */
function importsTailwind(css: string): boolean {
  const bare = css.replace(STRING_OR_COMMENT, (token) => (token.startsWith('/*') ? '' : token));
  let isImported = false;
  for (const [, directive, prelude] of bare.matchAll(STRING_OR_DIRECTIVE)) {
    if (!directive) continue;
    const target = /^\s*["']([^"']*)/.exec(prelude)?.[1] ?? prelude.trim();
    if (!['import', 'reference'].includes(directive) || !sheetNamed(target)) throw refusal(directive, target);
    isImported ||= directive === 'import';
  }
  return isImported;
}

/** A compiler remembers every class that it has built, so each call makes a new one. */
export async function compileTailwind(classes: string[], hasPreflight: boolean, customCss: string): Promise<string> {
  const prelude = importsTailwind(customCss) ? '' : LAYERS + THEME + (hasPreflight ? PREFLIGHT : '') + UTILITIES;
  try {
    const compiler = await compile(prelude + customCss, {
      // Fallbacks for browsers that lack @property and color-mix.
      polyfills: 0,
      async loadStylesheet(path, base) {
        const content = sheetNamed(path);
        if (!content) throw refusal('import', path);
        return { path, base, content };
      },
      async loadModule(path, _base, directive) {
        throw refusal(directive, path);
      },
    });
    return compiler.build(classes);
  } catch (error) {
    if (error instanceof RequestError) throw error;
    throw malformed(`Tailwind cannot compile the CSS: ${causeOf(error)}`);
  }
}
