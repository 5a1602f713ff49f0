// The entry of the script that scripts/chart-engine.mjs bundles with Vega. It runs in the realm that realm.ts makes.
import '../sandbox/globals.js';
import * as vega from 'vega';
import { compile, type TopLevelSpec } from 'vega-lite';
import type { ChartJob, DrawnChart, Engine, Fields } from '../host.js';
import { setHost } from '../sandbox/globals.js';
import { freezeDeeply, snapshotOf } from '../sandbox/snapshot.js';
import { separateLabels } from './axis-labels.js';
import { configUnder, conventionsOf } from './config.js';
import { current, setCurrent } from './current.js';
import { inlineLoader, readRows, registerTableFormats } from './data.js';
import { blameExpression, defineFunctions, dropBrokenChannels, interpreter } from './expressions.js';
import { FieldUses } from './field-uses.js';
import { FieldWatch } from './field-watch.js';
import { boundFunctions, boundPatterns } from './function-limits.js';
import { watchOperators } from './operators.js';
import { flattenStacks, type RoundedStacks, regroupStacks } from './rounded-stacks.js';
import { measureWithHost } from './text-width.js';
import { type Format, type Operator, transforms, VegaView } from './vega-internals.js';
import { Work } from './work.js';
import { marksIn, writeSvg } from './write-svg.js';

/** Reported in other words, or about what a still picture does not have. */
const UNHELPFUL = /^(Loading failed|Infinite extent|Can not resolve event source)|should use \$schema/;

function loggerInto(errors: unknown[]): vega.LoggerInterface {
  return vega.logger(vega.Warn, undefined, (method, _, parts) => {
    const message = parts.map((part) => String(part).slice(0, 300)).join(' ');
    if (method === 'error') errors.push(parts[0]);
    else if (message.startsWith('Data ingestion failed')) errors.push(parts[2]);
    else if (!UNHELPFUL.test(message)) current.host.warn('chart_warning', message);
  });
}

function runtimeOf(job: ChartJob, logger: vega.LoggerInterface): [vega.Runtime, RoundedStacks?] {
  const { spec, language } = job;
  const under = configUnder(job);
  try {
    if (language === 'Vega') return [vega.parse(spec, under, { ast: true })];
    // Otherwise it writes an expression that describes each item for screen readers.
    const config = { ...under, aria: false };
    const compiled = compile(spec as unknown as TopLevelSpec, { config, logger }).spec;
    dropBrokenChannels(compiled as Fields);
    const stacks = flattenStacks(compiled as Fields);
    return [vega.parse(compiled, {}, { ast: true }), stacks];
  } catch (error) {
    blameExpression(spec);
    throw error;
  }
}

class ChartView extends VegaView {
  override parse(data: unknown, format: Format = {}): Fields[] {
    return readRows((...given) => super.parse(...given), data, format);
  }

  override add(...given: unknown[]): Operator {
    current.work.spend('operators', 1, 'its facets, groups or marks');
    return super.add(...given);
  }
}

async function render(job: ChartJob): Promise<DrawnChart> {
  const [errors, unopened]: [unknown[], string[]] = [[], []];
  const logger = loggerInto(errors);
  const [runtime, stacks] = runtimeOf(job, logger);
  const options = { expr: interpreter, loader: inlineLoader(unopened), logger, renderer: 'none' } as const;
  const view = new ChartView(runtime, options);
  await view.runAsync();
  // The first run may have asked for another, to fit the size.
  await view.runAsync();
  if (errors.length) throw errors[0];
  current.watch.warn();
  if (stacks) regroupStacks(view.scenegraph().root, stacks);
  for (const mark of marksIn(view.scenegraph().root))
    if (mark.role === 'axis-label' && !current.uses.keepsAllLabels) separateLabels(mark);
  const hasMarks = [...marksIn(view.scenegraph().root)].some(({ role, items }) => role === 'mark' && items.length);
  return {
    ...(await writeSvg(view)),
    background: String(view.background() || 'none'),
    hasMarks,
    unopenedUrl: unopened[0],
  };
}

// A view leads to the prototypes that Vega does not export.
const blank = new vega.View(vega.parse({}, {}, { ast: true }), { expr: interpreter });

registerTableFormats();
watchOperators();
defineFunctions();
boundFunctions();
boundPatterns();
measureWithHost();
for (const { Definition } of Object.values(transforms)) freezeDeeply(Definition);

const isUnchanged = snapshotOf([
  blank,
  ChartView,
  Object,
  Array,
  String,
  Number,
  Boolean,
  Date,
  RegExp,
  Math,
  ...Object.values(vega),
]);
let hasFailed = false;

export const parseJson: Engine['parseJson'] = JSON.parse;
export const isReusable: Engine['isReusable'] = () => !hasFailed && isUnchanged();

export const draw: Engine['draw'] = async (job, host) => {
  hasFailed = true;
  const uses = new FieldUses(job.spec, job.language);
  host.clock.hasUtcDays = uses.hasUtcUnits;
  setHost(host);
  setCurrent({
    host,
    container: job.container,
    watch: new FieldWatch(uses, host),
    work: new Work(host.refuseCount),
    programs: new Map(),
    uses,
    conventions: conventionsOf(job.spec, uses, host),
  });
  vega.resetSVGDefIds();
  const chart = await render(job);
  setCurrent(undefined);
  setHost(undefined);
  hasFailed = false;
  return chart;
};
