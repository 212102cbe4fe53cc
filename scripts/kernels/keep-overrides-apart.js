// A transform for the compiler. The optimiser would inline every process into the one function that chooses among them,
// and V8 would then compile them all for a test that uses one.
import binaryen from "assemblyscript/binaryen";

export default class KeepOverridesApart {
  afterCompile(module) {
    for (const method of ["*#generate", "*#measure"]) {
      binaryen.setPassArgument("no-inline", method);
      module.runPasses(["no-inline"]);
    }
  }
}
