import { join } from 'node:path';
import { upgrade } from './upgrade';

const place = { cwd: join(__dirname, 'fixtures/app') };
const ONCE = ['--reruns', '0'];

const others = (verdicts: Record<string, string>): Record<string, string> =>
  Object.fromEntries(Object.entries(verdicts).filter(([, verdict]) => verdict !== 'same'));

test.each(['jest', 'vitest'])('16 to 17, under %s', async (runner) => {
  // With reruns: on 16, the stopped click differs when it runs without the tests before it, and is still not unstable.
  const { verdicts, code } = await upgrade('16', '17', ['causes'], place, runner);
  expect(others(verdicts)).toEqual({
    'stopped click': 'broken: events delegated to the root',
    'capture then bubble': 'changed: capture and bubble as separate listeners',
    'event read later': 'changed: event pooling',
    'cleanup reads a ref': 'changed: passive cleanup after unmount',
    'focus without focusin': 'changed: onFocus and onBlur listen to focusin and focusout',
    'asks for the version': 'changed: cause unknown',
  });
  expect(code).toBe(1);
});

test('17 to 18', async () => {
  const { verdicts, test, stdout } = await upgrade('17', '18', ['causes', 'scenarios', ...ONCE], place);
  expect(others(verdicts)).toEqual({
    'two updates after a reply': 'changed: automatic batching',
    'page read straight after setState': 'broken: automatic batching',
    'capture then bubble': 'changed: automatic batching',
    'stopped click': 'failing',
    'effect under StrictMode': "broken: StrictMode's double effects",
    'siblings of a suspended component': 'changed: Suspense siblings',
    'error boundary': 'changed: error reporting',
    'ReactDOM.render': 'changed: removed API: ReactDOM.render',
    findDOMNode: 'changed: removed API: findDOMNode',
    'string ref': 'changed: removed API: string refs',
    defaultProps: 'changed: removed API: defaultProps on functions',
    'legacy context': 'changed: removed API: legacy context',
    'asks for the version': 'changed: cause unknown',
    'scenario: menu': 'changed: effects flushed at the end of a discrete event',
    'search: a race on a concurrent root only': 'changed: automatic batching',
  });
  expect(verdicts['search: other renders, but no race']).toBe('same');
  expect(test('search: a race on a concurrent root only')?.difference?.aspects).toEqual(['race']);
  expect(test('counter')?.renders).toEqual({ from: 2, to: 2 });
  expect(test('two updates after a reply')).toMatchObject({
    file: 'causes.test.jsx',
    line: expect.any(Number),
    component: 'Profile',
    difference: { from: { text: 'page: <div><p>Ada…</p></div>' }, to: { text: 'page: <div><p>Ada</p></div>' } },
  });
  expect(test('asks for the version')).toMatchObject({
    component: 'Version',
    evidence: 'The traces part in their pages, at move 1 (test code) on React 17 and move 1 (test code) on React 18.',
  });
  expect(stdout).toContain('automatic batching: 1 broken, 3 changed');
  expect(stdout).toMatch(/page: <div><p>Ada…<\/p><\/div> +│ page: <div><p>Ada<\/p><\/div>/);
});

test('18 to 19', async () => {
  const { verdicts } = await upgrade('18', '19', ['causes', ...ONCE], place);
  expect(others(verdicts)).toEqual({
    'page read straight after setState': 'failing',
    'stopped click': 'failing',
    'effect under StrictMode': 'failing',
    'siblings of a suspended component': 'changed: Suspense siblings',
    'error boundary': 'changed: error reporting',
    'ReactDOM.render': 'broken: removed API: ReactDOM.render',
    findDOMNode: 'broken: removed API: findDOMNode',
    'string ref': 'broken: removed API: string refs',
    defaultProps: 'changed: removed API: defaultProps on functions',
    'legacy context': 'broken: removed API: legacy context',
    'asks for the version': 'changed: cause unknown',
  });
});

test.each(['jest', 'vitest'])('a downgrade names the same causes, under %s', async (runner) => {
  const { verdicts } = await upgrade('18', '17', ['causes', '-t', 'setState|reply', ...ONCE], place, runner);
  expect(verdicts).toEqual({
    'two updates after a reply': 'changed: automatic batching',
    'page read straight after setState': 'fixed: automatic batching',
  });
});

test('one target on both sides finds no change, whatever ids the tests generate', async () => {
  const { verdicts, code } = await upgrade('17', 'v17', ['causes', 'scenarios', ...ONCE], place);
  expect(others(verdicts)).toEqual({ 'stopped click': 'failing' });
  expect(Object.keys(verdicts).length).toBeGreaterThan(20);
  expect(code).toBe(0);
});

test.each(['jest', 'vitest'])('what libraries meet in 19, under %s', async (runner) => {
  const { verdicts, test } = await upgrade('18', '19', ['nineteen', ...ONCE], place, runner);
  expect(verdicts).toEqual({
    'first to suspend': 'broken: a component suspends in an act() that is not awaited',
    'second to suspend': 'broken: a component suspends in an act() that is not awaited',
    'spread ref': 'broken: ref is an ordinary prop',
    'mock component': 'broken: a function component gets no second argument',
    'asks react-is': 'changed: an older react-is does not know the elements of React 19',
    'two priorities': 'changed: updates are grouped into other commits',
    'no trace of it': 'broken: cause unknown',
  });
  expect(test('no trace of it')).toMatchObject({
    component: 'Plain',
    evidence: expect.stringContaining('alike as far as both go'),
  });
  // A file that accepted it while its cause was unknown still does.
  expect(test('mock component')?.fingerprint).toBe(test('no trace of it')?.fingerprint);
});
