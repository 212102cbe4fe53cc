// A user's JavaScript function as a point process.
import { PpstatError } from "../core/errors.js";
import type { ProcessHandle } from "../core/kernels.js";
import { counted } from "../core/words.js";
import { withWorkspace, type Callback, type Workspace } from "../core/workspace.js";
import { nameByRow, placeText, readCoordinates, type Coordinates, type PointsInput } from "../geometry/coordinates.js";
import { uploadMarks } from "../geometry/marks.js";
import { uploadPoints, uploadWindow } from "../geometry/upload.js";
import { freezeWindow, isSolid, type Window } from "../geometry/window.js";
import { callUser, failureOf, type UserFunction, type UserModel } from "../inference/user-code.js";

type User = UserFunction<UserModel>;

function readPoints(user: User, returned: unknown, window: Window): Coordinates {
  try {
    return readCoordinates(returned as PointsInput, nameByRow, isSolid(window));
  } catch (error) {
    throw error instanceof PpstatError
      ? failureOf("model", user, `Its points cannot be used. ${error.message}`)
      : error;
  }
}

function strayError(user: User, points: Coordinates, outside: Int32Array): PpstatError {
  const problem =
    `${counted(outside.length, "of its points lies", "of its points lie")} outside the window, first ` +
    `${placeText(points, outside[0])}. Leave them out, as by returning pattern({ x, y${points.z ? ", z" : ""} }, window, { outside: "drop" }).`;
  return failureOf("model", user, problem);
}

export function createUserProcess(workspace: Workspace, user: User, parameters: object, window: Window): ProcessHandle {
  const { kernels } = workspace;
  const handle = uploadWindow(workspace, window);
  const generate: Callback<"generateInHost"> = (stream, points) => {
    let isDrawing = true;
    const random = (): number => {
      if (!isDrawing) throw new Error("random() was kept from an earlier pattern. Use the one given for each call.");
      return kernels.drawUniform(stream);
    };
    let drawn: Coordinates;
    try {
      drawn = readPoints(user, callUser("model", user, freezeWindow(window), parameters, random), window);
    } finally {
      isDrawing = false;
    }
    uploadPoints(workspace, drawn, window, points);
    withWorkspace((inner) => {
      const indices = inner.ints(drawn.x.length);
      const outside = kernels.findOutside(points, handle, indices);
      if (outside > 0) throw strayError(user, drawn, inner.readInts(indices, outside));
    });
    kernels.clampToBox(points, handle);
    if (drawn.marks) uploadMarks(workspace, points, drawn.marks);
  };
  return kernels.createHostProcess(handle, workspace.lend(generate));
}
