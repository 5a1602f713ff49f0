import { instance } from '@viz-js/viz';
import sharp from 'sharp';
import { createContext } from '../../../src/base/context.js';
import { RequestError } from '../../../src/base/errors.js';
import { composeDiagram } from '../../../src/inputs/diagram/compose.js';
import { planDot } from '../../../src/inputs/diagram/dot/plan-dot.js';
import { planGraph } from '../../../src/inputs/diagram/typed/plan-graph.js';
import { runJob } from '../../../src/jobs/run-job.js';
import { FontBook } from '../../../src/text/font-book.js';

const isDot = (input) => typeof input === 'string' || input instanceof Uint8Array;

export const render = (input, query = {}, limits = {}) =>
  runJob({ kind: 'diagram', body: Buffer.from(isDot(input) ? input : JSON.stringify(input)), query }, { limits });

export async function refusal(input, query = {}, limits = {}) {
  const error = await render(input, query, limits).catch((thrown) => thrown);
  if (error instanceof RequestError) return error.toProblem();
  throw error instanceof Error ? error : new Error('It was drawn.');
}

export const warningsOf = async (input) => (await render(input)).warnings.map(({ message }) => message);

export async function pixels(input, query = {}, limits = {}) {
  const { bytes, warnings } = await render(input, query, limits);
  const { data, info } = await sharp(bytes).ensureAlpha().raw().toBuffer({ resolveWithObject: true });
  const { width, height } = info;
  const at = (x, y) => [...data.subarray((Math.floor(y) * width + Math.floor(x)) * 4).subarray(0, 4)];
  return { data, width, height, at, warnings };
}

export const bytesOf = (hex) => [...Buffer.from(hex.slice(1), 'hex'), 255];

export function planOf(input, query = {}) {
  const fonts = new FontBook(createContext());
  return isDot(input) ? planDot(Buffer.from(input), fonts, query.theme) : planGraph(input, fonts, query);
}

/** In points, with y down. */
export async function elementsOf(input, query = {}) {
  const plan = await planOf(input, query);
  return (await composeDiagram(plan, {}, plan.standIns.fonts.context)).elements.at(-1).children;
}

export const textsOf = async (input) => (await elementsOf(input)).filter(({ type }) => type === 'text');
export const wordsOf = async (input) => (await textsOf(input)).map(({ text }) => text);

/** What an untouched Graphviz makes of the same source. */
export const reference = async (dot) => JSON.parse((await instance()).render(dot, { format: 'json' }).output);

export function referenceOperations(layout) {
  const lists = (part) => Object.entries(part).flatMap(([key, list]) => (key.endsWith('draw_') ? list : []));
  return [layout, ...(layout.objects ?? []), ...(layout.edges ?? [])].flatMap(lists);
}

export const referenceWords = async (dot) =>
  referenceOperations(await reference(dot)).flatMap(({ op, text }) => (op === 'T' ? [text] : []));
