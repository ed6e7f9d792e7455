import { readFileSync } from 'node:fs';
import { join } from 'node:path';

const GIVES_CONFIG = /^(-c|--config)(=|$)/;

/**
 * Create React App keeps Jest's configuration inside its own script, so that is what has to start Jest. Returns the
 * script, with the arguments that the project's `test` gives it, if the project in `directory` is such an app.
 */
export function reactScripts(
  directory: string,
  args: readonly string[],
): [script: string, ...args: string[]] | undefined {
  if (args.some((arg) => GIVES_CONFIG.test(arg))) return undefined;
  try {
    const { scripts } = JSON.parse(readFileSync(join(directory, 'package.json'), 'utf8').trimStart());
    const rest = /\breact-scripts test\b([^&|;]*)/.exec(scripts.test)?.[1];
    if (rest === undefined) return undefined;
    const environment = /--env[= ](\S+)/.exec(rest)?.[1];
    // Left alone, the script would start watch mode.
    const once = args.some((arg) => arg.startsWith('--watch')) ? [] : ['--watchAll=false'];
    const script = require.resolve('react-scripts/scripts/test.js', { paths: [directory] });
    return [script, ...once, ...(environment ? [`--env=${environment}`] : []), ...args];
  } catch {
    return undefined;
  }
}
