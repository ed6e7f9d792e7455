import { verifyCheckpoint } from '../../../harness/browser/loop/checkpoint';

test('the self-test fails loudly where microtasks cannot be drained', async () => {
  await expect(verifyCheckpoint(() => {})).rejects.toThrow('cannot run microtasks between listeners');
});
