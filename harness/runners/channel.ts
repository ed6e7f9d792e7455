// The one way in which a command and its runner's processes talk: by appending lines of JSON to files in a shared
// directory. Unlike a pipe, a file reaches every worker of every runner, and it outlasts a worker that is killed.
import { createHash } from 'node:crypto';
import { appendFileSync, existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';

/** The directory that the command gave to this process. It is read at once, since a test may replace `process.env`. */
export const CHANNEL_DIRECTORY = process.env.INTERLEAVE_CHANNEL;

export function readJsonLines<Value>(file: string): Value[] {
  const lines = existsSync(file) ? readFileSync(file, 'utf8').split('\n') : [];
  // What follows the last line break is nothing, or half a line from a process that was killed.
  return lines.slice(0, -1).map((line) => JSON.parse(line));
}

/** The messages on one topic. In a runner that no command has started, there is no directory and nothing is sent. */
export class Channel<Message> {
  private readonly path: string;

  constructor(
    topic: string,
    private readonly directory = CHANNEL_DIRECTORY,
  ) {
    this.path = join(directory ?? '', `${createHash('sha256').update(topic).digest('hex').slice(0, 32)}.jsonl`);
  }

  send(message: Message): void {
    if (this.directory) appendFileSync(this.path, `${JSON.stringify(message)}\n`);
  }

  read(): Message[] {
    return readJsonLines(this.path);
  }

  clear(): this {
    rmSync(this.path, { force: true });
    return this;
  }
}
