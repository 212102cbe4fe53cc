import { canRun } from "./command.js";

/** Debian installs GDAL's bindings for this one alone. */
export const PYTHON = "/usr/bin/python3";

export const hasGdal = () => canRun(PYTHON, ["-c", "import numpy, osgeo.gdal"], "python3-gdal");
