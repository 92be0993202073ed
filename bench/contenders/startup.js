const start = performance.now();
const { openDevice } = await import('../../dist/index.js');
const imported = performance.now();
openDevice({ driver: 'system' });
console.log(`${imported - start} ${performance.now() - imported}`);
