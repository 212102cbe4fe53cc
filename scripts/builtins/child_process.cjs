module.exports = globalThis.process?.getBuiltinModule?.("child_process");
