// A request is { kind, query, text } or { kind: 'model', query, files }.

export function kindOfText(text) {
  if (!/^\s*[{[]/.test(text)) return 'diagram';
  if (/vega(-lite)?\/v\d|"(marks?|encoding)"\s*:/.test(text)) return 'chart';
  if (/"objects"\s*:/.test(text)) return 'scene';
  return /"elements"\s*:/.test(text) || !/"(nodes|edges)"\s*:/.test(text) ? 'drawing' : 'diagram';
}

function urlOf({ kind, query }) {
  const url = new URL(`v1/${kind}`, location.href);
  for (const [name, value] of Object.entries(query)) if (value !== '') url.searchParams.set(name, value);
  return url.href;
}

function bodyOf({ text, files }) {
  if (!files || files.length === 1) return files?.[0] ?? text;
  const form = new FormData();
  for (const file of files) form.append('files', file);
  return form;
}

export async function send(request, key) {
  const headers = key ? { authorization: `Bearer ${key}` } : {};
  const answer = await fetch(urlOf(request), { method: 'POST', headers, body: bodyOf(request) });
  if (!answer.ok) return { problem: await answer.json().catch(() => ({ detail: `The answer was ${answer.status}.` })) };
  const timings = [...(answer.headers.get('server-timing') ?? '').matchAll(/(\w+);dur=([\d.]+)/g)];
  return {
    image: await answer.blob(),
    warnings: JSON.parse(answer.headers.get('render-warnings') ?? '[]'),
    timings: timings.map(([, stage, ms]) => `${stage} ${Number(ms).toFixed(1)} ms`),
  };
}

const quoted = (text) => `'${text.replaceAll("'", "'\\''")}'`;

/** The key itself is left out, since commands get pasted where others read them. */
export function asCurl(request, hasKey) {
  const { text, files, query } = request;
  const parts = files?.map(({ name }) =>
    files.length > 1 ? `-F ${quoted(`files=@"${name}"`)}` : `--data-binary ${quoted(`@${name}`)}`,
  );
  const key = hasKey ? ['-H "Authorization: Bearer $RASTERD_KEY"'] : [];
  return [
    'curl',
    quoted(urlOf(request)),
    ...key,
    `-o picture.${query.format}`,
    ...(parts ?? [`--data-raw ${quoted(text)}`]),
  ].join(' ');
}
