// Turns a plan into a case, which plays in Chromium and on the loop.
import React from 'react';
import { rulesApp } from './rules-app.jsx';
import { treeApp } from './tree-app.jsx';

function setUp(sim) {
  sim.transitions();
  sim.images((url) => ({ width: Number(/(\d+)x/.exec(url)[1]) }));
  return sim.inView((element) => !element.matches('.far'));
}

export function caseOf({ hydrate, rules, tree, steps }) {
  function app({ request, ...tools }) {
    // The step ['resolve', 'reply'] is always possible, and answers the newest request if there is one.
    const replies = [];
    const listen = () => request('reply').then(() => listen() && replies.pop()?.());
    listen();
    return React.createElement(rules ? rulesApp(rules, replies, tools) : treeApp(tree, replies, tools));
  }
  return { since: 18, hydrate, steps, setUp, atRest: true, app };
}
