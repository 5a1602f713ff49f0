// Mermaid's source to SVG. Each request has an instance of its own, so no configuration or cache outlives it.
import { createMermaid, type InitializeConfig, type MermaidConfig } from 'mermaid';
import type { DiagramQuery } from '../../../../schemas/query.js';
import { NOW } from '../../../base/utc-date.js';
import type { Picture } from '../../../render/picture.js';
import type { FontBook } from '../../../text/font-book.js';
import type { Folder } from '../../folder.js';
import type { LaidOut } from '../svg-picture.js';
import { elkLayouts } from './elk.js';
import { formulasPlugin } from './formulas.js';
import { drawGantt } from './gantt.js';
import { withoutOtherTags } from './html-tags.js';
import { IconSets } from './icon-sets.js';
import { iconsPlugin } from './icons.js';
import { Insets } from './insets.js';
import { measurerOf } from './measurer.js';
import { asVersion13, OLDER_SETTINGS, olderSettingsIn } from './older-versions.js';
import { limitsFor, passOnWarnings, refusalOf } from './problems.js';
import type { Source } from './source.js';
import { SpanStyles } from './span-styles.js';
import { backgroundFor, configFor, recoloredSankey, textColorOn, themeIn } from './theme.js';
import { withThemeCss } from './theme-css.js';

const DATA_URI = /data:[\w/+.-]+;base64,[\w+/=]+/g;
const STATEMENT = /[^\s;][^\n;]*/g;
/** A message of a sequence diagram takes half of this, and an edge of a dense flowchart half as much again. */
const BYTES_A_STATEMENT = 24_000;
const ACCESSIBLE = /<(title|desc) id="mermaid-\1">([^<]*)/g;
const ENTITIES: Record<string, string> = { lt: '<', gt: '>', amp: '&', quot: '"', '#39': "'" };

/** From `accTitle` and `accDescr`. */
function descriptionOf(svg: string): Picture['description'] {
  const plain = (text: string): string => text.replace(/&(lt|gt|amp|quot|#39);/g, (_, name) => ENTITIES[name]);
  const { title, desc } = Object.fromEntries([...svg.matchAll(ACCESSIBLE)].map(([, tag, text]) => [tag, plain(text)]));
  return { title, text: desc };
}

export async function mermaidToSvg(
  given: Source,
  query: DiagramQuery,
  fonts: FontBook,
  folder?: Folder,
): Promise<LaidOut> {
  const { context } = fonts;
  const { theme } = query;
  const { budget, warnings } = context;
  const withoutImages = given.text.replace(DATA_URI, '');
  budget.check('textLength', withoutImages.length);
  budget.reserve((withoutImages.match(STATEMENT)?.length ?? 0) * BYTES_A_STATEMENT, 'the layout');
  const [insets, spans] = [new Insets(budget), new SpanStyles()];
  const config: InitializeConfig = {
    measurer: measurerOf(fonts, spans),
    imageLabels: true,
    output: { cssVariables: false, dataAst: false },
    limits: { ...limitsFor(budget.limits), maxSourceLength: Infinity, maxOutputLength: 2 ** 25 + given.text.length },
  };
  const mermaid = createMermaid();
  mermaid.initialize(config);
  let source = given;
  try {
    const type = mermaid.detectType(given.text);
    source = { ...given, text: withoutOtherTags(asVersion13(given.text, type), type, spans, warnings) };
    await mermaid.registerPlugins([
      OLDER_SETTINGS,
      ...elkLayouts(budget),
      iconsPlugin(new IconSets(context, folder), insets),
      ...(spans.isUsed ? [spans.plugin()] : []),
      ...(source.text.includes('$$') ? [await formulasPlugin(insets, context)] : []),
    ]);
    const own = theme && (await mermaid.parse(source.text));
    const applied = own && !themeIn(own.config) ? theme : undefined;
    if (own && applied)
      mermaid.initialize(Object.assign(config, configFor(applied, own.diagramType, own.config.themeVariables ?? {})));
    const { config: resolved, diagramType } = await mermaid.prepare(source.text);
    const { themeCSS, style, handDrawnSeed, defaultRenderer } = olderSettingsIn(resolved);
    if (style === 'handDrawn')
      await mermaid.registerPlugins([(await import('./hand-drawn.js')).handDrawnPlugin(handDrawnSeed, budget)]);
    if (defaultRenderer === 'elk') {
      mermaid.initialize({ ...config, layout: 'elk' });
      await mermaid.prepare(source.text);
    }
    // Any type may have a Gantt chart within it.
    const {
      svg,
      width,
      height,
      warnings: found,
    } = /\bgantt\b/.test(source.text)
      ? drawGantt(mermaid, source.text, query, warnings)
      : mermaid.renderSync(source.text, { id: 'mermaid', now: NOW });
    passOnWarnings(found, source, warnings);
    const background = backgroundFor(resolved as MermaidConfig);
    const shown = diagramType === 'sankey' ? recoloredSankey(svg, background, applied) : svg;
    const finished = withThemeCss(insets.fill(spans.apply(shown), textColorOn(background)), themeCSS);
    return { svg: finished, width, height, background, description: descriptionOf(svg) };
  } catch (error) {
    throw refusalOf(error, source);
  }
}
