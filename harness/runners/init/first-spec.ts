export interface Dialect {
  header: string;
  /** Whether the spec uses `import` and not `require`. */
  imports: boolean;
  jsx: boolean;
  typed: boolean;
  /** Where `test` and `expect` come from, unless they are globals. */
  testModule: string | undefined;
}

const MARKUP = `(
    <div>
      <input value={query} onChange={(event) => setQuery(event.target.value)} />
      <output>{result}</output>
    </div>
  )`;

const elements = (eventType: string): string => `React.createElement(
    'div',
    null,
    React.createElement('input', { value: query, onChange: (event${eventType}) => setQuery(event.target.value) }),
    React.createElement('output', null, result),
  )`;

/** A search box that is free of races, and the spec that would find one. */
export function firstSpec({ header, imports, jsx, typed, testModule }: Dialect): string {
  const type = (text: string): string => (typed ? `: ${text}` : '');
  const bring = (names: string, from: string): string =>
    imports ? `import ${names} from '${from}';\n` : `const ${names.replace('* as ', '')} = require('${from}');\n`;
  const head = [
    header,
    bring('* as React', 'react'),
    bring('{ explore, screen }', 'react-interleave'),
    testModule ? bring('{ expect, test }', testModule) : '',
  ];
  return `${head.join('')}
function Search({ search }${type('{ search: (query: string) => Promise<string> }')}) {
  const [query, setQuery] = React.useState('');
  const [result, setResult] = React.useState('');
  React.useEffect(() => {
    if (!query) return;
    let current = true;
    search(query).then((found) => {
      // Take this condition away to see a race reported.
      if (current) setResult(found);
    });
    return () => {
      current = false;
    };
  }, [query, search]);
  return ${jsx ? MARKUP : elements(type('React.ChangeEvent<HTMLInputElement>'))};
}

test('shows the result of the last query', async () => {
  await explore(async (sim) => {
    const search = sim.service('search', (query${type('string')}) => \`\${query} result\`);
    await sim.render(${jsx ? '<Search search={search} />' : 'React.createElement(Search, { search })'});
    await sim.type(screen.getByRole('textbox'), 'ab');
    await sim.settle();
    expect(screen.getByRole('status').textContent).toBe('ab result');
  });
}, 30_000);
`;
}
