import { svgCases } from '../support.js';

const SHAPES = '<rect x="22" y="18" width="48" height="42" fill="teal"/><circle cx="76" cy="52" r="22" fill="tomato"/>';
const filtered = (primitives) =>
  `<filter id="f" filterUnits="userSpaceOnUse" x="0" y="0" width="120" height="90">${primitives}</filter><g filter="url(#f)">${SHAPES}</g>`;
const each = (values, make) => values.map(make).join('');

export const CASES = svgCases({
  'clip-path': `<clipPath id="c"><path d="M60 8l45 70H15z"/></clipPath><g clip-path="url(#c)">${SHAPES}</g>`,
  'luminance-mask': `<linearGradient id="g"><stop stop-color="white"/><stop offset="1"/></linearGradient>
    <mask id="m"><rect x="20" width="80" height="90" fill="url(#g)"/></mask><g mask="url(#m)">${SHAPES}</g>`,
  'group-opacity': `<path d="M0 42h120" stroke="black" stroke-width="6"/><g opacity=".6">${SHAPES}</g>`,
  'blend-mode':
    '<g style="isolation: isolate"><circle cx="45" cy="45" r="30" fill="cyan"/><circle cx="75" cy="45" r="30" fill="yellow" style="mix-blend-mode: multiply"/></g>',
  'blur-across': filtered('<feGaussianBlur stdDeviation="6 0"/>'),
  'drop-shadow': filtered('<feDropShadow dx="6" dy="6" stdDeviation="2" flood-opacity=".6"/>'),
  'hue-rotation': filtered('<feColorMatrix type="hueRotate" values="180"/>'),
  'inverting-table': filtered(
    `<feComponentTransfer>${each(['R', 'G', 'B'], (channel) => `<feFunc${channel} type="table" tableValues="1 0"/>`)}</feComponentTransfer>`,
  ),
  'dilated-outline': filtered(
    '<feMorphology in="SourceAlpha" operator="dilate" radius="4"/><feMerge><feMergeNode/><feMergeNode in="SourceGraphic"/></feMerge>',
  ),
  'composite-out': filtered('<feOffset dx="8" dy="8"/><feComposite in="SourceGraphic" operator="out"/>'),
  'tiled-region': filtered('<feOffset x="50" y="25" width="30" height="30"/><feTile/>'),
  'fractal-noise': filtered('<feTurbulence type="fractalNoise" baseFrequency=".05" numOctaves="3"/>'),
  'displaced-by-turbulence': filtered(
    '<feTurbulence baseFrequency=".06" numOctaves="2"/><feDisplacementMap in="SourceGraphic" scale="14" xChannelSelector="R" yChannelSelector="G"/><feGaussianBlur stdDeviation="1"/>',
  ),
  'diffuse-light': filtered(
    '<feGaussianBlur in="SourceAlpha" stdDeviation="3"/><feDiffuseLighting surfaceScale="6"><feDistantLight azimuth="225" elevation="35"/></feDiffuseLighting>',
  ),
  'text-anchors': `<path d="M60 5v80" stroke="tomato"/>${each(['start', 'middle', 'end'], (anchor, i) => `<text x="60" y="${25 + i * 25}" text-anchor="${anchor}">${anchor}</text>`)}`,
  'text-baselines': `<path d="M4 45h112" stroke="tomato"/>${each(['auto', 'central', 'hanging'], (baseline, i) => `<text x="${8 + i * 38}" y="45" font-size="24" dominant-baseline="${baseline}">Hg</text>`)}`,
  'text-spans':
    '<text x="8" y="35">H<tspan baseline-shift="-30%" font-size="11">2</tspan>O <tspan font-weight="bold" fill="teal">is</tspan> <tspan text-decoration="underline">wet</tspan><tspan x="8" dy="32" rotate="0 20 40 60" letter-spacing="8">TILT</tspan></text>',
  'text-on-path':
    '<path id="p" d="M14 74a46 46 0 0 1 92 0" fill="none" stroke="#ccc"/><text text-anchor="middle"><textPath href="#p" startOffset="50%">Over the arch</textPath></text>',
  'text-length': each(
    ['spacing', 'spacingAndGlyphs'],
    (adjust, i) => `<text x="10" y="${35 + i * 32}" textLength="100" lengthAdjust="${adjust}">Wide</text>`,
  ),
  'vertical-text':
    '<text x="80" y="10" writing-mode="vertical-rl">縦書き</text><text x="40" y="10" writing-mode="vertical-rl">Turned</text>',
  'foreign-object':
    '<foreignObject x="10" y="10" width="100" height="70"><div xmlns="http://www.w3.org/1999/xhtml" style="border: 2px solid teal; padding: 4px; font-size: 13px">HTML wraps inside SVG.</div></foreignObject>',
});
