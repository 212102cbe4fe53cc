// These are bundled apart, as for a browser, because their versions for Node read data files from their own folders.
export { default as createBidi } from "bidi-js";
export { create as parseFont, type Font, type Glyph } from "fontkit";
export { default as PDFDocument } from "pdfkit";
// @ts-expect-error This part of the package comes without types.
export { toBytes } from "pdfkit/output";
export { default as drawSvg } from "svg-to-pdfkit";
