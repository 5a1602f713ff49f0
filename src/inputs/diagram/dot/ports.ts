// Graphviz's reader of records garbles a port that is not ASCII, and each form of label has its own escapes. So labels
// and edges both spell any unusual character of a port as its bytes. Compass points, being letters, stay as they are.

export const portKey = (name: string): string =>
  name.normalize().replace(/\W+/g, (unusual) => `~${Buffer.from(unusual).toString('hex')}~`);

/** The end of an edge: a port, a compass point, or both with a colon between. */
export const endKey = (end: string): string => end.split(':').map(portKey).join(':');

export const withPortNames = (message: string): string =>
  message.replace(/~((?:[\da-f]{2})+)~/g, (_, hex: string) => Buffer.from(hex, 'hex').toString());
