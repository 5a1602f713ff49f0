import { renderMarkdown } from '../../../src/index.js';
import { casesOf, htmlCases, QUARTERS } from '../support.js';

const tiles = (...styles) =>
  `<div style="display: flex; justify-content: space-evenly; align-items: center; height: 98px">${styles
    .map(
      (style) => `<div style="box-sizing: border-box; width: ${120 / styles.length}px; height: 56px; ${style}"></div>`,
    )
    .join('')}</div>`;
const large = (style, text = 'Agile') =>
  `<div style="font-size: 42px; font-weight: bold; margin-top: 20px; text-align: center; ${style}">${text}</div>`;

export const CASES = {
  ...htmlCases({
    'border-styles': tiles('border: 4px dashed teal', 'border: 4px dotted tomato', 'border: 7px double navy'),
    'border-sides': tiles('border: solid; border-width: 6px 20px 14px 10px; border-color: teal tomato gold navy'),
    'border-radii': tiles(
      'background: teal; border-radius: 50%',
      'border: 5px solid tomato; border-radius: 30px 0 / 18px 0',
    ),
    'box-shadows': tiles(
      'background: gold; box-shadow: 4px 6px 6px #0008',
      'border-radius: 10px; box-shadow: inset 0 0 8px 3px teal',
    ),
    'outline-offset': tiles('background: teal; outline: 2px solid tomato; outline-offset: 5px'),
    gradients: tiles(
      'background: linear-gradient(gold, navy)',
      'background: radial-gradient(circle, gold, navy)',
      'background: conic-gradient(gold, navy)',
    ),
    'repeating-gradient': tiles('background: repeating-linear-gradient(90deg, teal 0 10px, gold 10px 20px)'),
    'background-tiles': tiles(
      `border: 1px solid; image-rendering: pixelated; background: url(${QUARTERS}) center / 24px repeat-x, #eee`,
    ),
    'object-fit': ['fill', 'contain', 'cover']
      .map(
        (fit) =>
          `<img src="${QUARTERS}" style="display: block; margin-bottom: 4px; width: 100px; height: 28px; background: #ddd; image-rendering: pixelated; object-fit: ${fit}; object-position: top">`,
      )
      .join(''),
    'rounded-overflow':
      '<div style="margin: 12px; border-radius: 24px; overflow: hidden; height: 80px"><b style="height: 40px"></b><b style="height: 90px"></b></div>',
    'clip-paths': tiles(
      'background: teal; clip-path: circle(40%)',
      'background: tomato; clip-path: polygon(50% 0, 100% 100%, 0 100%)',
    ),
    'mask-image': tiles('background: navy; mask-image: linear-gradient(90deg, black, transparent)'),
    transforms: tiles(
      'background: teal; transform: rotate(20deg)',
      'background: tomato; transform: scale(.5); transform-origin: top',
      'background: gold; transform: skewY(-20deg)',
    ),
    filters: tiles(
      'background: tomato; filter: blur(3px)',
      'background: tomato; filter: grayscale(1)',
      'background: tomato; filter: drop-shadow(4px 4px navy)',
    ),
    'backdrop-filter': `${large('')}<div style="position: absolute; inset: 10px 10px 10px 80px; border: 1px solid teal; backdrop-filter: blur(3px)"></div>`,
    'text-shadow': large('color: gold; text-shadow: 3px 3px 2px navy'),
    'gradient-text': large(
      'color: transparent; background: linear-gradient(90deg, tomato 20%, navy 80%); background-clip: text',
    ),
    'text-decorations': ['underline', 'line-through tomato', 'underline wavy teal', 'overline dotted']
      .map((line) => `<div style="line-height: 24px; text-decoration: ${line}">${line}</div>`)
      .join(''),
    'font-families':
      '<div style="font-size: 17px"><div style="font-family: serif">Serif <i>italic</i></div><strong>Sans bold</strong><div style="font-family: monospace">mono 0O1l</div>日本語 हिन्दी 🚀</div>',
    'form-controls':
      '<input value="Typed" size="8"><p><input type="checkbox" checked> <input type="radio" checked> <button>Send</button></p><progress value=".6" style="width: 120px"></progress>',
  }),
  ...casesOf((text) => renderMarkdown(text, { width: 240 }), {
    'markdown-table': '| Part | Count |\n|---|--:|\n| **Bolt** | 12 |\n| `nut` | 4 |',
    'markdown-code': "```js\nconst side = 'left'; // 1\n```\n\n- [x] Done\n- [ ] To do",
  }),
};
