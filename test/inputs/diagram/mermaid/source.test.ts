import { createMermaid } from 'mermaid';
import { describe, expect, it } from 'vitest';
import { formOf } from '../../../../src/inputs/diagram/form.js';
import { HEADERS } from '../../../../src/inputs/diagram/mermaid/source.js';
import { kindOf } from '../../../../src/inputs/kinds.js';
import { configured, svgOf } from './fixtures.js';
import { SAMPLES } from './samples.js';

const FLOW = 'graph LR\n  Kiln --> b';
const fenced = (source, fence = '```') => `${fence}mermaid\n${source}\n${fence}\n`;

describe('Mermaid is told by its content', () => {
  it('knows the first word of every type that the package has', () => {
    const mermaid = createMermaid();
    const railroads = ['ebnf', 'abnf', 'peg'].map((notation) => `railroad-${notation}`);
    const known = [...HEADERS, ...railroads, 'flowchart-elk'].map((word) =>
      mermaid.detectType(word === 'c4' ? 'c4-beta' : word),
    );
    const types = mermaid.getRegisteredDiagramsMetadata().map(({ id }) => id);
    expect(types.filter((type) => !known.includes(type))).toEqual(['error', '---']);
  });

  it.each([
    ...Object.values(SAMPLES),
    'graph TD\n A{Ok?} --> B',
    'graph LR; A{{x}} --- B',
    'graph TD;A',
    'graph\n  A --> B{x}',
    'graph XY\n  A --> B',
    'stateDiagram-v2\n a',
    'gitGraph LR:\n commit',
  ])('%j', (text) => expect([kindOf(Buffer.from(text)), formOf(Buffer.from(text))]).toEqual(['diagram', 'Mermaid']));

  it.each([
    'graph TD { a -- b }',
    'graph LR\n// a --> b\n{ a -- b }',
    'graph\n{ a [label="-->"] }',
    'graph my-graph { a -- b }',
    `digraph { a [label="\n${fenced(FLOW)}"] }`,
  ])('but %j is DOT', (text) => expect(formOf(Buffer.from(text))).toBe('DOT'));

  it.each(['solid pie\nfacet', '# pie\nv 0 0 0', 'info\0\0\0\x01'])('and %j is a model', (text) =>
    expect(kindOf(Buffer.from(text))).toBe('model'),
  );
});

describe('the source', () => {
  it.each([
    ['a comment', `%% note\n${FLOW}`],
    ['front matter', `---\nconfig:\n  theme: default\n---\n${FLOW}`],
    ['a directive', configured({ theme: 'default' }, FLOW)],
    ['a fence', fenced(FLOW)],
    ['tildes', fenced(FLOW, '~~~~')],
    ['colons', fenced(FLOW, ':::')],
    ['an unmarked fence', `\`\`\`\n${FLOW}\n\`\`\``],
    ['an open fence', `\`\`\`mermaid\n${FLOW}`],
    ['a page', `---\ntitle: Notes\n---\n# Notes\n\n\`\`\`js\npie\n\`\`\`\n${fenced(FLOW)}More.`],
    ['a list item', `- Graph:\n\n${fenced(`---\n---\n${FLOW}`).replace(/^/gm, '  ')}`],
    ['CRLF and a byte-order mark', `\ufeff${fenced(FLOW)}`.replaceAll('\n', '\r\n')],
    ['carriage returns', `---\n---\n${FLOW}`.replaceAll('\n', '\r')],
    ['UTF-16', Buffer.from(`\ufeff${FLOW}`, 'utf16le')],
  ])('may have %s', async (_, body) => {
    expect([kindOf(Buffer.from(body)), formOf(Buffer.from(body))]).toEqual(['diagram', 'Mermaid']);
    expect(await svgOf(body)).toEqual(await svgOf(FLOW));
  });

  it.each([SAMPLES.gantt, `${FLOW}\n click b "https://example.com"`])('%j may have trailing spaces', async (source) => {
    expect(await svgOf(source.replace(/$/gm, ' \t'))).toEqual(await svgOf(source));
  });

  it('is the first block of a page, and says so', async () => {
    const { labels, warnings } = await svgOf(fenced(FLOW) + fenced('pie\n"x": 1'));
    expect([labels, warnings]).toMatchObject([['Kiln', 'b'], [{ code: 'extra_graph' }]]);
  });

  it('is read as Latin-1 if it is not UTF-8', async () => {
    const { labels, warnings } = await svgOf(Buffer.from('graph LR\n a[Café]', 'latin1'));
    expect([labels, warnings]).toMatchObject([['Café'], [{ code: 'guessed_charset' }]]);
  });
});
