export function kebabCase(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

export function withoutPasswords(text: string): string {
  return text.replace(/(rediss?:\/*)[^\n]*@/gi, "$1***@");
}

/** Quoted for a POSIX shell. */
export function commandLine(args: readonly string[]): string {
  const quote = (arg: string): string => (/^[\w@%+=:,./-]+$/.test(arg) ? arg : `'${arg.replaceAll("'", "'\\''")}'`);
  return ["ppstat", ...args.map(withoutPasswords).map(quote)].join(" ");
}

export function flagsOf(options: Record<string, unknown>): string[] {
  return Object.entries(options).flatMap(([name, value]) =>
    value === undefined ? [] : [`--${kebabCase(name)}`, String(value)],
  );
}
