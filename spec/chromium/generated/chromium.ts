// Chromium, as seen from a test: it runs in a process of its own, out of the way of the loop's stand-ins.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Plan } from './plan';

async function startTabs(target: string) {
  const child = fork(join(__dirname, 'tabs.mjs'), [target], { execArgv: [] });
  const ended = once(child, 'exit').then(() => Promise.reject(new Error('Chromium has ended. Is it on the PATH?')));
  const waiting = new Map<string, (answer) => void>();
  await Promise.race([once(child, 'message'), ended]);
  child.on('message', (answer: { id: string }) => waiting.get(answer.id)?.(answer));
  return {
    ask(id: string, plan: Plan) {
      child.send({ id, plan });
      return Promise.race([new Promise<{ observations; error }>((resolve) => waiting.set(id, resolve)), ended]);
    },
    close: () => child.disconnect(),
  };
}

/** With `keptIn`, the outcomes go into that file, and those that are there already are not played again. */
export function openChromium(target: string, keptIn?: string) {
  const lines = keptIn && existsSync(keptIn) ? readFileSync(keptIn, 'utf8').split('\n').filter(Boolean) : [];
  const kept = new Map<string, unknown>(lines.map((line) => JSON.parse(line)));
  const started = startTabs(target);

  async function ask(id: string, plan: Plan) {
    const { observations, error } = await (await started).ask(id, plan);
    if (error) throw new Error(`${id}: ${error}`);
    const outcome = observations.map(({ warned, ...rest }) => rest);
    if (keptIn) appendFileSync(keptIn, `${JSON.stringify([id, outcome])}\n`);
    return outcome;
  }

  return {
    /** Each `round` is a play of its own. */
    play(plan: Plan, round = 0): Promise<object[]> {
      const id = JSON.stringify([target, round, plan]);
      if (!kept.has(id)) kept.set(id, ask(id, plan));
      return Promise.resolve(kept.get(id) as object[]);
    },
    close: async () => (await started).close(),
  };
}
