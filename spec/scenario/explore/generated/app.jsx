import React from 'react';

const { useEffect, useState } = React;
const startTransition = React.startTransition ?? ((update) => update());

/** Tells `act` of each action in `due` once it has been committed, from a passive effect. */
function After({ due, act }) {
  const [done] = useState(() => new Set());
  useEffect(() => {
    for (const action of due) if (!done.has(action)) done.add(action) && act(action);
  }, [due]);
  return null;
}

/**
 * Carries out a plan. It shows the ids of the actions that are over, and `log` gets them as they happen.
 * `ask(id)` makes a request, and `timers` holds when each timer that is set will fire.
 */
export function Generated({ plan, ask, log, timers = new Map() }) {
  const [shown, setShown] = useState([]);
  const [effects, setEffects] = useState([]);
  const [transitions, setTransitions] = useState([]);
  const [{ over, input }] = useState(() => {
    const START = {
      reply: (action) => ask(action.id).then(() => over(action)),
      timer(action) {
        const id = setTimeout(() => timers.delete(id) && over(action), action.ms);
        timers.set(id, Date.now() + action.ms);
      },
      effect: (action) => setEffects((before) => [...before, action]),
      transition: (action) => startTransition(() => setTransitions((before) => [...before, action])),
      cancel() {
        for (const id of timers.keys()) clearTimeout(id);
        timers.clear();
      },
    };
    function over({ id, next }) {
      log(id);
      setShown((before) => [...before, id]);
      for (const action of next) START[action.kind](action);
    }
    let inputs = 0;
    return { over, input: () => plan.inputs[inputs] && over(plan.inputs[inputs++]) };
  });
  useEffect(() => {
    window.addEventListener('message', input);
    over({ id: 'mount', next: plan.mount });
    return () => window.removeEventListener('message', input);
  }, []);
  return (
    <div>
      <button onClick={input} />
      <input onChange={input} />
      <output>{shown.join()}</output>
      <After due={effects} act={over} />
      <After due={transitions} act={over} />
    </div>
  );
}
