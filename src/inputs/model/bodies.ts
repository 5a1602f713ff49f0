import type { Bodies } from '../kind.js';

const BINARY = { type: 'string', format: 'binary' };

export const BODIES: Bodies = {
  'application/octet-stream': {
    schema: {
      ...BINARY,
      description: 'An STL, OBJ, PLY, OFF, glTF, GLB or 3MF file, or a zip of one with its side files.',
    },
  },
  'multipart/form-data': {
    schema: {
      type: 'object',
      properties: {
        files: { type: 'array', items: BINARY, description: 'The model and its side files. Parts may have any name.' },
      },
    },
  },
};
