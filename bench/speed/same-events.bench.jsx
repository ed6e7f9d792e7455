import * as floor from '../players/floor';
import * as ours from '../players/interleave';
import { WORKLOADS } from './workloads';

const TYPES = [
  ...['pointer', 'mouse'].flatMap((kind) => 'over out enter leave move down up'.split(' ').map((end) => kind + end)),
  ...'click focusin focusout keydown keypress keyup beforeinput textInput input change'.split(' '),
];

async function eventsOf({ play }, workload) {
  const events = [];
  const hear = ({ type, target }) => events.push(`${type} ${target.localName}`);
  for (const type of TYPES) window.addEventListener(type, hear, true);
  let untilVerified = [];
  await play({ ...workload, verify: () => (untilVerified = [...events]) }, 1);
  for (const type of TYPES) window.removeEventListener(type, hear, true);
  return untilVerified;
}

test.each(WORKLOADS)('the floor fires the events that a run does: $name', async (workload) => {
  expect(await eventsOf(floor, workload)).toEqual(await eventsOf(ours, workload));
});
