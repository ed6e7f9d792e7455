// Small apps as plain data. A plan is { mount, inputs }: what the app does when it mounts, and for each input.
// Each is a list of actions, { id, kind, next, ms? }, and `next` holds what happens once that action is over.

const KINDS = ['reply', 'reply', 'reply', 'timer', 'timer', 'effect', 'transition', 'cancel'];
const DELAYS = [0, 20, 30, 70];
const INPUTS = ['click', 'key', 'message'];

/** mulberry32 */
function randomFrom(seed) {
  let state = seed;
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
}

/** The plan for a seed, with from two to `size` actions and inputs in all. */
function planFor(seed, size = 4) {
  const random = randomFrom(seed);
  const oneOf = (list) => list[Math.floor(random() * list.length)];
  const plan = { mount: [], inputs: [] };
  const places = [plan.mount];
  const count = 2 + Math.floor(random() * (size - 1));
  for (let number = 1; number <= count; number++) {
    const isInput = number > 1 && plan.inputs.length < 2 && random() < 0.3;
    const kind = oneOf(isInput ? INPUTS : number === 1 ? KINDS.slice(0, 5) : KINDS);
    const action = { id: `${kind}${number}`, kind, next: [], ...(kind === 'timer' && { ms: oneOf(DELAYS) }) };
    (isInput ? plan.inputs : oneOf(places)).push(action);
    if (kind !== 'cancel') places.push(action.next);
  }
  return plan;
}

module.exports = { planFor };
