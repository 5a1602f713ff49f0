// Mermaid's source to SVG. Each request has an instance of its own, so no configuration or cache outlives it.
import { createMermaid, type InitializeConfig, type Mermaid, type MermaidConfig, type RenderResult } from 'mermaid';
import type { ThemeName } from '../../../../schemas/query.js';
import type { Warnings } from '../../../base/warnings.js';
import type { FontBook } from '../../../text/font-book.js';
import type { LaidOut } from '../svg-picture.js';
import { withoutOtherTags } from './html-tags.js';
import { measurerOf } from './measurer.js';
import { limitsFor, passOnWarnings, refusalOf } from './problems.js';
import type { Source } from './source.js';
import { backgroundFor, configFor, recoloredSankey, themeIn } from './theme.js';
import { inUtc } from './utc.js';

const DATA_URI = /data:[\w/+.-]+;base64,[\w+/=]+/g;
const STATEMENT = /[^\s;][^\n;]*/g;
/** A message of a sequence diagram takes half of this, and an edge of a dense flowchart half as much again. */
const BYTES_A_STATEMENT = 24_000;
const TODAY_MARKER = /<g class="today">.*?<\/g>/g;
const [TODAY, ANOTHER_DAY] = [Date.UTC(2000, 0, 1), Date.UTC(2001, 5, 13)];

/** A picture never depends on the clock, so a Gantt chart has no line for today, and today is a fixed date. */
function drawWithoutClock(mermaid: Mermaid, text: string, warnings: Warnings): RenderResult {
  const drawOn = (now: number): RenderResult => {
    const result = inUtc(() => mermaid.renderSync(text, { id: 'mermaid', now }));
    return { ...result, svg: result.svg.replace(TODAY_MARKER, '') };
  };
  const result = drawOn(TODAY);
  if (!result.svg.includes('mermaid-gantt')) return result;
  if (/^[ \t]*todayMarker[ \t]+(?!off)\S/im.test(text))
    warnings.add('fixed_clock', 'The todayMarker is not drawn, since a picture never depends on the clock.');
  if (drawOn(ANOTHER_DAY).svg !== result.svg)
    warnings.add('fixed_clock', 'The chart depends on the date of today, which is taken to be 2000-01-01.');
  return result;
}

export async function mermaidToSvg(given: Source, theme: ThemeName | undefined, fonts: FontBook): Promise<LaidOut> {
  const { budget, warnings } = fonts.context;
  const withoutImages = given.text.replace(DATA_URI, '');
  budget.check('textLength', withoutImages.length);
  budget.reserve((withoutImages.match(STATEMENT)?.length ?? 0) * BYTES_A_STATEMENT, 'the layout');
  const config: InitializeConfig = {
    measurer: measurerOf(fonts),
    imageLabels: true,
    output: { cssVariables: false, dataAst: false },
    limits: { ...limitsFor(budget.limits), maxSourceLength: Infinity, maxOutputLength: 2 ** 25 + given.text.length },
  };
  const mermaid = createMermaid();
  mermaid.initialize(config);
  let source = given;
  try {
    source = { ...given, text: withoutOtherTags(given.text, mermaid.detectType(given.text), warnings) };
    const own = theme && (await mermaid.parse(source.text));
    const applied = own && !themeIn(own.config) ? theme : undefined;
    if (own && applied)
      mermaid.initialize({ ...config, ...configFor(applied, own.diagramType, own.config.themeVariables ?? {}) });
    const { config: resolved, diagramType } = await mermaid.prepare(source.text);
    const { svg, width, height, warnings: found } = drawWithoutClock(mermaid, source.text, warnings);
    passOnWarnings(found, source, warnings);
    const background = backgroundFor(resolved as MermaidConfig);
    const shown = diagramType === 'sankey' ? recoloredSankey(svg, background, applied) : svg;
    return { svg: shown, width, height, background };
  } catch (error) {
    throw refusalOf(error, source);
  }
}
