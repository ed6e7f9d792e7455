/** Settles the run, and gives what the promise resolved or rejected with. */
export async function outcomeOf(sim, promise) {
  const outcome = promise.catch((error) => error);
  await sim.settle();
  return outcome;
}
