import { htmlCases } from '../support.js';

const blocks = (count) => Array.from({ length: count }, (_, i) => `<b>${i + 1}</b>`).join('');
const box = (style, content) => `<div style="outline: 1px solid #999; ${style}">${content}</div>`;
const WORDS = 'The tide came in over the flats, and the boats that lay there rose one by one.';

export const CASES = htmlCases({
  'collapsed-margins': box(
    '',
    '<b style="margin-bottom: 20px">20 below</b><b style="margin-top: 12px">12 above</b><b style="width: 60px; margin: 8px auto 0">auto</b>',
  ),
  'box-sizing': ['content-box', 'border-box']
    .map(
      (sizing) => `<b style="box-sizing: ${sizing}; width: 110px; padding: 8px; border: 5px solid navy">${sizing}</b>`,
    )
    .join(''),
  'flex-grow': box(
    'display: flex; gap: 4px',
    '<b style="flex: 1">1</b><b style="flex: 2">2</b><b style="flex: 3">3</b>',
  ),
  'flex-justify': ['center', 'space-between', 'space-evenly', 'end']
    .map((how) => box(`display: flex; margin-bottom: 8px; justify-content: ${how}`, blocks(3)))
    .join(''),
  'flex-align': box(
    'display: flex; height: 90px; gap: 6px',
    ['start', 'center', 'end', 'stretch'].map((how) => `<b style="flex: 1; align-self: ${how}"></b>`).join(''),
  ),
  'flex-wrap-reversed': `<style>b { width: 44px }</style>${box('display: flex; flex-flow: row-reverse wrap; gap: 6px', blocks(7))}`,
  'grid-areas': box(
    `display: grid; height: 96px; gap: 4px; grid-template: 'a a' 20px 'b c' 1fr / 40px 1fr`,
    ['a', 'b', 'c'].map((area) => `<b style="grid-area: ${area}">${area}</b>`).join(''),
  ),
  'grid-dense': box(
    'display: grid; gap: 4px; grid: auto-flow dense 26px / repeat(3, 1fr)',
    `<b style="grid-column: span 2">1</b><b style="grid-column: span 2">2</b><b>3</b><b style="grid-row: span 2">4</b><b>5</b>`,
  ),
  'grid-auto-fill': box(
    'display: grid; gap: 4px; grid-template-columns: repeat(auto-fill, minmax(32px, 1fr))',
    blocks(10),
  ),
  'table-spans':
    '<style>td, th { border: 1px solid navy; padding: 4px }</style><table style="border-collapse: collapse; width: 100%"><tr><th colspan="2">Head<tr><td rowspan="2">Tall<td>One<tr><td>Two</table>',
  'table-spacing':
    '<style>td { background: gold }</style><table style="border: 2px solid navy; border-spacing: 8px 4px"><caption>Caption</caption><tr><td>A<td>Longer<tr><td>Wide<td align="right">1</table>',
  floats: `<b style="float: left; width: 36px; height: 36px; margin-right: 4px"></b><b style="float: right; height: 56px"></b>${WORDS}`,
  columns: `<div style="columns: 2; column-gap: 12px; column-rule: 1px solid tomato; font-size: 11px">${WORDS}</div>`,
  'absolute-insets': box(
    'position: relative; height: 96px',
    '<b style="position: absolute; inset: 8px 60px auto 8px"></b><b style="position: absolute; right: 0; bottom: 0"></b><b style="position: absolute; inset: 0; margin: auto; width: 30px; height: 30px"></b>',
  ),
  'z-index': [3, 1, 2]
    .map(
      (z, i) =>
        `<b style="position: absolute; z-index: ${z}; left: ${14 + i * 34}px; top: ${12 + i * 18}px; width: 60px; height: 50px; text-align: right">${z}</b>`,
    )
    .join(''),
  'aspect-ratio': '<b style="width: 96px; aspect-ratio: 3">3</b><b style="width: 50px; aspect-ratio: 1">1</b>',
  'justified-text': box('text-align: justify; text-indent: 20px', WORDS),
  ellipsis:
    box('white-space: nowrap; overflow: hidden; text-overflow: ellipsis; margin-bottom: 12px', WORDS) +
    box('display: -webkit-box; -webkit-box-orient: vertical; -webkit-line-clamp: 2; overflow: hidden', WORDS),
  'vertical-align': box(
    'font-size: 40px',
    `x${['baseline', 'middle', 'top', 'bottom'].map((how) => `<b style="display: inline-block; margin-left: 8px; vertical-align: ${how}"></b>`).join('')}`,
  ),
  'list-markers':
    '<ol type="i" start="3" style="margin: 0"><li>Three<li>Four<ul><li>Inner</ul></ol><ul style="margin: 0"><li>Disc<li style="list-style: square">Square</ul>',
  counters:
    '<style>p { margin: 4px; counter-increment: step } p::before { content: counter(step, upper-alpha) ") "; color: tomato }</style><p>Cut<p>Fold<p>Glue',
  'right-to-left': `<div dir="rtl">${box('display: flex; gap: 4px', blocks(3))}<p>مرحبا 42 and שלום</div>`,
});
