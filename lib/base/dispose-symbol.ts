// Before version 24, Node defines Symbol.dispose only in the main context, and Jest and Vitest's
// vmThreads run tests in others. Classes and compiled `using` must find the same symbol there.
import { runInThisContext } from 'node:vm';

if (!('dispose' in Symbol)) Reflect.set(Symbol, 'dispose', runInThisContext('Symbol.dispose'));
