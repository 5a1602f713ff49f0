import type { Warnings } from '../../base/warnings.js';
import { markup } from './languages/markup.js';
import { table } from './languages/table.js';
import { type Language, type Slot, Slots } from './slots.js';

/** A file is told by its content. One that is neither markup nor JSON is taken for a table. */
const embedded: Language = (text, slots) => (/^\s*</.test(text) ? markup : table())(text, slots);

export const fill = (text: string, slots: Slot[], language: Language, warnings: Warnings): string =>
  language(text, new Slots(slots, embedded, warnings));
