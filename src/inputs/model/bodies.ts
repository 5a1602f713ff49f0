import type { Bodies } from '../kind.js';

const BINARY = { type: 'string', format: 'binary' };

export const BODIES: Bodies = {
  'application/octet-stream': {
    schema: {
      ...BINARY,
      description:
        'An STL, OBJ, PLY, OFF, glTF, GLB, 3MF, STEP, IGES, IFC, FBX, COLLADA, USD, DXF or G-code file, or a zip or tar of one with its side files.',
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
