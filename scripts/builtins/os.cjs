module.exports = globalThis.process?.getBuiltinModule?.("os");
