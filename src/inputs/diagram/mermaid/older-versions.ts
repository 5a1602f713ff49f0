// What Mermaid 9 to 11 read, and 13 would refuse or read otherwise. Each rewrite keeps the lines where they are.
import type { ExtensionPlugin } from 'mermaid';

/** Words that have since become keywords. */
const NEW_IN_ER = 'class|classDef|style|subgraph|end';
const CARDINALITY = String.raw`(?:\|[|o]|\}[|o]|[|o]\{|o\|)`;
const RELATION = String.raw`${CARDINALITY}(?:--|\.\.|\.-|-\.)${CARDINALITY}`;
const CLASS_ARROW = String.raw`(?:<\||[*o<])?(?:--|\.\.)(?:\|>|[*o>])?`;

const REWRITES: [type: RegExp, pattern: RegExp, replacement: string | ((text: string) => string)][] = [
  [/^(?!json|yaml)/, /<\/br\s*>/gi, '<br>'],
  [/^er/, new RegExp(String.raw`^([ \t]*)(${NEW_IN_ER})(?=[ \t]*(?:${RELATION}|[{[]))`, 'gim'), '$1"$2"'],
  [/^er/, new RegExp(String.raw`(${RELATION}[ \t]*)(${NEW_IN_ER})(?=[ \t]*:)`, 'gi'), '$1"$2"'],
  [/^er/, new RegExp(String.raw`(${RELATION}[^:\n]{1,200}:[ \t]*)(${NEW_IN_ER})$`, 'gim'), '$1"$2"'],
  [/^class/, new RegExp(String.raw`^([ \t]*)(style|classDef)(?=[ \t]*(?::|${CLASS_ARROW}))`, 'gm'), '$1`$2`'],
  [/^class/, new RegExp(String.raw`(\bclass |${CLASS_ARROW} ?)(style|classDef)(?=[ \t]*(?:[:{]|$))`, 'gm'), '$1`$2`'],
  // They have had no effect since 9.
  [/^gitGraph/, /^[ \t]*options\s+\{[^}]{0,2000}\}\s+end$/m, (block) => block.replace(/[^\n]/g, '')],
];

export const asVersion13 = (source: string, type: string): string =>
  REWRITES.reduce(
    (text, [types, pattern, replacement]) => (types.test(type) ? text.replace(pattern, replacement as string) : text),
    source,
  );

const inSections = (key: string): string[] => ['flowchart', 'class', 'state'].map((section) => `${section}.${key}`);

/** Keys that 13 has removed, which are moved to `older`. Labels take the same tags whatever `htmlLabels` says. */
export const OLDER_SETTINGS: ExtensionPlugin = {
  id: 'older',
  config: {
    id: 'older',
    keys: { older: { themeCSS: 0, htmlLabels: 0, handDrawnSeed: 0, style: 0, defaultRenderer: 0 } },
    aliases: [
      ...['themeCSS', 'handDrawnSeed', 'htmlLabels', ...inSections('htmlLabels'), ...inSections('defaultRenderer')].map(
        (from) => ({ from, to: `older.${from.split('.').at(-1)}` }),
      ),
      ...['look', ...inSections('look')].flatMap((from) =>
        ['handDrawn', 'classic', 'neo'].map((when) => ({ from, to: 'older.style', when })),
      ),
    ],
  },
};

export const olderSettingsIn = (config: object): Record<string, unknown> => Object(Reflect.get(config, 'older'));
