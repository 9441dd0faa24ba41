/** Results as Markdown tables. */
export function printRow(...cells: (string | number)[]): void {
  console.log(
    `| ${cells.map((cell) => (typeof cell === "number" ? cell.toFixed(2) : cell)).join(" | ")} |`,
  );
}

export function printHeading(title: string, ...columns: string[]): void {
  console.log(`\n${title}\n`);
  printRow("Program", ...columns);
  printRow("---", ...columns.map(() => "--:"));
}
