module.exports = globalThis.process?.getBuiltinModule?.("worker_threads");
