/** Sets the time zone of the process, until the result is called. */
export function useTimeZone(timeZone: string): () => void {
  const previous = process.env.TZ;
  if (timeZone === 'system' || timeZone === previous) return () => {};
  process.env.TZ = timeZone;
  return () => {
    if (previous === undefined) delete process.env.TZ;
    else process.env.TZ = previous;
  };
}
