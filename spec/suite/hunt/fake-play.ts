// A model of one test, which stands in for its runs on the loop:
//
//   await user.type(field, 'a');   // await point 1, which calls search('a')
//   await user.type(field, 'b');   // await point 2, which calls search('ab')
//   await findByText('found ab');  // await point 3, on line 9
import { LATE } from '../../../harness/scenario/existing-test/types';

const TARGET = { name: '19', version: '19.0.0', major: 19, concurrent: true };
const REQUESTS = [
  { id: 'search#1', key: 'aaaaa', sent: 'a', askedAt: 1 },
  { id: 'search#2', key: 'bbbbb', sent: 'ab', askedAt: 2 },
];

const STALE_REPLY = {
  kind: 'stale reply',
  sites: [{ file: 'search.jsx', line: 4, column: 1, role: 'write' }],
  requests: ['search#1', 'search#2'],
  isCertain: true,
};

/** Gives a `play` for the judge. With no traits, the app shows whichever reply came last. */
export function searchTest(traits) {
  const { guarded, looksAtOnce, realTime = false, answersByTurn, disables, unreal, hasWitness = true } = traits;
  const { failsFromRun = LATE, reword = (label) => label } = traits;
  let runs = 0;
  return async ({ held, restAt, followsWrites }) => {
    const [moves, requests, replies, points] = [[], [], [], []];
    const until = new Map(held);
    let page = '';
    let pageAtPoint: string | undefined;
    const addMove = (actor, label) => moves.push({ atMs: 0, actor, label: reword(label) }) - 1;
    const pending = () => held.flatMap(([key]) => replies.filter((it) => it.key === key && it.move === undefined));
    function deliver(reply, cameAt) {
      const turn = replies.filter(({ answer }) => answer).length;
      const answer = `found ${answersByTurn ? REQUESTS[turn].sent : reply.sent}`;
      Object.assign(reply, { cameAt, answer, move: addMove('network', `${reply.id} answered`) });
      if (!guarded || reply === replies.at(-1)) page = `found ${reply.sent}`;
    }
    for (const [point, kind] of ['start', 'input', 'input', 'wait'].entries()) {
      for (const reply of pending()) if (restAt === point || until.get(reply.key) <= point) deliver(reply, point);
      if (restAt === point) pageAtPoint = page;
      const events = kind === 'input' ? [`keydown 0${disables && pending().length > 0 ? ' off' : ''}`] : [];
      points.push({ kind, events, asks: kind === 'input', timerWaits: false, move: moves.length });
      if (kind !== 'input') continue;
      const reply = { ...REQUESTS[point - 1], oneTime: false, realTime, overNetwork: false };
      requests.push({ id: reply.id, move: addMove('user', 'input'), order: point });
      replies.push(reply);
      if ((until.get(reply.key) ?? 0) <= point) deliver(reply, point);
    }
    for (const reply of pending()) if (!looksAtOnce && page !== 'found ab') deliver(reply, 3);
    const wrongPage = page === 'found ab' ? undefined : { message: 'not found', line: 9, point: 3 };
    const failure = ++runs >= failsFromRun ? { message: 'left over', line: 3, point: 0 } : wrongPage;
    if (!failure) for (const reply of pending()) deliver(reply, undefined);
    const entries = { renders: [], commits: [], effects: [], logs: [], warnings: [], errors: [] };
    const trace = { version: 1, target: TARGET, seed: 1, moves, requests, ...entries };
    const pageAtEnd = failure ? undefined : page;
    const [first, second] = replies;
    const isStale = hasWitness && !guarded && first.move > second.move;
    const witnesses = isStale ? [{ ...STALE_REPLY, moves: [first.move, second.move] }] : [];
    const evidence = followsWrites && { witnesses, endValues: {}, counts: {} };
    const clauses = moves.map(({ label }) => label.replace('answered', 'was answered'));
    return {
      trace,
      clauses,
      evidence,
      failure,
      points,
      replies,
      pageAtPoint,
      pageAtEnd,
      unreal: held.length > 0 ? unreal : undefined,
    };
  };
}
