import { describe, expect, it } from 'vitest';
import { browserPage, hasBrowser } from '../../browser.js';
import { meanDifference, pixelsOf } from '../../support.js';
import { drawSvg, svg } from './support.js';

const page = await browserPage();
const box = (attributes = '', inside = '') => `<rect width="30" height="20" ${attributes}>${inside}</rect>`;
const frozen =
  (tag) =>
  (attributes, inside = '') =>
    `<${tag} ${/\bdur=/.test(attributes) ? '' : 'dur="1s"'} fill="freeze" ${attributes}>${inside}</${tag}>`;
const [animate, transform, motion] = [
  (name, attributes) => frozen('animate')(`attributeName="${name}" ${attributes}`),
  (type, attributes) => frozen('animateTransform')(`attributeName="transform" type="${type}" ${attributes}`),
  frozen('animateMotion'),
];
const moved = (...animations) => box('x="10"', animations.map((each) => animate('x', each)).join(''));
const at = (x) => box(`x="${x}"`);
const placed = (list) => box(`transform="${list}"`);

/** Each animated file, and a still one that shows how it ends. */
const CASES = {
  'a fade': [box('opacity="0"', animate('opacity', 'from="0" to="1" begin="300ms"')), box()],
  'fill=remove': [box('x="10"', '<animate attributeName="x" to="50" dur="1s"/>'), at(10)],
  set: [box('display="none"', '<set attributeName="display" to="inline" begin="2s"/>'), box()],
  'a set that ends': [box('', '<set attributeName="fill" to="red" dur="2s"/>'), box()],
  'a click': [moved('to="50" begin="click"'), at(10)],
  values: [moved('values="0; 60; 40;"'), at(40)],
  by: [moved('by="25"'), at(35)],
  'from and by': [moved('from="20" by="25"'), at(45)],
  additive: [moved('from="0" to="15" additive="sum"', 'by="20"'), at(45)],
  accumulate: [moved('from="5" to="15" accumulate="sum" repeatCount="3"'), at(45)],
  'part of a repeat': [moved('from="0" to="20" accumulate="sum" repeatCount="2.5"'), at(50)],
  repeatDur: [moved('to="50" repeatDur="00:01.25"'), at(20)],
  'an end': [moved('from="0" to="40" repeatCount="indefinite" end="3.75s"'), at(30)],
  max: [moved('from="0" to="40" max="0.5s"'), at(20)],
  keyTimes: [moved('values="0;40;60" keyTimes="0;.2;1" end=".6s"'), at(50)],
  'wrong keyTimes': [moved('values="0;40;60" keyTimes="0;1"'), at(10)],
  discrete: [moved('values="0;40;60" calcMode="discrete" end=".5s"'), at(40)],
  paced: [moved('values="0;10;60" calcMode="paced" end=".5s"'), at(30)],
  spline: [moved('values="0;64" calcMode="spline" keySplines=".5 0 .5 0" end=".5s"'), at(8)],
  'the later begin': [moved('to="50" begin="2s"', 'to="30" dur="9s"'), at(50)],
  'an id with a hyphen': [moved('to="60" begin="a-1.end"', 'to="40" begin="a-1.end+1s"', 'id="a-1" to="20"'), at(40)],
  'a chain': [moved('id="c" to="60" begin="b.end-0.5s"', 'id="b" to="40" begin="a.end+1s"', 'id="a" to="20"'), at(60)],
  'a repeat as a syncbase': [moved('to="60" begin="a.repeat(2)"', 'id="a" to="20" repeatCount="3"'), at(60)],
  'a circle that never starts': [moved('id="a" to="60" begin="b.end"', 'id="b" to="20" begin="a.end"'), at(10)],
  restart: [moved('to="60" begin="0s;5s" restart="never"', 'to="20" begin="2s"'), at(20)],
  href: [box('id="r"') + animate('x', 'xlink:href="#r" to="40"'), at(40)],
  use: [`<defs><g id="g">${moved('to="40"')}</g></defs><use href="#g"/>`, at(40)],
  colours: [box('', animate('fill', 'from="red" to="#00f" end=".4s"')), box('fill="rgb(153,0,102)"')],
  'an inherited colour': [`<g fill="#f00">${box('', animate('fill', 'by="#00f"'))}</g>`, box('fill="#f0f"')],
  'a style sheet': [
    `<style>#r { fill: red; opacity: 0 }</style>${box('id="r" style="fill: blue"', animate('fill', 'to="lime"') + animate('opacity', 'to="1"'))}`,
    box('fill="lime"'),
  ],
  important: [box('style="fill: blue !important"', animate('fill', 'to="lime"')), box('fill="blue"')],
  'geometry in CSS': [`<style>rect { x: 5px }</style>${moved('to="40"')}`, at(40)],
  class: [`<style>.on { fill: lime }</style>${box('', '<set attributeName="class" to="on"/>')}`, box('fill="lime"')],
  'path data': [
    `<path>${animate('d', 'from="M0 0H20V20z" to="M0,0 H60 V100 z" end=".5s"')}</path>`,
    '<path d="M0 0H40V60z"/>',
  ],
  percentages: [moved('from="0%" to="80%" end=".5s"'), at(40)],
  transform: [box('transform="scale(2)"', transform('translate', 'to="40 30"')), placed('translate(40 30)')],
  'added transforms': [
    box(
      'transform="translate(40)"',
      transform('rotate', 'from="0" to="90 0 10" additive="sum"') + transform('scale', 'by="2"'),
    ),
    placed('translate(40) rotate(90 0 10) scale(2)'),
  ],
  'an accumulated transform': [
    box('', transform('translate', 'from="0" to="10 20" accumulate="sum" repeatCount="3"')),
    placed('translate(30 60)'),
  ],
  'a transform in CSS': [box('style="transform: scale(2)"', transform('translate', 'to="40 30"')), placed('scale(2)')],
  'set on a transform': [box('', '<set attributeName="transform" to="translate(40)"/>'), box()],
  motion: [box('transform="scale(2)"', motion('path="M0 0H30V40"')), placed('translate(30 40) scale(2)')],
  'motion that turns': [
    `<path id="p" d="M0 0H40V60" fill="none"/>${box('', motion('rotate="auto" end=".7s"', '<mpath href="#p"/>'))}`,
    placed('translate(40 30) rotate(90)'),
  ],
  'motion over CSS': [box('style="transform: scale(2)"', motion('path="M0 0H30"')), placed('translate(30) scale(2)')],
  'motion at an angle': [box('', motion('path="M0 0H40V60" rotate="90"')), placed('translate(40 60)')],
  keyPoints: [box('', motion('path="M0 0H60" keyPoints="1;.5" keyTimes="0;1" calcMode="linear"')), at(30)],
  'motion by values': [box('', motion('values="0,0; 10,0; 10,50" end=".5s"')), placed('translate(10 20)')],
  'motion by values that turns': [box('', motion('values="40,0; 40,50" rotate="auto"')), placed('translate(40 50)')],
};

describe('a finite animation is drawn as it ends', () => {
  it.each(Object.keys(CASES))('%s', async (name) => {
    const [animated, still] = await Promise.all(CASES[name].map((content) => drawSvg(content)));
    expect([animated.warnings, animated.boxOf()]).toEqual([[], still.boxOf()]);
    expect(meanDifference(animated.data, still.data)).toBeLessThan(0.02);
  });

  // Chromium sends no repeat events when it seeks.
  const sought = Object.keys(CASES).filter((name) => name !== 'a repeat as a syncbase');
  it.skipIf(!hasBrowser).each(sought)('%s, in Chromium', async (name) => {
    await page.setContent(`<body style="margin: 0">${svg(CASES[name][0])}`);
    await page.evaluate(() => document.querySelector('svg').setCurrentTime(100));
    const theirs = await pixelsOf(await page.screenshot({ clip: { x: 0, y: 0, width: 100, height: 100 } }));
    const ours = await drawSvg(CASES[name][0], { background: 'white' });
    expect(meanDifference(ours.data, theirs.data)).toBeLessThan(0.3);
  });
});

describe('a warning', () => {
  it.each([
    ['repeats for ever', moved('to="50" repeatCount="indefinite"')],
    ['starts itself again', moved('id="a" to="50" begin="0s; a.end"')],
    ['is in a circle', moved('id="a" to="50" begin="0s; b.end"', 'id="b" to="20" begin="a.end"')],
  ])('tells of an animation that %s', async (_, content) => {
    const { warnings, data } = await drawSvg(content);
    expect(warnings).toMatchObject([{ message: expect.stringContaining('has animation, which is not run') }]);
    expect(data).toEqual((await drawSvg(at(10))).data);
  });

  it.each([
    [`<style>rect { opacity: .2 }</style>${box('', animate('opacity', 'by=".3"'))}`, 'a style sheet'],
    [moved('by="2em"'), 'different units'],
  ])('tells of a sum that cannot be known', async (content, cause) =>
    expect((await drawSvg(content)).warnings).toMatchObject([{ message: expect.stringContaining(cause) }]),
  );
});

it('follows a long chain that is written backwards', async () => {
  const links = Array.from({ length: 5000 }, (_, i) => `id="a${i}" by="0.01" begin="${i ? `a${i - 1}.end` : 0}"`);
  expect((await drawSvg(moved(...links.reverse()))).at(61, 5)).toEqual([0, 0, 0, 255]);
});

it('does not let a value add declarations', async () =>
  expect((await drawSvg(box('', '<set attributeName="stroke" to="red; opacity: 0"/>'))).area).toBe(600));
