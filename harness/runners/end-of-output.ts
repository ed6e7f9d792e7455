const MAX_CHARACTERS = 3000;

/** The end of what a runner printed, which is where it says why it stopped. It is short enough for an error message. */
export function endOfOutput(output: string): string {
  return output.trim().slice(-MAX_CHARACTERS);
}
