// A module deflates a tenth better with the numbers of its locals apart, since the same instructions then repeat with other
// locals. The byte after every 32, 33 or 34 (local.get, set and tee) goes to the end, backwards. That can be undone
// without knowing where instructions start.

export function setLocalsApart(bytes) {
  const moved = new Uint8Array(bytes.length);
  for (let at = 0, front = 0, back = bytes.length; front < back;) {
    const byte = (moved[front++] = bytes[at++]);
    if (byte > 31 && byte < 35 && front < back) moved[--back] = bytes[at++];
  }
  return moved;
}

/** Its text goes into the library, so it must name nothing else in this file. */
export function putLocalsBack(moved) {
  const bytes = new Uint8Array(moved.length);
  for (let at = 0, front = 0, back = moved.length; front < back;) {
    const byte = (bytes[at++] = moved[front++]);
    if (byte > 31 && byte < 35 && front < back) bytes[at++] = moved[--back];
  }
  return bytes;
}
