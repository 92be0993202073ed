// Prints the queues, extensions and features that openDevice asks for, so that C++ asks the same.
import { openDevice } from '../../dist/index.js';

/** @import { Addon, NativeInstance } from '../../binding.js' */

/** @param {NativeInstance} instance */
function listenTo(instance) {
  const createDevice = instance.createDevice.bind(instance);
  instance.createDevice = (index, info, onProgress) => {
    console.log(`queues ${info.queueCounts.join(' ')}`);
    for (const name of info.extensions) console.log(`extension ${name}`);
    for (const { sType, values } of info.features)
      console.log(`features ${sType} ${values.join(' ')}`);
    return createDevice(index, info, onProgress);
  };
  return instance;
}

const dlopen = process.dlopen.bind(process);
process.dlopen = (module, path) => {
  dlopen(module, path);
  const addon = /** @type {{ exports: Addon }} */ (module).exports;
  const openLibrary = addon.openLibrary.bind(addon);
  addon.openLibrary = (name) => {
    const library = openLibrary(name);
    const getInstance = library.getInstance.bind(library);
    library.getInstance = (info) => listenTo(getInstance(info));
    return library;
  };
};
openDevice({ driver: 'system' }).destroy();
