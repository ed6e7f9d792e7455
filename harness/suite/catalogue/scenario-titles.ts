export interface ScenarioTitle {
  id: string;
  sentence: string;
  /** Why the scenario does not apply to the target. */
  needs?: string;
}

/** Reads `<id>: <sentence>`, which may end in ` [needs <reason>]`. */
export function parseTitle(title: string): ScenarioTitle {
  const [, rest = title, needs] = /^(.*) \[needs (.*)\]$/s.exec(title) ?? [];
  const [id = '', ...sentence] = rest.split(': ');
  return { id, sentence: sentence.join(': '), needs };
}
