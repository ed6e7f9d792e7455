// What `react-interleave/jest` is to Jest 27, which Create React App has. It is reached through jest/package.json.
import InterleaveEnvironment from './environment';

type Arguments = ConstructorParameters<typeof InterleaveEnvironment>;
type Jest27Config = Arguments[0]['projectConfig'] & { testURL?: string };

/** Jest 27 passes the project's configuration by itself, and has an option of its own for the page's address. */
export default class Jest27Environment extends InterleaveEnvironment {
  constructor(config: Jest27Config, context: Arguments[1]) {
    const testEnvironmentOptions = { url: config.testURL, ...config.testEnvironmentOptions };
    super({ projectConfig: { ...config, testEnvironmentOptions, fakeTimers: {} } } as never, context);
  }
}
