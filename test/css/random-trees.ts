// Seeded random trees of flex and grid boxes, as a drawing's elements and as HTML.
const WORDS = 'we drew a small card with no browser and it fits'.split(' ');
const ALIGNS = ['flex-start', 'flex-end', 'center', 'stretch'];
const SPREADS = [...ALIGNS, 'space-between', 'space-around', 'space-evenly'];
const UNITLESS = ['flexGrow', 'flexShrink', 'gridColumn', 'gridRow', 'aspectRatio'];

/** Boxes that hold others either all have sizes, or all take their size from what is in them. */
export function treeFrom({ whole, pick, list }, isSized, displays) {
  let count = 0;
  const some = (fields) =>
    Object.fromEntries(
      Object.entries(fields).filter(([key]) => !whole(0, 2) && (isSized || !/Basis|max|Shrink/.test(key))),
    );
  const node = (depth, parent) => {
    const id = `n${count++}`;
    const place =
      parent === 'grid'
        ? some({ gridColumn: pick([1, 2, 'span 2']), justifySelf: pick(['start', 'center']) })
        : some({ flexGrow: whole(0, 2), flexShrink: whole(0, 2), flexBasis: whole(10, 90), alignSelf: pick(ALIGNS) });
    const common = { id, ...place, ...some({ margin: list(4, () => whole(0, 9)) }) };
    if (depth > 1 && !whole(0, 3))
      return {
        type: 'text',
        ...common,
        text: list(whole(1, 6), () => pick(WORDS)).join(' '),
        fontSize: pick([10, 15]),
      };
    const size = some({
      width: pick([whole(20, 90), isSized ? `${whole(30, 90)}%` : 30]),
      height: whole(20, 120),
      minWidth: whole(10, 80),
      maxWidth: whole(120, 300),
    });
    const box = {
      type: 'box',
      ...common,
      ...size,
      ...some({ padding: list(2, () => whole(0, 12)), borderWidth: whole(1, 4) }),
    };
    if (depth > 2 || (depth && !whole(0, 3))) {
      const inset = { [pick(['left', 'right'])]: whole(0, 20), [pick(['top', 'bottom'])]: `${whole(0, 40)}%` };
      return whole(0, 5)
        ? box
        : { type: 'box', id, position: 'absolute', ...inset, width: whole(9, 40), aspectRatio: 2 };
    }
    const display = pick(displays);
    const flow =
      display === 'grid'
        ? {
            gridTemplateColumns: pick([
              '1fr 2fr',
              '60px auto',
              'repeat(3, minmax(20px, 1fr))',
              isSized ? 'repeat(auto-fill, 50px)' : 'auto 1fr',
            ]),
          }
        : pick([{ flexDirection: 'column' }, { flexDirection: 'row-reverse' }, { flexWrap: 'wrap' }, {}]);
    const aligned = some({ justifyContent: pick(SPREADS), alignItems: pick(ALIGNS), gap: whole(0, 10) });
    const [width, height] = isSized ? [whole(120, 400) / (depth || 1), whole(80, 300) / (depth || 1)] : [];
    const least = isSized ? { minWidth: 0, minHeight: 0 } : {};
    return JSON.parse(
      JSON.stringify({
        ...box,
        width,
        height,
        ...least,
        display,
        ...flow,
        ...aligned,
        children: list(whole(1, 3), () => node(depth + 1, display)),
      }),
    );
  };
  const { margin, maxWidth, flexGrow, flexShrink, flexBasis, alignSelf, ...root } = node(0, 'flex');
  return { ...root, width: 800, height: 600 };
}

export function htmlOf({ type, id, text = '', children = [], ...style }) {
  const written = (key, value) =>
    [value]
      .flat()
      .map((part) => (typeof part === 'number' && !UNITLESS.includes(key) ? `${part}px` : part))
      .join(' ');
  const css = Object.entries(style).map(
    ([key, value]) => `${key.replace(/[A-Z]/g, '-$&').toLowerCase()}:${written(key, value)}`,
  );
  return `<div id="${id}" style="${css.join(';')}">${text}${children.map(htmlOf).join('')}</div>`;
}

export const KINDS_OF_TREE = [
  ['flex boxes with sizes', true, ['flex']],
  ['flex boxes sized by their content', false, ['flex']],
  ['grids and flex boxes with sizes', true, ['flex', 'flex', 'grid']],
  ['grids and flex boxes sized by their content', false, ['flex', 'flex', 'grid']],
];
