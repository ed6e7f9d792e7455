import { target } from 'react-interleave';

type Test = (title: string, body: () => Promise<unknown>) => void;

/** `test` on the targets where a scenario can run. On the others it is listed as not applicable, with the reason. */
export function testIf(applies: boolean, needs: string): Test {
  return (title, body) => (applies ? test(title, body) : test.skip(`${title} [needs ${needs}]`, body));
}

const minor = Number(target.version.split('.')[1]);

export const testWith = {
  react16: testIf(target.major >= 16, 'React 16'),
  hooks: testIf(target.major > 16 || (target.major === 16 && minor >= 8), 'hooks'),
  concurrentRoot: testIf(target.concurrent, 'a concurrent root'),
};
