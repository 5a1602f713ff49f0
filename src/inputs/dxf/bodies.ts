import type { Bodies } from '../kind.js';

const BINARY = { type: 'string', format: 'binary' };
const example = '0 SECTION 2 ENTITIES 0 CIRCLE 8 0 10 0 20 0 40 25 0 ENDSEC 0 EOF '.replaceAll(' ', '\n');

export const BODIES: Bodies = {
  'image/vnd.dxf': { schema: { type: 'string' }, example },
  'application/octet-stream': {
    schema: { ...BINARY, description: 'A binary DXF file, or a zip of a drawing with its images.' },
  },
  'multipart/form-data': {
    schema: {
      type: 'object',
      properties: {
        files: { type: 'array', items: BINARY, description: 'The drawing and its images. Parts may have any name.' },
      },
    },
  },
};
