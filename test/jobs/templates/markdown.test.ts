import { describe, expect, it } from 'vitest';
import { renderChart, renderDiagram } from '../../../src/index.js';
import { markdownToHtml } from '../../../src/inputs/markdown/to-html.js';
import { AWKWARD, liquid, parsed } from './support.js';

function htmlOf(source, values) {
  const { text, context } = liquid(source, values, { kind: 'markdown' });
  return markdownToHtml(text, {}, context);
}
const bodyOf = async (source, values) => parsed(/<body>\n(.*)<\/body>/s.exec(await htmlOf(source, values))[1]);

/** The texts of the picture that a fenced block gives. */
async function fenced(language, source, values, render = renderDiagram) {
  const [, base64] = /base64,([^"]*)/.exec(await htmlOf(`\`\`\`${language}\n${source}\n\`\`\``, values));
  const { bytes } = await render(Buffer.from(base64, 'base64'), { format: 'svg' });
  return [...String(bytes).matchAll(/<text [^>]*>([^<]*)/g)].map(([, text]) => parsed(text).text);
}
const unspaced = (texts) => texts.join('').replace(/\s/g, '');

describe('a value in Markdown', () => {
  it.each([...AWKWARD, '# a\n\n- b\n```\n<hr>', 'www.example.com :rocket:', '[x] done', '    code'])(
    'is text everywhere: %j',
    async (v) => {
      const source = '# {{v}}\n\n{{v}}\n\n- {{v}}\n\n| a |\n|---|\n| `{{v}}` |\n\n```\n{{v}}\n```\n\n<div>{{v}}</div>';
      const [plain, awkward] = [await bodyOf(source, { v: 'word' }), await bodyOf(source, { v })];
      expect(awkward.tags.map(({ name }) => name)).toEqual(plain.tags.map(({ name }) => name));
      expect(awkward.text).toBe(plain.text.replaceAll('word', () => v));
    },
  );

  it('gives the title, the id of a heading, the number of an item and a part of a link', async () => {
    const source = '---\ntitle: {{ v }}\n---\n## {{ v }}\n\n{{ n }}. [a](https://example.com/?q={{ v }})';
    const html = await htmlOf(source, { v: 'Q1: A&B', n: 3 });
    for (const part of [/<title>Q1: A&(amp|#38);B</, /id="q1-ab"/, /<ol start="3">/, /\?q=Q1%3A%20A%26B"/])
      expect(html).toMatch(part);
  });

  it.each([
    '![a]({{ v }})',
    '![a][b]\n\n[b]: {{ v }}',
    '```{{ v }}\n```',
    '```dot\ngraph { a [image="{{ v }}"] }\n```',
  ])('names no file or language in %j', async (source) => {
    await expect(htmlOf(source, { v: 'a.png' })).rejects.toThrow('cannot');
  });
});

describe('a value in a fenced block', () => {
  it.each(['**a** <b>c', '%getenv("HOME") $x', 'a\n!include b'])('is a label in PlantUML: %j', async (v) => {
    expect(unspaced(await fenced('plantuml', 'a -> b: {{ v }}', { v }))).toBe(unspaced(['abab', v]));
  });

  const LABELS = [
    ...AWKWARD,
    'a"] --> x["y',
    '{a|b}',
    'a\nb --> c',
    'a\\lb',
    'end',
    'turn direction LR',
    '%%{init: {}}%%',
    '$$x$$',
  ];

  it.each(LABELS)('is a label in DOT: %j', async (v) => {
    const source = 'digraph { a [label="{{v}}"]; b [shape=record label="{{v}}"]; c [label=<{{v}}>]; {{v}} }';
    expect(unspaced(await fenced('dot', source, { v }))).toBe(unspaced([v, v, v, v]));
  });

  it.each(LABELS)('is a label in Mermaid: %j', async (v) => {
    expect(unspaced(await fenced('mermaid', 'flowchart LR\n  a["{{v}}"] --> b[{{v}}]', { v }))).toBe(unspaced([v, v]));
    expect(unspaced(await fenced('mermaid', 'sequenceDiagram\n  A->>A: {{v}}', { v }))).toContain(unspaced([v]));
    expect(
      unspaced(await fenced('mermaid', '---\ntitle: {{v}}\n---\npie\n  "{{v}}" : {{n}}', { v, n: 1.5 })),
    ).toContain('100%');
  });

  it('may be the id of a node', async () => {
    const source = 'flowchart LR\n{% for edge in edges %}  {{ edge[0] }} --> {{ edge[1] }}\n{% endfor %}';
    expect(await fenced('mermaid', source, { edges: [['web-1', 'db_2']] })).toEqual(['web-1', 'db_2']);
  });

  it('is data or a literal in a chart', async () => {
    const chart = (
      rows,
    ) => `{"data": {"values": ${rows}}, "width": {{ width }}, "transform": [{"filter": "datum.who == '{{ who }}'"}],
      "mark": "text", "encoding": {"text": {"field": "says"}}}`;
    const who = "' || '\"";
    const values = {
      who,
      width: '90',
      rows: [
        { who, says: 'mine' },
        { who: 'bob', says: 'hidden' },
      ],
    };
    for (const rows of ['{{ rows }}', '{{ rows | json }}'])
      expect(await fenced('vega-lite', chart(rows), values, renderChart)).toEqual(['mine']);
    await expect(fenced('vega-lite', chart('{{ rows }}'), { ...values, rows: { signal: '1' } })).rejects.toThrow(
      'object',
    );
  });
});
