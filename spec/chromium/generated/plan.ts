// Small apps that use the whole browser, as plain data. `app.jsx` makes a case of one.
import { seededRandom } from '../../../harness/trace/random';
import { planFor } from '../../scenario/explore/generated/plans';

/** When `on` happens, the app does `act`, at once or after `when`. */
export interface Rule {
  on: string;
  when: string;
  act: string;
}

interface Action {
  kind: string;
  next: Action[];
}

export interface Plan {
  hydrate: boolean;
  /** For `rules-app.jsx`. A plan has these or a tree. */
  rules?: Rule[];
  /** A plan of `spec/scenario/explore/generated`, for `tree-app.jsx`. */
  tree?: Record<'mount' | 'inputs', Action[]>;
  steps: unknown[][];
}

const WHENS = 'now now now now microtask microtask timeout timer frame reply transition'.split(' ');
const ACTS =
  'count count add add fade fade mount spin src src push clear shout focus reflow observe disable remake prevent'.split(
    ' ',
  );
const ALWAYS = 'effect layout'.split(' ');
const OF_ACT: Record<string, string[]> = {
  fade: ['transitionend', 'transitionend', 'transitionrun'],
  spin: ['animationend', 'animationstart'],
  src: ['load', 'load', 'error'],
  focus: ['focus'],
};

/** What the user may do, and the events that it brings. */
const INPUTS: [unknown[][], string][] = [
  [[['click', '#go']], 'click click nativeclick mousedown'],
  [[['tap', '#go']], 'click nativeclick pointerdown touchstart touchend touchend mousedown'],
  [
    [
      ['click', '#field'],
      ['press', 'a'],
    ],
    'change change keydown focus blur',
  ],
  [
    [
      ['compose', '#field', ['n'], { confirm: false }],
      ['compose', '#field', ['に'], { confirm: false }],
      ['compose', '#field', []],
    ],
    'change change keydown compositionstart compositionend',
  ],
  [[['hide'], ['resolve', 'reply'], ['show']], 'visibilitychange visibilitychange blur'],
  [[['back'], ['forward']], 'popstate'],
  [
    [
      ['inView', '#end'],
      ['inView', 'none'],
    ],
    'intersect',
  ],
];

const picker =
  (random: () => number) =>
  <T>(list: T[]): T =>
    list[Math.floor(random() * list.length)] as T;

function rulesPlan(seed: number): Plan {
  const random = seededRandom(seed);
  const pick = picker(random);
  const inputs = [pick(INPUTS), pick(INPUTS), pick(INPUTS)];
  const events = inputs.flatMap(([, names]) => names.split(' '));
  const rules: Rule[] = [];
  for (let count = 3 + Math.floor(random() * 4); count > 0; count--) {
    const rule = { on: pick(rules.length > 1 ? [...events, ...ALWAYS] : events), when: pick(WHENS), act: pick(ACTS) };
    rules.push(rule);
    events.push(...(OF_ACT[rule.act] ?? []));
  }
  const waits = rules.some(({ when }) => when === 'reply');
  const steps = inputs.flatMap(([own]) => (waits && random() < 0.7 ? [...own, ['resolve', 'reply']] : own));
  return { hydrate: random() < 0.2, rules, steps };
}

/** The ways to make each kind of input of a tree. */
const WAYS: Record<string, unknown[][][]> = {
  click: [[['click', 'button']], [['tap', 'button']]],
  key: [
    [
      ['click', 'input'],
      ['press', 'a'],
    ],
    [
      ['compose', 'input', ['に'], { confirm: false }],
      ['compose', 'input', []],
    ],
  ],
  message: [
    [['back'], ['forward']],
    [['hide'], ['show']],
    [
      ['inView', '#end'],
      ['inView', 'none'],
    ],
  ],
};
const TREE_SIZE = 9;

function treePlan(seed: number): Plan {
  const random = seededRandom(seed);
  const tree = planFor(seed, TREE_SIZE);
  const inputs = tree.inputs.map(({ kind }) => picker(random)(WAYS[kind]));
  const replies = Array(JSON.stringify(tree).split('"reply"').length - 1).fill([['resolve', 'reply']]);
  const steps = [];
  while (inputs.length + replies.length > 0) {
    steps.push(...(random() * (inputs.length + replies.length) < inputs.length ? inputs : replies).shift());
  }
  return { hydrate: random() < 0.2, tree, steps };
}

/** The two kinds of app take turns. */
export const planOf = (number: number): Plan => (number % 2 ? rulesPlan : treePlan)(Math.ceil(number / 2));

const pruned = (actions: Action[]): Action[][] =>
  actions.flatMap((action, at) => [
    actions.toSpliced(at, 1),
    ...pruned(action.next).map((next) => actions.with(at, { ...action, next })),
  ]);

/** A composition's keys need those before them, and nobody clicks in a hidden tab. */
function isPlayable({ steps }: Plan): boolean {
  let [hidden, composing] = [false, false];
  return steps.every(([kind, , texts]) => {
    const fits = hidden
      ? kind === 'show' || kind === 'resolve'
      : kind !== 'compose' || composing || String(texts) !== '';
    hidden = kind === 'hide' || (hidden && kind !== 'show');
    composing = kind === 'compose' && String(texts) !== '';
    return fits;
  });
}

/** The plans that are one cut simpler. */
export function simpler(plan: Plan): Plan[] {
  const { rules = [], tree, steps } = plan;
  const cuts: Partial<Plan>[] = [
    ...rules.map((_, at) => ({ rules: rules.toSpliced(at, 1) })),
    ...(tree ? ['mount', 'inputs'] : []).flatMap((part) =>
      pruned(tree[part]).map((rest) => ({ tree: { ...tree, [part]: rest } })),
    ),
    ...steps.map((_, at) => ({ steps: steps.toSpliced(at, 1) })),
    ...rules.flatMap((rule, at) => (rule.when === 'now' ? [] : { rules: rules.with(at, { ...rule, when: 'now' }) })),
    ...(plan.hydrate ? [{ hydrate: false }] : []),
  ];
  return cuts.map((cut) => ({ ...plan, ...cut })).filter(isPlayable);
}
