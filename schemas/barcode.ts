// What the barcode route and a drawing's barcode element share.
import { type Static, Type } from '@sinclair/typebox';
import { between, Color, Flag, oneOf, optional, record, Side, whole } from './fields.js';

export const Symbology = oneOf(
  'qrcode',
  'code128',
  'gs1-128',
  'ean13',
  'upca',
  'code39',
  'itf14',
  'datamatrix',
  'pdf417',
  'azteccode',
);

export const BarcodeText = Type.String({ minLength: 1 });

export const barcodeStyle = {
  moduleSize: optional(
    between(0.01, 1000),
    'The width of the narrowest bar, or of a square. Default 2 for bars and pdf417, else 4, or the most that fits.',
  ),
  quietZone: optional(whole(0, 100), "The margin, in modules. Default what the barcode's standard asks for."),
  caption: optional(Flag, 'Whether the text is written under the bars. Default true.'),
  errorCorrection: optional(oneOf('L', 'M', 'Q', 'H'), 'The least level for a qrcode. Default M.'),
};

export const BarcodeOptions = record({
  type: optional(Symbology, 'The kind of barcode. Default qrcode.'),
  text: optional(BarcodeText, "The barcode's text, in place of a body or a file."),
  width: optional(Side, 'The barcode is centred in it, with the largest whole modules that fit.'),
  height: optional(Side, 'Bars fill it.'),
  color: optional(Color, 'Of the bars. Default black.'),
  background: optional(Color, 'Default white.'),
  ...barcodeStyle,
});

export type Symbology = Static<typeof Symbology>;
export type BarcodeOptions = Static<typeof BarcodeOptions>;
