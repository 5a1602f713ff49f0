// The HTTP request that draws a call.
import type { ModelFacts, Problem } from '../../../../schemas/answers.js';
import type { Warning } from '../../../base/warnings.js';
import type { Call } from './call.js';

export interface Answer {
  /** It has no status if the service was not reached. */
  problem?: Pick<Problem, 'detail' | 'errors'> & { status?: number };
  blob?: Blob;
  pages?: number;
  warnings: Warning[];
  milliseconds: number;
}

export const targetOf = ({ route, query }: Pick<Call, 'route' | 'query'>): string =>
  `${route}?${new URLSearchParams(query)}`.replace(/\?$/, '');

function bodyOf({ text, files }: Call): BodyInit {
  if (!files || files.length === 1) return files?.[0] ?? text;
  const form = new FormData();
  for (const file of files) form.append('files', file);
  return form;
}

export async function send(call: Call, key: string): Promise<Answer> {
  const refusal = (problem: Answer['problem']): Answer => ({ warnings: [], milliseconds: 0, problem });
  // A header is bytes, and the service reads a key's as UTF-8.
  const bearer = String.fromCharCode(...new TextEncoder().encode(key));
  const headers: Record<string, string> = key ? { authorization: `Bearer ${bearer}` } : {};
  try {
    const answer = await fetch(`.${targetOf(call)}`, { method: 'POST', headers, body: bodyOf(call) });
    const { status } = answer;
    if (!answer.ok)
      return refusal({ detail: `The answer was ${status}.`, ...(await answer.json().catch(() => ({}))), status });
    const stages = [...(answer.headers.get('server-timing') ?? '').matchAll(/dur=([\d.]+)/g)];
    return {
      blob: await answer.blob(),
      pages: Number(answer.headers.get('render-pages')) || undefined,
      warnings: JSON.parse(answer.headers.get('render-warnings') ?? '[]'),
      milliseconds: stages.reduce((sum, [, time]) => sum + Number(time), 0),
    };
  } catch {
    return refusal({ detail: 'The service cannot be reached. Check the connection, and that it is still running.' });
  }
}

/** Whatever is wrong with the model is told by the request for its picture. */
export async function factsOf(call: Call, key: string): Promise<ModelFacts | undefined> {
  const { blob } = await send({ ...call, route: '/v1/model/inspect', query: {} }, key);
  return blob && JSON.parse(await blob.text());
}
