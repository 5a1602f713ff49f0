// The properties that size and place boxes.
import { content, counterChanges, customName, stringSets } from '../../values/content.js';
import {
  anyOrder,
  either,
  flag,
  keyword,
  mapped,
  meaning,
  one,
  or,
  pair,
  several,
  word,
} from '../../values/grammar.js';
import { extent, integer, integerFrom, length, numberFrom, pixelExtent, pixels } from '../../values/lengths.js';
import type { Parse } from '../../values/scope.js';
import { isCall, isDelim, splitAt, wordOf } from '../../values/tokens.js';
import { AUTO_TRACK, gridAreas, gridLine, NO_AREAS, NO_TRACKS, track, trackList } from '../../values/tracks.js';
import { forSides, inherited, own } from './property.js';

const display = either(
  keyword(
    ...([
      'none',
      'contents',
      'block',
      'inline',
      'inline-block',
      'flow-root',
      'list-item',
      'flex',
      'inline-flex',
      'grid',
      'inline-grid',
    ] as const),
    ...([
      'table',
      'inline-table',
      'table-row-group',
      'table-header-group',
      'table-footer-group',
      'table-row',
      'table-cell',
    ] as const),
    ...(['table-column-group', 'table-column', 'table-caption', '-webkit-box', '-webkit-inline-box'] as const),
  ),
  meaning({
    'block flow': 'block',
    'inline flow': 'inline',
    'block flow-root': 'flow-root',
    'inline flow-root': 'inline-block',
    'block flex': 'flex',
    'inline flex': 'inline-flex',
    'block grid': 'grid',
    'inline grid': 'inline-grid',
    'block table': 'table',
    'inline table': 'inline-table',
    'block list-item': 'list-item',
    '-webkit-flex': 'flex',
    '-webkit-inline-flex': 'inline-flex',
  }),
);

const contentSize = either(
  keyword('min-content', 'max-content', 'fit-content', 'stretch'),
  meaning({
    '-webkit-min-content': 'min-content',
    '-webkit-max-content': 'max-content',
    '-webkit-fit-content': 'fit-content',
    '-webkit-fill-available': 'stretch',
  }),
);
const size = either(one(or(extent, word('auto'))), contentSize);
const limit = either(one(or(extent, word('none'))), contentSize);
const offset = own(one(or(length, word('auto'))), 'auto');
const overflow = own(
  either(keyword('visible', 'hidden', 'clip', 'scroll', 'auto'), meaning({ overlay: 'auto' })),
  'visible',
);
const gap = own(one(or(extent, word('normal'))), 'normal');

const ratio: Parse<number> = (values, scope) => {
  const [over, under = 1, extra] = splitAt(values, '/').map((part) => one(numberFrom(0))(part, scope) ?? Number.NaN);
  return Number.isNaN(over + under) || extra !== undefined ? undefined : over && under ? over / under : 0;
};

/** The words of an alignment, of which a first `safe` keeps what overflows at the start. */
function alignment(...more: string[]): Parse<string> {
  const places = ['start', 'end', 'flex-start', 'flex-end', 'center', 'self-start', 'self-end', ...more];
  return (values) => {
    const text = values
      .map(wordOf)
      .join(' ')
      .replace(/^(unsafe|first|legacy) /, '');
    return /^(normal|stretch|(last )?baseline)$/.test(text) || places.includes(text.replace(/^safe /, ''))
      ? text
      : undefined;
  };
}
const SPACED = ['space-between', 'space-around', 'space-evenly'];

const forcedBreak = own(
  either(
    keyword('auto', 'avoid', 'avoid-page', 'avoid-column', 'page', 'column', 'left', 'right'),
    meaning({ always: 'page', all: 'page', recto: 'right', verso: 'left' }),
  ),
  'auto',
);

const clipRectangle: Parse<(number | 'auto')[]> = ([call, extra], scope) => {
  const sides =
    isCall(call, 'rect') && !extra
      ? several(or(pixels, word('auto')))(
          call.args.filter((value) => !isDelim(value, ',')),
          scope,
        )
      : undefined;
  return sides?.length === 4 ? sides : undefined;
};

const containment = either(
  meaning({ none: [], strict: ['size', 'layout', 'paint'], content: ['layout', 'paint'] }),
  several(word('size', 'inline-size', 'layout', 'style', 'paint'), 4),
) as Parse<readonly string[]>;

export const LAYOUT = {
  display: own(display, 'inline'),
  position: own(
    either(keyword('static', 'relative', 'absolute', 'fixed', 'sticky'), meaning({ '-webkit-sticky': 'sticky' })),
    'static',
  ),
  top: offset,
  right: offset,
  bottom: offset,
  left: offset,
  zIndex: own(one(or(integer, word('auto'))), 'auto'),
  float: own(keyword('none', 'left', 'right', 'inline-start', 'inline-end'), 'none'),
  clear: own(keyword('none', 'left', 'right', 'both', 'inline-start', 'inline-end'), 'none'),
  width: own(size, 'auto'),
  height: own(size, 'auto'),
  minWidth: own(size, 'auto'),
  minHeight: own(size, 'auto'),
  maxWidth: own(limit, 'none'),
  maxHeight: own(limit, 'none'),
  boxSizing: own(keyword('content-box', 'border-box'), 'content-box'),
  /** A ratio of 0 is none. With `auto`, an image's own comes first. */
  aspectRatio: own(
    mapped(anyOrder(keyword('auto'), ratio), ([auto, given = 0]) => ({ isAuto: Boolean(auto), ratio: given })),
    { isAuto: true, ratio: 0 },
  ),
  ...forSides('margin', '', own(offset.parse, 0)),
  ...forSides('padding', '', own(one(extent), 0)),
  overflowX: overflow,
  overflowY: overflow,
  clip: own(either(keyword('auto'), clipRectangle), 'auto'),
  contain: own(containment, []),
  contentVisibility: own(flag('visible auto', 'hidden'), true),

  flexDirection: own(keyword('row', 'row-reverse', 'column', 'column-reverse'), 'row'),
  flexWrap: own(keyword('nowrap', 'wrap', 'wrap-reverse'), 'nowrap'),
  flexGrow: own(one(numberFrom(0)), 0),
  flexShrink: own(one(numberFrom(0)), 1),
  flexBasis: own(either(size, keyword('content')), 'auto'),
  order: own(one(integer), 0),
  justifyContent: own(alignment('left', 'right', ...SPACED), 'normal'),
  alignContent: own(alignment(...SPACED), 'normal'),
  justifyItems: own(alignment('left', 'right', 'legacy'), 'normal'),
  alignItems: own(alignment(), 'normal'),
  justifySelf: own(alignment('left', 'right', 'auto'), 'auto'),
  alignSelf: own(alignment('auto'), 'auto'),
  rowGap: gap,
  columnGap: gap,
  /** These lay out `display: -webkit-box`, the flexbox of 2009. */
  boxOrient: own(flag('vertical block-axis', 'horizontal inline-axis'), false),
  boxPack: own(meaning({ start: 'normal', end: 'flex-end', center: 'center', justify: 'space-between' }), 'normal'),
  boxAlign: own(
    meaning({ stretch: 'normal', start: 'flex-start', end: 'flex-end', center: 'center', baseline: 'baseline' }),
    'normal',
  ),
  boxDirection: own(flag('reverse', 'normal'), false),
  boxFlex: own(one(numberFrom(0)), 0),
  boxOrdinalGroup: own(one(integerFrom(0)), 1),

  gridTemplateColumns: own(trackList, NO_TRACKS),
  gridTemplateRows: own(trackList, NO_TRACKS),
  gridTemplateAreas: own(gridAreas, NO_AREAS),
  gridAutoColumns: own(several(track), [AUTO_TRACK]),
  gridAutoRows: own(several(track), [AUTO_TRACK]),
  gridAutoFlow: own(
    mapped(anyOrder(keyword('row', 'column'), keyword('dense')), ([axis, dense]) => ({
      isByColumn: axis === 'column',
      isDense: Boolean(dense),
    })),
    { isByColumn: false, isDense: false },
  ),
  gridRowStart: own(gridLine, 'auto'),
  gridRowEnd: own(gridLine, 'auto'),
  gridColumnStart: own(gridLine, 'auto'),
  gridColumnEnd: own(gridLine, 'auto'),

  tableLayout: own(keyword('auto', 'fixed'), 'auto'),
  borderCollapse: inherited(flag('collapse', 'separate'), false),
  borderSpacing: inherited(pair(pixelExtent), [0, 0]),
  captionSide: inherited(keyword('top', 'bottom'), 'top'),
  emptyCells: inherited(flag('show', 'hide'), true),

  columnCount: own(one(or(integerFrom(1), word('auto'))), 'auto'),
  columnWidth: own(one(or(pixelExtent, word('auto'))), 'auto'),
  columnSpan: own(flag('all', 'none'), false),
  columnFill: own(flag('balance balance-all', 'auto'), true),
  breakBefore: forcedBreak,
  breakAfter: forcedBreak,
  breakInside: own(keyword('auto', 'avoid', 'avoid-page', 'avoid-column'), 'auto'),
  orphans: inherited(one(integerFrom(1)), 2),
  widows: inherited(one(integerFrom(1)), 2),
  /** It does not inherit, but `auto` takes the name of the nearest box that has one. */
  page: own(one(or(word('auto'), customName)), 'auto'),
  stringSet: own(stringSets, []),

  content: own(content, 'normal'),
  counterReset: own(counterChanges(0), []),
  counterIncrement: own(counterChanges(1), []),
  counterSet: own(counterChanges(0), []),
};
