// The script that each thread of a pool runs.
import workerpool from "workerpool";
import { refusalOf, runTask, type TaskArguments, type TaskName } from "../tasks.js";

workerpool.worker({
  run(name: TaskName, args: TaskArguments<TaskName>) {
    try {
      return runTask(name, args);
    } catch (error) {
      return refusalOf(error);
    }
  },
});
