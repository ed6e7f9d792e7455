import { componentIn, componentNear } from './difference';
import { on, positionOf, quote, type Rule, reaches, since } from './evidence';
import { cluesOf } from './recording';

const UNAWAITED_ACT = /suspended inside an `act` scope/;
const REFUSED_REF = /Function components cannot be given refs|`ref` is not a prop/;
const ELEMENT_REF = /Accessing element\.ref/;

/** This comes before the other rules on Suspense, because the content never appears, whatever else differs. */
export const ABANDONED_RETRY: Rule = {
  cause: 'a component suspends in an act() that is not awaited',
  fix: 'React 19 does not retry such a render. Write await act(async () => render(…)), and the same around an event that suspends.',
  isNewer: true,
  find: since(19, ({ newer, differsAt }) => {
    // React warns only once in a file.
    const isAbandoned =
      newer.clues.some(({ kind }) => kind === 'abandoned') ||
      newer.ownWarnings.some(({ text }) => UNAWAITED_ACT.test(text));
    const last = newer.trace.renders.findLast(({ committed }) => !committed);
    if (!isAbandoned || !last || positionOf(newer, last) > (differsAt ?? Infinity)) return undefined;
    const evidence = `On ${on(newer)}, ${last.component} suspends inside act(), and its retry is left in a queue that nothing works off.`;
    return { evidence, component: last.component };
  }),
};

export const RULES_OF_19: Rule[] = [
  {
    cause: 'ref is an ordinary prop',
    fix: 'React 19 hands ref to a function component among its props, so a spread passes it on. Read element.props.ref, not element.ref.',
    isNewer: true,
    find: since(19, ({ older, newer, differsAt = Infinity }) => {
      for (const [run, pattern] of [
        [older, REFUSED_REF],
        [newer, ELEMENT_REF],
      ] as const) {
        const warning = run.ownWarnings.find((each) => pattern.test(each.text) && positionOf(run, each) <= differsAt);
        if (!warning) continue;
        const component = componentIn(warning.text, [run.trace]) ?? componentNear(run.trace, warning);
        return { evidence: `Only ${on(run)} warns: ${quote(warning.text)}`, component };
      }
      return undefined;
    }),
  },
  {
    cause: 'a function component gets no second argument',
    fix: 'React 19 passes undefined where earlier ones passed {}. Assert on the props alone, as in mock.calls[0][0].',
    isNewer: true,
    find(facts) {
      const { failure = '', target } = facts.newer;
      if (!reaches(facts, 19) || !/CalledWith|called with/.test(failure) || !facts.traces?.newer.trace.renders.length)
        return undefined;
      const expectsObject = /^(Expected: .*, |- +)(\{\}|Anything|Any<Object>),?$/m.test(failure);
      const getsNothing = /^(\s*(Received|\d+): .*, |\+ +)undefined,?$/m.test(failure);
      if (!expectsObject || !getsNothing) return undefined;
      return {
        evidence: `On React ${target.name}, a mock is called with undefined after its props, where the test expects an object.`,
      };
    },
  },
  {
    cause: 'an older react-is does not know the elements of React 19',
    fix: 'Update react-is to 19. If a library brings its own, update the library or override its react-is.',
    isNewer: true,
    find: since(19, ({ newer, differsAt = Infinity }) => {
      const clue = cluesOf(newer, 'misread').find((each) => positionOf(newer, each) <= differsAt);
      if (!clue) return undefined;
      const component = newer.trace.renders.findLast(({ order }) => order < clue.order)?.component;
      return {
        evidence: `On ${on(newer)}, ${clue.call} of react-is is given an element that it does not recognise.`,
        component,
      };
    }),
  },
];
