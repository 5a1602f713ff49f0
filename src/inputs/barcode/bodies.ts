import { BarcodeOptions } from '../../../schemas/barcode.js';
import type { Bodies } from '../kind.js';

export const BODIES: Bodies = {
  'text/plain': { schema: { type: 'string' }, example: 'https://example.com' },
  'application/json': { schema: BarcodeOptions, example: { type: 'ean13', text: '952123454321' } },
};
