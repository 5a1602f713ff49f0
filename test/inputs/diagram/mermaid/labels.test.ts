import { describe, expect, it } from 'vitest';
import { svgOf } from './fixtures.js';
import { SAMPLES } from './samples.js';

describe('HTML in a label', () => {
  it.each([
    ["<span style='color: red'>a</span> b", 'a b'],
    ['run <code>ls</code>', 'run ls'],
    ['<FONT color=red>a</FONT>', 'a'],
    ['<small>a', 'a'],
    ['<my-chip>a</my-chip>', 'a'],
    ['<div><p>a</p><p>b</p></div>', 'a\nb'],
    ['a<hr>b', 'a\nb'],
    ['a:<ul><li>b</li><li>c</li></ul>', 'a:\n• b\n• c'],
    ['<table><tr><td>a</td><td>b</td></tr></table>', 'a b'],
    ['<script>go()</script>a', 'a'],
    ['<span><b>a</b></span><br><i>b</i>', 'a\nb'],
  ])('%s is drawn without its tags', async (label, text) => {
    const { labels, warnings } = await svgOf(`flowchart LR\n a["${label}"]`);
    expect(labels).toEqual([text]);
    const isLost = /my-chip|<hr|<table|<script/.test(label);
    expect(warnings.map(({ code }) => code)).toEqual(isLost ? ['ignored_tag'] : []);
  });

  it.each([
    ['List<Item>', 'List<Item>'],
    ['Map<K, V>', 'Map<K, V>'],
    ['<App />', '<App />'],
    ['/users/<id>', '/users/<id>'],
    ['a < b, c > d', 'a < b, c > d'],
    ['#lt;span#gt;', '<span>'],
    ['<b>a</b><br/>b', 'a\nb'],
  ])('%s is left to Mermaid', async (label, text) => {
    expect(await svgOf(`flowchart LR\n %% <span>\n a["${label}"]`)).toMatchObject({ labels: [text], warnings: [] });
  });

  it('breaks no line at the start of a message', async () => {
    expect((await svgOf('sequenceDiagram\n A->>B: <p>one</p><p>two</p>')).labels).toContain('one\ntwo');
  });

  it('may be all that the label has', async () => {
    expect((await svgOf('flowchart LR\n a[<span class=icon></span>] --> b')).labels).toEqual(['b']);
  });

  it('is no stereotype, and no data', async () => {
    expect((await svgOf('classDiagram\n class A {\n <<table>>\n }')).labels).toContain('«table»');
    expect((await svgOf('json\n{"a": "<p>b</p>"}')).labels).toContain('<p>b</p>');
  });

  it.each([
    'block',
    'c4',
    'gantt',
    'gitGraph',
    'journey',
    'kanban',
    'mindmap',
    'packet',
    'pie',
    'radar',
    'sankey',
    'timeline',
    'treemap',
    'treeView',
    'xychart',
  ])('never shows in %s', async (type) => {
    const { labels } = await svgOf(SAMPLES[type].replaceAll('Kiln', '<span><b>Kiln</b></span><br>one'));
    expect(labels.join()).toContain('Kiln');
    expect(labels.join()).not.toContain('<');
  });
});
