import { screen } from 'react-interleave';
import { failureOf, from } from '../../support';

/** Settles the run, and gives what the promise resolved or rejected with. */
export async function outcomeOf(sim, promise) {
  const outcome = promise.catch((error) => error);
  await sim.settle();
  return outcome;
}

/** For a long search in which React plays no part. */
export const onOneTarget = (define) => from(19, define);

export function streamOf(...texts) {
  function start(stream) {
    for (const text of texts) stream.enqueue(new TextEncoder().encode(text));
    stream.close();
  }
  return new Response(new ReadableStream({ start }));
}

const AsyncFunction = (async () => {}).constructor;

/** Pasted between `setUp` and `verdict`, the report's script fails as the search did. */
export async function expectScriptToFail({ script, scriptOptions, error }, setUp, verdict) {
  const { message } = await failureOf(async (sim) => {
    await setUp(sim);
    await new AsyncFunction('sim', 'screen', script)(sim, screen);
    verdict();
  }, scriptOptions);
  expect(message).toContain(error.message);
}
