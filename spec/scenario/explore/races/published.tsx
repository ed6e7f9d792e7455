import { useEffect, useMemo, useState } from 'react';
import { loadPackages } from 'react-interleave/packages';
import { click, shown, type } from './script';

// These libraries keep caches in their modules, so each run loads its own copy.
const release = (name, version) => {
  loadPackages({ [name]: version });
  return () => loadPackages({ [name]: version })(name);
};

export function revalidation(version, dedupingInterval) {
  const swr = release('swr', version);
  return {
    app(service) {
      const useSWR = swr().default;
      let replies = 0;
      const load = service('load', () => `reply ${++replies}`);
      function Profile() {
        const { data, revalidate } = useSWR('profile', load, { dedupingInterval });
        return (
          <div>
            <button onClick={() => revalidate()}>Refresh</button>
            <output>{data}</output>
          </div>
        );
      }
      return <Profile />;
    },
    inputs: [click('Refresh')],
    verify: () => expect(shown()).toBe('reply 2'),
  };
}

export function refusedLikes(version) {
  const swr = release('swr', version);
  return {
    app(service) {
      const { default: useSWR, SWRConfig } = swr();
      const like = service('like', () => {
        throw new Error('refused');
      });
      function Likes() {
        const { data, mutate } = useSWR('likes', null);
        const options = { optimisticData: data + 1, rollbackOnError: true, revalidate: false };
        return (
          <div>
            <button onClick={() => mutate(like(), options).catch(() => {})}>Like</button>
            <output>{data}</output>
          </div>
        );
      }
      const stored = new Map([['likes', version.startsWith('1') ? 10 : { data: 10 }]]);
      return (
        <SWRConfig value={{ provider: () => stored }}>
          <Likes />
        </SWRConfig>
      );
    },
    inputs: [click('Like'), click('Like')],
    verify: () => expect(shown()).toBe('10'),
  };
}

export function couponCode(version) {
  const { useForm } = release('react-hook-form', version)();
  function Coupon({ validate }) {
    const { register, formState } = useForm({ mode: 'onChange' });
    return (
      <form>
        <input {...register('code', { validate })} />
        <output>{formState.errors.code?.message}</output>
      </form>
    );
  }
  return {
    app: (service) => <Coupon validate={service('validate', (code) => code === 'ok' || 'Unknown code')} />,
    inputs: [type('ok')],
    verify: () => expect(shown()).toBe(''),
  };
}

export function erasedLetter(version) {
  const { useDebounce } = release('use-debounce', version)();
  let late = [];
  function Filter() {
    const [text, setText] = useState('');
    const [debounced] = useDebounce(text, 300);
    // A letter that came out just before the erase may be rendered together with it.
    const typedAt = useMemo(Date.now, [text]);
    useEffect(() => void (debounced && !text && Date.now() > typedAt && late.push(debounced)), [debounced]);
    return <input value={text} onChange={(event) => setText(event.target.value)} />;
  }
  return {
    app() {
      late = [];
      return <Filter />;
    },
    inputs: [type('a{Backspace}')],
    verify: () => expect(late).toEqual([]),
  };
}

export function resetQuery(version) {
  const { QueryClient, QueryClientProvider, useQuery } = release('react-query', version)();
  let statuses = [];
  function Todos({ load, client }) {
    const { status } = useQuery('todos', load);
    statuses.push(status);
    return <button onClick={() => client.resetQueries('todos')}>Reset</button>;
  }
  return {
    app(service) {
      statuses = [];
      const client = new QueryClient();
      return (
        <QueryClientProvider client={client}>
          <Todos load={service('load', () => ['milk'])} client={client} />
        </QueryClientProvider>
      );
    },
    inputs: [click('Reset')],
    verify: () => expect(statuses).not.toContain('error'),
  };
}

/** Bugs of real releases. `script(version)` fails on the first with `wrong`, and passes on the second. */
export const PUBLISHED = [
  {
    library: 'swr',
    versions: ['0.1.12', '0.1.13'],
    script: (version) => revalidation(version, 600_000),
    wrong: 'reply 1',
  },
  { library: 'swr', versions: ['1.3.0', '2.0.0'], script: refusedLikes, wrong: '11' },
  { library: 'react-hook-form', versions: ['7.43.5', '7.43.6'], script: couponCode, wrong: 'Unknown code' },
  { library: 'use-debounce', versions: ['2.0.1', '2.0.2'], script: erasedLetter, wrong: ['a'] },
  { library: 'react-query', versions: ['3.5.14', '3.5.15'], script: resetQuery, wrong: '"error"' },
];
