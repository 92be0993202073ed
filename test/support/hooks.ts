import { closeDevices } from './devices.js';
import { reportStops } from './no-execution.js';
import { reportSkips } from './skips.js';

export const mochaHooks = {
  afterEach(this: Mocha.Context) {
    try {
      closeDevices();
    } catch (error) {
      // Thrown from the hook, it would stop the run instead of failing the one test.
      (this.test as Mocha.Hook & { error(error: unknown): void }).error(error);
    }
  },
  afterAll: [reportSkips, reportStops],
};
