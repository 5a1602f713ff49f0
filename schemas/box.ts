// The fields of CSS's flexbox and grid, in camel case.
import { type Static, type TSchema, Type } from '@sinclair/typebox';
import { between, Color, define, Length, oneOf, optional, record, whole } from './fields.js';

const NUMBER = '-?(\\d+\\.?\\d*|\\.\\d+)';
const ONE = `(auto|${NUMBER}(%|px|r?em)?)`;
const written = (pattern: string, title: string, ...examples: string[]) =>
  Type.String({ pattern: `^${pattern}$`, maxLength: 1000, title, examples });

const Amount = between(0, 1e6);
const Signed = between(-1e6, 1e6);
const Unit = written(
  `(auto|${NUMBER.slice(2)}(%|px|r?em))`,
  'a percentage such as "50%", a length such as "2em", or "auto"',
  '50%',
  'auto',
);

/** A number of pixels, or a percentage of the box around it. */
export const Size = Type.Union([Length, Unit]);
const Offset = Type.Union([Signed, written(ONE, 'a percentage such as "50%", or "auto"', '10%', 'auto')]);

const sides = <T extends TSchema>(number: T, most = 4) =>
  Type.Union([
    number,
    written(`${ONE}( +${ONE}){0,${most - 1}}`, `up to ${most} lengths, such as "8 16" or "5%"`, '8 16', '5%'),
    Type.Array(Type.Union([number, Unit]), { minItems: 1, maxItems: most }),
  ]);

const Spacing = define('Spacing', 'One length for all sides, or two to four in the order of CSS.', sides(Amount));
const Margins = define(
  'Margins',
  'One length for all sides, or two to four in the order of CSS. Any may be "auto".',
  sides(Signed),
);
const Css = (...examples: string[]) => written('.+', 'CSS on one line', ...examples);
const Tracks = define(
  'GridTracks',
  'Tracks as in CSS, such as "120px 1fr" or "repeat(3, minmax(0, 1fr))"; a list of them; or a number of equal ones.',
  Type.Union([
    whole(1, 1000),
    Css('1fr 2fr', 'repeat(2, 9px)'),
    Type.Array(Type.Union([Amount, Css('1fr')]), { maxItems: 1000 }),
  ]),
);
const Line = Css('1px solid gray');
const Lines = Type.Union([whole(-1000, 1000), Css('span 2', '1 / -1')]);

const ALIGN = ['start', 'end', 'flex-start', 'flex-end', 'center', 'stretch'] as const;
const Align = oneOf(...ALIGN, 'baseline');
const AlignSelf = oneOf('auto', ...ALIGN, 'baseline');
const Distribute = oneOf(...ALIGN, 'space-between', 'space-around', 'space-evenly');

const inBox = <T extends TSchema>(schema: T, description: string) => optional(schema, `In a box: ${description}`);

/** How any element takes its place in the box that holds it. */
export const item = {
  width: inBox(Size, 'its width, with padding and border.'),
  height: inBox(Size, 'its height, with padding and border.'),
  minWidth: inBox(Size, 'its least width.'),
  minHeight: inBox(Size, 'its least height.'),
  maxWidth: inBox(Size, 'its greatest width.'),
  maxHeight: inBox(Size, 'its greatest height.'),
  aspectRatio: inBox(
    Type.Union([between(1e-4, 1e4), written('[1-9]\\d{0,3} ?/ ?[1-9]\\d{0,3}', 'a ratio such as "16/9"', '16/9')]),
    'its width over its height.',
  ),
  margin: inBox(Margins, 'the room around it.'),
  marginTop: inBox(Offset, 'the room above it.'),
  marginRight: inBox(Offset, 'the room on its right.'),
  marginBottom: inBox(Offset, 'the room below it.'),
  marginLeft: inBox(Offset, 'the room on its left.'),
  flex: inBox(Amount, 'short for this flexGrow with a flexBasis of 0.'),
  flexGrow: inBox(Amount, 'its share of the spare room. Default 0.'),
  flexShrink: inBox(Amount, 'its share of what is lacking. Default 1, and 0 for shapes and sized images.'),
  flexBasis: inBox(Size, 'its size before it grows or shrinks.'),
  alignSelf: inBox(AlignSelf, "in place of the box's alignItems."),
  justifySelf: inBox(AlignSelf, "in place of the grid's justifyItems."),
  position: inBox(oneOf('relative', 'absolute'), 'absolute takes it out of the flow, and places it against that box.'),
  inset: inBox(Margins, 'short for top, right, bottom and left.'),
  top: inBox(Offset, 'its distance from the top.'),
  right: inBox(Offset, 'its distance from the right.'),
  bottom: inBox(Offset, 'its distance from the bottom.'),
  left: inBox(Offset, 'its distance from the left.'),
  gridColumn: inBox(Lines, 'its columns, such as 2, "span 2" or "1 / 3".'),
  gridRow: inBox(Lines, 'its rows, such as 2, "span 2" or "1 / 3".'),
  gridArea: inBox(Css('a'), 'the name of its place in gridTemplateAreas.'),
};

export const borderRadius = optional(
  Spacing,
  'Rounds the corners, clockwise from the top left. "50%" gives an ellipse.',
);

export const container = {
  display: optional(oneOf('flex', 'grid', 'block', 'none'), 'How the children are laid out. Default flex.'),
  flexDirection: optional(oneOf('row', 'column', 'row-reverse', 'column-reverse'), 'Default row.'),
  flexWrap: optional(oneOf('nowrap', 'wrap', 'wrap-reverse'), 'Default nowrap.'),
  justifyContent: optional(Distribute, 'Shares the spare room along the main axis.'),
  alignItems: optional(Align, 'Places each child across the main axis. Default stretch.'),
  alignContent: optional(Distribute, 'Shares the spare room among lines or rows.'),
  justifyItems: optional(Align, 'Places each child of a grid within its column.'),
  gap: optional(sides(Amount, 2), 'Between the children; or between rows and then columns.'),
  rowGap: optional(Size, 'Between rows.'),
  columnGap: optional(Size, 'Between columns.'),
  padding: optional(Spacing, 'The room inside the border.'),
  paddingTop: optional(Size, 'The padding at the top.'),
  paddingRight: optional(Size, 'The padding on the right.'),
  paddingBottom: optional(Size, 'The padding at the bottom.'),
  paddingLeft: optional(Size, 'The padding on the left.'),
  gridTemplateColumns: optional(Tracks, "A grid's columns."),
  gridTemplateRows: optional(Tracks, "A grid's rows."),
  gridTemplateAreas: optional(
    Type.Array(Css('a b'), { maxItems: 1000 }),
    'For each row of a grid, the names of its cells.',
  ),
  gridAutoColumns: optional(Css('1fr'), 'The size of the columns that the template does not give.'),
  gridAutoRows: optional(Type.Union([Amount, Css('1fr')]), 'The size of the rows that the template does not give.'),
  gridAutoFlow: optional(
    oneOf('row', 'column', 'dense', 'row dense', 'column dense'),
    'How children fill a grid. Default row.',
  ),
  borderRadius,
  border: optional(Line, 'A width, a style and a colour, such as "2px solid gray".'),
  borderTop: optional(Line, 'The same, for one side.'),
  borderRight: optional(Line, 'The same, for one side.'),
  borderBottom: optional(Line, 'The same, for one side.'),
  borderLeft: optional(Line, 'The same, for one side.'),
  boxShadow: optional(Css('0 4px 12px #0003'), "CSS's shadows, which may be inset and may have a spread."),
  backgroundColor: optional(Color, 'It lies under the background.'),
  backgroundImage: optional(Css('linear-gradient(red, blue)'), "CSS's gradients, over the background."),
  color: optional(Color, "CSS's name for the fill of the text and the shapes within."),
  borderWidth: optional(Spacing, 'The border lies inside the box.'),
  borderColor: optional(Color, 'Default black.'),
  borderStyle: optional(oneOf('solid', 'dashed', 'dotted'), 'Default solid.'),
  overflow: optional(oneOf('visible', 'hidden'), 'hidden clips the children at the border. Default visible.'),
};

const Layout = record({ ...item, ...container });
export type BoxFields = Static<typeof Layout>;
