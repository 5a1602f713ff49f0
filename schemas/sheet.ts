import { type Static, Type } from '@sinclair/typebox';
import { oneOf, optional, record } from './fields.js';

const Entry = Type.String({ maxLength: 200 });

/** An engineering drawing: the same in a scene's body, and in the query of a scene or a model. */
export const sheetOptions = {
  sheet: optional(
    oneOf('A4', 'A3', 'A2', 'A1', 'A0', 'letter', 'tabloid'),
    'Makes an engineering drawing on this paper, with dimensions, holes and a title block.',
  ),
  title: optional(Entry, "For a sheet's title block."),
  material: optional(Entry, "For a sheet's title block."),
  author: optional(Entry, "For a sheet's title block."),
  revision: optional(Entry, "For a sheet's title block."),
  date: optional(Entry, "For a sheet's title block, where it is written as it is given."),
  projectionAngle: optional(oneOf('first', 'third'), 'How the views of a sheet are laid out. Default third.'),
  units: optional(
    oneOf('mm', 'in'),
    "Of a sheet's dimensions. Default in for a file in inches or feet, and otherwise mm.",
  ),
  modelUnits: optional(
    oneOf('mm', 'cm', 'm', 'in', 'ft'),
    "What the model's coordinates are in, for a sheet. Default the file's own unit, or mm if it has none.",
  ),
  sheetScale: optional(
    Type.String({
      pattern: '^[1-9][0-9]{0,5}([.][0-9]{1,3})?:[1-9][0-9]{0,5}([.][0-9]{1,3})?$',
      title: 'a scale such as 1:2',
      examples: ['1:2', '5:1'],
    }),
    'The scale of a sheet. Default the largest standard one at which the views fit.',
  ),
};

const SheetOptions = record(sheetOptions);
export type SheetOptions = Static<typeof SheetOptions>;
