// A name as one word of a command.
export const quote = (name) => (/^[\p{L}\p{N}]\S*$/u.test(name) ? name : `"${name.replace(/["\\]/g, "\\$&")}"`);
