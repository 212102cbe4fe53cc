import { beforeEach } from "vitest";
import { drawSeedsFrom } from "./drawn-seeds.js";

beforeEach(({ task }) => drawSeedsFrom(task.id));
