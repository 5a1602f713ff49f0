// Small drawings that between them use all that a display list can hold.
import sharp from 'sharp';
import { dataUri } from '../../support.js';

const ramp = Buffer.from(
  Array.from({ length: 32 * 24 }, (_, i) => [(i % 32) * 8, (i >> 5) * 10, 160, 90 + (i % 32) * 5]).flat(),
);
const photo = () => sharp(ramp, { raw: { width: 32, height: 24, channels: 4 } });
export const jpeg = await photo().removeAlpha().jpeg().toBuffer();
const [png, webp] = [dataUri(await photo().png().toBuffer()), dataUri(await photo().webp().toBuffer())];

const stops = [
  { offset: 0, color: 'crimson' },
  { offset: 0.6, color: 'gold' },
  { offset: 1, color: 'navy' },
];
const fading = [stops[0], { offset: 1, color: 'rgb(0 0 255 / 0.1)' }];
const rect = (x, y, more) => ({ type: 'rect', x, y, width: 70, height: 60, ...more });
const disc = (cx, cy, more = {}) => ({ type: 'circle', cx, cy, r: 30, ...more });
const text = (y, words, more = {}) => ({ type: 'text', x: 8, y, text: words, fontSize: 26, ...more });
const group = (children, more) => ({ type: 'group', children, ...more });
const linear = (more) => ({ type: 'linearGradient', x1: 20, y1: 10, x2: 45, y2: 25, stops, ...more });
const radial = (more) => ({ type: 'radialGradient', cx: 115, cy: 40, r: 25, fx: 108, fy: 36, stops, ...more });
const band = { type: 'rect', y: 45, width: 160, height: 70, fill: 'teal' };

export const CASES = {
  strokes: [
    {
      type: 'path',
      d: 'M10 60Q40-20 70 60T150 50',
      fill: 'none',
      stroke: 'navy',
      strokeWidth: 6,
      markerStart: 'arrow',
      markerEnd: 'triangle',
    },
    {
      type: 'line',
      x1: 10,
      y1: 80,
      x2: 150,
      y2: 85,
      strokeWidth: 4,
      strokeDasharray: [12, 5, 3],
      strokeDashoffset: -7,
      markerEnd: 'arrow',
    },
    disc(15, 120, {
      fill: 'gold',
      stroke: 'red',
      strokeWidth: 9,
      strokeOpacity: 0.5,
      transform: 'translate(25 60) scale(1.2 .5)',
    }),
    {
      type: 'path',
      d: 'M120 100l25 50l-55-32h62l-52 32z',
      fillRule: 'evenodd',
      stroke: 'lime',
      strokeLinejoin: 'round',
    },
  ],
  gradients: [
    rect(5, 10, { fill: linear({ spread: 'reflect' }) }),
    rect(80, 10, { fill: radial({ spread: 'repeat' }) }),
    band,
    rect(5, 90, { fill: linear({ y1: 90, y2: 130, stops: fading }) }),
    disc(80, 120, {
      fill: 'none',
      strokeWidth: 12,
      stroke: linear({ x2: 130, stops: fading }),
      transform: 'scale(1.4 1)',
    }),
  ],
  fields: [
    rect(5, 10, { rx: 20, fill: { type: 'conicGradient', cx: 40, cy: 40, stops } }),
    {
      type: 'polygon',
      points: [
        [85, 70],
        [120, 10],
        [155, 70],
      ],
      colors: ['red', 'lime', 'blue'],
    },
    {
      type: 'image',
      src: png,
      corners: [
        [10, 90],
        [70, 100],
        [70, 140],
        [10, 150],
      ],
    },
    disc(120, 120, { fill: 'none', strokeWidth: 9, stroke: { type: 'conicGradient', cx: 120, cy: 120, stops } }),
  ],
  patterns: [
    rect(5, 10, { fill: { type: 'hatch', color: 'navy', spacing: 16, width: 5 } }),
    rect(80, 10, { fill: { type: 'pattern', src: png, width: 32, height: 24 } }),
    group(
      [
        rect(5, 90, {
          width: 150,
          fill: { type: 'pattern', width: 30, height: 30, children: [disc(15, 15, { r: 11, fill: linear() })] },
        }),
      ],
      { opacity: 0.8 },
    ),
  ],
  images: [
    band,
    { type: 'image', src: dataUri(jpeg), x: 5, y: 10, width: 70, height: 60, fit: 'cover' },
    { type: 'image', src: png, x: 80, y: 10, width: 64, height: 48, opacity: 0.8 },
    { type: 'image', src: webp, x: 5, y: 90, width: 64, height: 48, transform: 'rotate(8)' },
    {
      type: 'image',
      src: png,
      x: 85,
      y: 90,
      width: 60,
      height: 60,
      source: { x: 8, y: 4, width: 6, height: 6 },
      sampling: 'nearest',
    },
  ],
  groups: [
    band,
    group([disc(35, 40, { fill: 'red' }), disc(55, 40, { fill: 'blue' })], { opacity: 0.6 }),
    rect(85, 10, { fill: 'orange', clip: group([disc(100, 30), disc(140, 60)]) }),
    rect(5, 90, { fill: 'purple', mask: disc(40, 120, { fill: linear({ y1: 90, y2: 140 }) }) }),
    rect(85, 90, { maskType: 'alpha', mask: { type: 'image', src: png, x: 85, y: 90, width: 70, height: 60 } }),
  ],
  blends: [
    band,
    disc(40, 45, { fill: 'orange', blend: 'multiply' }),
    disc(120, 70, { r: 20, fill: 'gold', stroke: 'red', strokeWidth: 8, blend: 'screen' }),
    group([rect(5, 90, { width: 150, height: 22, fill: 'white', blend: 'difference' })], {
      clip: disc(80, 115, { r: 40 }),
    }),
  ],
  shadows: [
    rect(15, 15, { rx: 9, fill: 'gold', shadow: { dx: 6, dy: 8, blur: 10, color: 'navy' } }),
    text(130, 'Shade', { fontSize: 44, shadow: { dy: 4, blur: 4 } }),
  ],
  pixels: [
    disc(40, 40, { fill: 'none', stroke: 'black', antialias: false }),
    { type: 'floodFill', x: 40, y: 40, fill: 'tomato' },
    band,
    rect(60, 60, { fill: 'yellow', blend: 'xor' }),
    { type: 'line', x1: 5, y1: 150, x2: 150, y2: 125, antialias: false },
  ],
  words: [
    text(28, 'Office affix', { fontFamily: 'DejaVu Serif', fontSize: 22 }),
    text(58, '東京 🚀 شكرا', { fontStyle: 'italic', fontSize: 22 }),
    text(92, 'Gradient', { fontWeight: 'bold', fill: linear({ x2: 120 }) }),
    text(122, 'Outlined', { fill: 'gold', stroke: 'black', textDecoration: 'underline' }),
    text(150, 'हिन्दी x́', { fontSize: 20 }),
  ],
};

export const drawingOf = (elements, background = 'white') => ({ width: 160, height: 160, background, elements });

const EFFECTS = [
  '<feGaussianBlur stdDeviation="4 1"/><feOffset dx="4"/><feColorMatrix type="hueRotate" values="90"/>',
  '<feFlood flood-color="teal" x="20" y="20" width="30" height="50"/><feBlend in2="SourceGraphic" mode="color-dodge"/>',
  '<feMorphology radius="3" operator="dilate"/><feComposite in2="SourceAlpha" operator="arithmetic" k2="1" k3="-0.5"/>',
  '<feComponentTransfer><feFuncR type="table" tableValues="1 0"/><feFuncB type="linear" intercept="0.5"/></feComponentTransfer>',
  '<feTurbulence baseFrequency="0.03" type="fractalNoise"/><feComposite in2="SourceAlpha" operator="in"/>',
  '<feDiffuseLighting lighting-color="gold"><fePointLight x="20" y="20" z="30"/></feDiffuseLighting>',
  '<feConvolveMatrix kernelMatrix="0 -1 0 -1 5 -1 0 -1 0"/>',
  '<feDropShadow dx="5" dy="5" flood-color="navy"/>',
];
export const FILTERS = `<svg xmlns="http://www.w3.org/2000/svg" width="384" height="192" viewBox="0 0 320 160">${EFFECTS.map(
  (effect, i) =>
    `<filter id="f${i}" x="-0.25" y="-0.25" width="1.5" height="1.5">${effect}</filter>
    <circle cx="40" cy="40" r="20" fill="tomato" filter="url(#f${i})" transform="translate(${(i % 4) * 80} ${(i >> 2) * 80})"/>`,
).join('')}</svg>`;

export const CLIPPED_MITERS = `<svg xmlns="http://www.w3.org/2000/svg" width="160" height="160" stroke-linejoin="miter-clip">
  <path d="M20 150L40 70L60 150z" fill="gold" stroke="navy" stroke-width="24" stroke-opacity="0.8" stroke-miterlimit="3"/>
  <path d="M0 0Q20-20 20-60L40 0" fill="none" stroke="crimson" stroke-width="20" stroke-miterlimit="2.5"
    stroke-dasharray="100 8" transform="translate(100 150) scale(1 1.4)"/></svg>`;
