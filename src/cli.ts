#!/usr/bin/env node
import { RequestError } from './base/errors.js';
import { VERSION } from './base/package.js';
import { didYouMean } from './base/suggest.js';
import { EXIT, helpText, UsageError } from './cli/usage.js';
import { ConfigError, readConfig, readServiceConfig } from './server/config.js';

const COMMANDS = ['serve', 'render', 'inspect', 'sign'];

const VERSION_FLAGS = ['--version', '-v'];

async function main(words: string[]): Promise<void> {
  const [command, ...args] = words;
  const asksFor = (...flags: string[]): boolean => words.some((arg) => flags.includes(arg));
  if (asksFor(...VERSION_FLAGS)) {
    if (words.some((word) => ![...VERSION_FLAGS, ...COMMANDS].includes(word)))
      throw new UsageError('-v is --version, which takes no files or other flags.');
    console.log(VERSION);
  } else if (asksFor('--help', '-h') || command === 'help') console.log(await helpText());
  else if (command === 'serve') {
    const { HOST, PORT } = process.env;
    const { host = HOST, port = PORT } = (await import('./cli/flags.js')).serveFlags(args);
    await (await import('./server/serve.js')).serve(readServiceConfig({ ...process.env, HOST: host, PORT: port }));
  } else if (command === 'sign') {
    const { url, expires } = (await import('./cli/flags.js')).signFlags(args);
    const [secret] = readConfig({ RASTERD_URL_SECRET: process.env.RASTERD_URL_SECRET }).urlSecret;
    if (!secret) throw new ConfigError('sign needs RASTERD_URL_SECRET.');
    console.log(await (await import('./base/signature.js')).signUrl(url, secret, expires));
  } else if (COMMANDS.includes(command)) {
    process.exitCode = await (await import('./cli/render.js')).renderFiles(args, command === 'inspect');
  } else
    throw new UsageError(
      command
        ? `There is no command "${command}".${didYouMean(command, COMMANDS)}`
        : 'Name a command: serve, render, inspect or sign.',
    );
}

main(process.argv.slice(2)).catch((error: unknown) => {
  const isUsage = error instanceof UsageError || error instanceof RequestError;
  if (!isUsage && !(error instanceof ConfigError)) throw error;
  console.error(`rasterd: ${error.message}${isUsage ? '\nSee rasterd --help.' : ''}`);
  process.exit(EXIT.usage);
});
