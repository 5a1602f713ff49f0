import type { DiagramQuery } from '../../../../schemas/query.js';
import { clockOf, localeTagOf } from '../../../base/clock.js';
import type { Context } from '../../../base/context.js';
import { RequestError } from '../../../base/errors.js';
import type { Picture } from '../../../render/picture.js';
import type { FontBook } from '../../../text/font-book.js';
import { readOnce } from '../../last-reading.js';
import type { Submission } from '../../submission.js';
import { PALETTES } from '../../theme/palette.js';
import { decodeLines } from '../decode.js';
import { warnOfFixedClock } from '../fixed-clock.js';
import { readyGraphviz } from '../graphviz.js';
import { fittedPicture, type LaidOut, layoutOptionsOf } from '../svg-picture.js';
import { type Block, blocksOf } from './blocks.js';
import { SvgHost } from './document.js';
import { runPlantUml } from './engine.js';
import { sourcesOf } from './files.js';
import { Includes } from './includes.js';
import { cssFamily, isKerned, Measurer } from './measurer.js';
import { checkPicture, refusalOf, textsOf, warnOfOmissions } from './problems.js';
import { applyTheme, OWN_THEME } from './theme.js';

/** The engine's objects for a statement, and its shapes. */
const BYTES_A_LINE = 16_000;
const READS_CLOCK = /%now\(|%date\([^,]*$|^\s*today is colou?red/;

function inLocale(block: Block, locale: string | undefined): Block {
  if (!locale || block.type !== 'gantt' || block.lines.some((line) => /^\s*language\s/.test(line))) return block;
  return { ...block, lines: [...block.lines, `language ${localeTagOf(locale).split('-')[0]}`] };
}

function firstBlock(body: Uint8Array, context: Context): Block {
  const lines = decodeLines(body, context);
  const [first, ...others] = blocksOf(lines);
  if (others.length) context.warnings.add('extra_graph', `Only the first of ${others.length + 1} diagrams is drawn.`);
  return first ?? { type: 'uml', lines, linesBefore: 0 };
}

async function graphvizFor(document: SvgHost): Promise<(dot: string) => string> {
  const run = await readyGraphviz();
  return (dot) =>
    document.guarded(() => {
      document.budget.spend('graphNodes', dot.match(/^sh\d+ \[/gm)?.length ?? 0);
      document.budget.spend('graphEdges', dot.match(/^sh[\w:]+->/gm)?.length ?? 0);
      const { output, errors } = run(dot, { format: 'svg', engine: 'dot' });
      if (output !== undefined) return output;
      throw new RequestError(422, 'layout_failed', `Graphviz could not lay the diagram out: ${errors[0]}`);
    });
}

export async function plantUmlToSvg(submission: Submission, fonts: FontBook): Promise<LaidOut> {
  const { context } = fonts;
  const { budget, warnings } = context;
  const query = submission.query as DiagramQuery;
  const sources = await sourcesOf(submission, context);
  const block = firstBlock(sources.main.bytes, context);
  const includes = new Includes(sources, context);
  const lines = includes.ofMain(inLocale(block, query.locale));
  const { now, offsetAt } = clockOf(query);
  if (!query.now && block.lines.some((line) => READS_CLOCK.test(line))) warnOfFixedClock(warnings);
  budget.reserve(lines.length * BYTES_A_LINE, 'the layout');
  const document = new SvgHost(new Measurer(fonts), budget);
  const root = await runPlantUml(lines, {
    document,
    fontDir: context.fontDir,
    // The engine knows only UTC, so it is told the local time as that.
    clock: { now: now + offsetAt(now), offsetAt: () => 0 },
    include: (library, path) => includes.linesOf(library, path),
    loadJson: (library, path) => includes.jsonOf(library, path),
    graphviz: () => graphvizFor(document),
    warn: (message) => warnings.add('plantuml', message.slice(0, 300)),
  }).catch((error: unknown) => {
    throw refusalOf(error, block);
  });
  checkPicture(root, block, includes);
  warnOfOmissions(root, block, warnings);
  for (const { attributes, textContent } of textsOf(root)) {
    attributes['font-family'] = cssFamily(attributes['font-family'] ?? '');
    if (!isKerned(textContent)) attributes.style += '; font-kerning: none';
  }
  // The source's background is both the root's style and a first rectangle, which would hide the caller's.
  const own = /background(?:-color)?: ?([^;]+)/.exec(root.attributes.style ?? '')?.[1];
  if (own)
    root.children.splice(
      root.children.findIndex(({ tagName }) => tagName === 'rect'),
      1,
    );
  const theme = block.lines.some((line) => OWN_THEME.test(line)) ? undefined : query.theme;
  const background = own ?? (theme ? PALETTES[theme].background : '#ffffff');
  if (theme) applyTheme(root, theme, query.background ?? background);
  return { svg: `${root}`, width: +root.attributes.width, height: +root.attributes.height, background };
}

export async function plantUmlPicture(submission: Submission, fonts: FontBook): Promise<Picture> {
  fonts.context.subject = 'diagram';
  const query = submission.query as DiagramQuery;
  const laidOut = await readOnce(submission, query, fonts.context, (ask) =>
    plantUmlToSvg({ ...submission, query: ask(layoutOptionsOf) }, fonts),
  );
  return fittedPicture(laidOut, query, fonts);
}
