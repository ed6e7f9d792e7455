import type { Trace } from '../../trace/types';
import { Obstacle } from './inputs';

/** A request of a run, and the moves in which it was made and answered. */
export interface ReplyInRun {
  /** The method and the path, such as `GET /items`. */
  name: string;
  asked: number;
  answered: number;
  /** The argument of `release` for a reply that failed. */
  fault: string;
  /** A browser would deliver it at another moment, so the test has to keep it back. */
  isHeld: boolean;
}

const HTTP_ID = /^([A-Z]+) (?:https?:\/\/[^/]+)?(\/\S*)#\d+$/;
const ENDINGS = { answered: '', failed: "'lost'", 'failed with status 500': '500' };

/** A part of a path with a digit in it, other than the version of an API. */
export const ID_IN_PATH = /(?<=\/)(?!v\d+\/)[^/]*\d[^/]*/g;

/** Whether a test takes two requests for the same, which it does if their names differ only in ids. */
export function areAlike(name: string, other: string): boolean {
  return name.replace(ID_IN_PATH, '*') === other.replace(ID_IN_PATH, '*');
}

/** The name by which a test knows the request with this id. */
export function requestName(id: string): string {
  const [, method, path] = HTTP_ID.exec(id) ?? [];
  if (!method) throw new Obstacle(`${id}, which is no HTTP request but a sim.service, a socket or the like`);
  return `${method} ${path}`;
}

/** All requests of a run in the order in which they were made. `inputs` are the moves in which the user's inputs began. */
export function repliesOf({ moves, requests }: Trace, inputs: readonly number[]): ReplyInRun[] {
  const byLabel = new Map(moves.map(({ label }, move) => [label, move]));
  const replies = requests.map(({ id, move: asked }): ReplyInRun => {
    const [ending, fault = ''] = Object.entries(ENDINGS).find(([verb]) => byLabel.has(`${id} ${verb}`)) ?? [];
    return { name: requestName(id), asked, answered: byLabel.get(`${id} ${ending}`) ?? -1, fault, isHeld: false };
  });
  const forced = [...inputs];
  for (const reply of replies.toSorted((a, b) => a.answered - b.answered)) {
    const isMeanwhile = (move: number): boolean => reply.asked < move && move < reply.answered;
    const isOvertaken = replies.slice(replies.indexOf(reply) + 1).some(({ answered }) => isMeanwhile(answered));
    reply.isHeld = reply.fault !== '' || isOvertaken || forced.some(isMeanwhile);
    if (reply.isHeld) forced.push(reply.answered);
  }
  return replies;
}
