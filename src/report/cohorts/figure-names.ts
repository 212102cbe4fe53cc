// A cohort's figures by their names, for the pages that lay them out. It imports nothing, since the web page loads it at once.

export const isMatrix = (name: string): boolean => name.startsWith("differences");

export const isOfOnePair = (name: string): boolean => /^(subjects-|curves-|pair$|pair-)/.test(name);
