import { expect, it } from 'vitest';
import { renderSvg } from '../../../src/index.js';
import { randomFrom } from '../../support.js';
import { svg } from './support.js';

const SAMPLE = svg(
  `<style>.a > rect, #t { fill: var(--c, red); stroke-dasharray: 3 1 } @media screen { text { font: bold 12px serif } }</style>
  <linearGradient id="l" x1="0" gradientTransform="rotate(30)"><stop offset="0.2" stop-color="red"/><stop offset="1"/></linearGradient>
  <radialGradient id="r" href="#l" r="0.5" fx="0.3" fr="0.1"/>
  <pattern id="p" width="8" height="8" patternUnits="userSpaceOnUse" viewBox="0 0 4 4" patternTransform="skewX(10)"><circle r="3" fill="url(#r)"/></pattern>
  <clipPath id="c" transform="scale(1)"><ellipse cx="30" cy="30" rx="28" ry="20"/></clipPath>
  <mask id="m" x="0" width="1"><rect width="50" height="50" fill="url(#l)"/></mask>
  <marker id="k" refX="1" markerWidth="3" viewBox="0 0 2 2" orient="auto"><path d="M0 0L2 1L0 2Z" fill="context-stroke"/></marker>
  <filter id="f" x="-0.1" width="1.2"><feTurbulence baseFrequency="0.1" numOctaves="2" seed="3" stitchTiles="stitch" result="n"/>
    <feDisplacementMap in="SourceGraphic" scale="4"/><feGaussianBlur stdDeviation="2 1"/><feMorphology radius="1"/>
    <feOffset dx="2" x="5" width="30"/><feTile/><feConvolveMatrix order="2" kernelMatrix="1 2 3 4" targetX="1" edgeMode="wrap"/>
    <feSpecularLighting surfaceScale="2" specularExponent="4"><feSpotLight x="9" z="20" limitingConeAngle="40"/></feSpecularLighting>
    <feComponentTransfer><feFuncA type="gamma" exponent="2"/><feFuncR type="table" tableValues="0 1"/></feComponentTransfer>
    <feDropShadow dx="1" result="s"/><feImage href="#s" y="2"/><feComposite in2="s" operator="arithmetic" k2="1" k3="1"/></filter>
  <symbol id="s" viewBox="0 0 9 9" refX="1"><polygon points="0 0 9 0 4 9" marker-mid="url(#k)" stroke="blue" stroke-width="1"/></symbol>
  <g class="a" transform="rotate(10 20 20)" opacity="0.8" clip-path="url(#c)"><rect x="5" width="40" height="30" rx="3" stroke="url(#p)" filter="url(#f)"/></g>
  <use href="#s" x="20" width="30" height="30" mask="url(#m)" style="filter: blur(1px) drop-shadow(1px 2px 3px red); clip-path: circle(40% at 9px 9px)"/>
  <path id="w" d="M5 50C20 20 40 70 55 40A9 9 0 0 1 9 9" pathLength="9" fill="none" stroke="red" stroke-dasharray="1"/>
  <text id="t" x="3 9" y="20" rotate="5" letter-spacing="1" textLength="50" text-decoration="underline">ab<tspan dy="3" font-size="9">cd</tspan><textPath href="#w" startOffset="9%">ef</textPath></text>
  <foreignObject width="50" height="40"><div xmlns="http://www.w3.org/1999/xhtml" style="display: flex; gap: 2px; width: 40px; padding: 1px; line-height: 1.2; border: 1px solid; background: linear-gradient(9deg, red, blue)"><ol start="2"><li>x <b>y</b></li></ol><table><tr><td colspan="2">z</td></tr></table></div></foreignObject>`,
  'width="60" height="60" viewBox="0 0 60 60"',
);

const NUMBERS = ['0', '-1', '1e-30', '1e-7', '99999', '-1e9', '1e15', '1e300', '', 'NaN', '50%', '3em', '0.5'];
const VALUES = [
  '',
  'none',
  'inherit',
  'auto',
  'url(#f)',
  'url(#p)',
  'url(#m)',
  'url(#k)',
  '#s',
  '#t',
  'var(--c)',
  '(',
  'constructor',
  '__proto__',
  'calc(1px / 0)',
];

it('answers any damaged file with a picture or a refusal', async () => {
  const { whole, pick } = randomFrom(18);
  const replaced = (text, pattern, choices) => {
    const { index, 0: old } = pick([...text.matchAll(pattern)]);
    return text.slice(0, index) + pick(choices) + text.slice(index + old.length);
  };
  const [failures, rounds] = [[], Number(process.env.FUZZ_RUNS ?? 150)];
  let drawn = 0;
  for (let round = 0; round < rounds; round++) {
    let file = SAMPLE;
    for (let i = whole(1, 8); i > 0; i--)
      file = whole(0, 3)
        ? replaced(file, /(?<![/\w.])\d[\d.]*/g, NUMBERS)
        : replaced(file, /(?<==")[^"]*(?=")/g, VALUES);
    if (round % 10 === 0) file = replaced(file, /[<>"&/]/g, ['', '<', '&', '\0']);
    await renderSvg(file, { width: 48 }, { limits: { pixels: 1e6, dashes: 1e4 } }).then(
      () => drawn++,
      (error) => error.status < 500 || failures.push(`${round}: ${error.stack}`),
    );
  }
  expect(failures).toEqual([]);
  expect(drawn).toBeGreaterThan(rounds * 0.7);
}, 600_000);
