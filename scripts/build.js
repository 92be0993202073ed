import { setUp } from './setup/index.js';
import { runScript } from './setup/tools.js';

runScript(setUp);
