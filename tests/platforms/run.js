// Runs the checks of this crate's wasm build: node run.js FILE
const bytes = require("node:fs").readFileSync(process.argv[2]);
const report = (start, length) =>
  console.error(Buffer.from(instance.exports.memory.buffer, start, length).toString());
const instance = new WebAssembly.Instance(new WebAssembly.Module(bytes), { host: { report } });
console.log(`${instance.exports.run()} documents`);
