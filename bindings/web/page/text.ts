export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

export function dimensionsOf({ width, height }: { width: number; height: number }): string {
  return `${width} × ${height}`;
}

export function withExtension(name: string, extension: string): string {
  return name.replace(/(?<=.)\.[^.]*$/, "") + extension;
}
