// What is being drawn, and the HTTP request that draws it.
import type { ModelFacts, Problem } from '../../../../schemas/answers.js';
import type { Warning } from '../../../base/warnings.js';
import { kindOfText, type TextKind } from './text-kinds.js';

export type Kind = TextKind | 'model' | 'algorithm';
export type Query = Record<string, string>;

export interface Request {
  text: string;
  query: Query;
  /** The classic method that the text is the input of. */
  method?: string;
  /** A model and its side files, in place of the text. */
  files?: File[];
  /** Those files are a DXF drawing and its images. */
  isDxf?: boolean;
  /** The example that those files came from, so that a link can bring them back. */
  example?: string;
}

export interface Answer {
  problem?: Pick<Problem, 'detail' | 'errors'> & { status?: number };
  blob?: Blob;
  warnings: Warning[];
  milliseconds: number;
}

export function kindOf({ text, files, isDxf, method }: Request): Kind {
  if (files) return isDxf ? 'dxf' : 'model';
  return method ? 'algorithm' : kindOfText(text);
}

export const isSolid = (request: Request): boolean => ['scene', 'model'].includes(kindOf(request));

export const routeOf = (request: Request): string =>
  request.method ? `/v1/algorithms/${request.method}` : `/v1/${kindOf(request)}`;

/** Where the service is, which may be under a prefix. */
export const serviceUrl = (): string => new URL('.', location.href).href.slice(0, -1);

export const urlOf = (route: string, query: Query): string =>
  `${serviceUrl()}${route}?${new URLSearchParams(query)}`.replace(/\?$/, '');

function bodyOf({ text, files }: Request): BodyInit {
  if (!files || files.length === 1) return files?.[0] ?? text;
  const form = new FormData();
  for (const file of files) form.append('files', file);
  return form;
}

export async function send(request: Request, key: string, route = routeOf(request)): Promise<Answer> {
  const nothing = { warnings: [], milliseconds: 0 };
  try {
    const headers: Record<string, string> = key ? { authorization: `Bearer ${key}` } : {};
    const answer = await fetch(urlOf(route, request.query), { method: 'POST', headers, body: bodyOf(request) });
    if (!answer.ok)
      return { ...nothing, problem: await answer.json().catch(() => ({ detail: `The answer was ${answer.status}.` })) };
    const stages = [...(answer.headers.get('server-timing') ?? '').matchAll(/dur=([\d.]+)/g)];
    return {
      blob: await answer.blob(),
      warnings: JSON.parse(answer.headers.get('render-warnings') ?? '[]'),
      milliseconds: stages.reduce((sum, [, time]) => sum + Number(time), 0),
    };
  } catch (error) {
    return { ...nothing, problem: { detail: `There was no answer: ${(error as Error).message}.` } };
  }
}

/** Whatever is wrong with the model is told by the request for its picture. */
export async function factsOf(request: Request, key: string): Promise<ModelFacts | undefined> {
  const { blob } = await send({ ...request, query: {} }, key, '/v1/model/inspect');
  return blob && JSON.parse(await blob.text());
}
