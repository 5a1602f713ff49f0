// Seeded request bodies for drawings.

export function random(seed) {
  let state = seed >>> 0;
  return (low = 0, high = 1) => {
    state = (state + 0x6d2b79f5) >>> 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return Number((low + ((high - low) * ((mixed ^ (mixed >>> 14)) >>> 0)) / 2 ** 32).toFixed(3));
  };
}

const color = (next, low, alpha = 1) => `rgba(${[0, 0, 0].map(() => Math.floor(next(low, 255)))},${alpha})`;
const sheet = (elements) => ({ width: 1200, height: 630, background: '#fff', elements });

/** A diagram-like sheet: 48 labelled boxes joined by curves. */
export function cards(seed) {
  const next = random(seed);
  return sheet(
    Array.from({ length: 48 }, (_, i) => {
      const x = 14 + (i % 8) * 148 + next(0, 8);
      const y = 14 + Math.floor(i / 8) * 102 + next(0, 8);
      const end = x + 60 + next(-150, 150);
      return [
        {
          type: 'path',
          d: `M${x + 60} ${y + 44}C${x + 60} ${y + 80} ${end} ${y + 66} ${end} ${y + 102}`,
          fill: 'none',
          stroke: '#667',
          strokeWidth: 1.5,
        },
        { type: 'rect', x, y, width: 120, height: 44, rx: 8, fill: color(next, 200), stroke: '#334', strokeWidth: 1.5 },
        {
          type: 'text',
          x: x + 12,
          y: y + 27,
          text: `service ${Math.floor(next(0, 9999))}`,
          fontSize: 14,
          fill: '#111',
        },
      ];
    }).flat(),
  );
}

/** A sheet of shapes, as an SVG file. */
export function asSvg({ width, height, background, elements }) {
  const tags = elements.map(({ type, ...fields }) => {
    const attributes = Object.entries(fields).map(([name, value]) => `${name.replace('W', '-w')}="${value}"`);
    return `<${type} ${attributes.join(' ')}/>`;
  });
  const ground = `<rect width="${width}" height="${height}" fill="${background}"/>`;
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}">\n${ground}\n${tags.join('\n')}\n</svg>`;
}

/** A chart-like sheet: translucent dots, filled blobs and stroked curves. */
export function paths(seed, count = 3000) {
  const next = random(seed);
  return sheet(
    Array.from({ length: count }, (_, i) => {
      const [x, y] = [next(0, 1200), next(0, 630)];
      const near = (count) =>
        Array.from({ length: count }, () => `${next(x - 60, x + 60)} ${next(y - 60, y + 60)}`).join(' ');
      if (i % 3 === 0) return { type: 'circle', cx: x, cy: y, r: next(2, 24), fill: color(next, 0, 0.5) };
      if (i % 3 === 1) return { type: 'path', d: `M${x} ${y}C${near(6)}Z`, fill: color(next, 0, 0.7) };
      return {
        type: 'path',
        d: `M${x} ${y}C${near(3)}`,
        fill: 'none',
        stroke: color(next, 0),
        strokeWidth: next(1.2, 4),
      };
    }),
  );
}

const WORDS =
  'thumbnails diagrams without browser faster pictures server every request previews shipping million'.split(' ');

/** A social card in boxes: a diagonal gradient, a headline that wraps, and three pills. */
export function social(seed) {
  const next = random(seed);
  const words = (count) =>
    Array.from({ length: count }, () => WORDS[Math.floor(next(0, WORDS.length - 0.01))]).join(' ');
  const dark = () => `rgb(${[0, 0, 0].map(() => Math.floor(next(10, 150)))})`;
  const pill = () => ({
    type: 'box',
    padding: [12, 28],
    borderRadius: 32,
    background: '#ffffff33',
    children: [{ type: 'text', text: words(1), fontSize: 28, fill: 'white' }],
  });
  const card = {
    type: 'box',
    width: 1200,
    height: 630,
    padding: 80,
    flexDirection: 'column',
    justifyContent: 'space-between',
    background: `linear-gradient(135deg, ${dark()}, ${dark()})`,
    children: [
      { type: 'text', text: words(8), fontSize: 64, fontWeight: 700, fill: 'white' },
      { type: 'box', gap: 16, children: [pill(), pill(), pill()] },
    ],
  };
  return { width: 1200, height: 630, elements: [card] };
}
