/**
 * Most code runs only briefly in a test, and with no core to spare, optimising it costs more than it saves. Later
 * releases of Node have another compiler for such code, and lack the flag.
 */
export const V8_FLAGS = process.version.startsWith('v20.') ? ['--interrupt-budget=600000'] : [];
