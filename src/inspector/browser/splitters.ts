/** The dividers between the panes, which move with the pointer or the arrow keys. */
import { byId } from "./elements.js";

const KEY_STEP = 0.03;
const SMALLEST_SHARE = 0.08;
const KEY_DIRECTIONS: Record<string, number> = {
  ArrowLeft: -1,
  ArrowUp: -1,
  ArrowRight: 1,
  ArrowDown: 1,
};

/** The style sheet gives the pane before the divider `--share` of their parent. */
function makeMovable(divider: HTMLElement): void {
  const parent = divider.parentElement!;
  const share = (): number => Number(getComputedStyle(parent).getPropertyValue("--share"));
  const move = (wanted: number): void => {
    const next = Math.min(Math.max(wanted, SMALLEST_SHARE), 1 - SMALLEST_SHARE);
    parent.style.setProperty("--share", String(next));
    divider.ariaValueNow = String(Math.round(next * 100));
  };
  divider.ariaValueNow = String(Math.round(share() * 100));
  divider.addEventListener("pointerdown", (event) => {
    event.preventDefault();
    divider.setPointerCapture(event.pointerId);
  });
  divider.addEventListener("pointermove", ({ pointerId, clientX, clientY }) => {
    if (!divider.hasPointerCapture(pointerId)) return;
    const { left, top, width, height } = parent.getBoundingClientRect();
    const isStacked = getComputedStyle(parent).flexDirection === "column";
    move(isStacked ? (clientY - top) / height : (clientX - left) / width);
  });
  divider.addEventListener("keydown", (event) => {
    const direction = KEY_DIRECTIONS[event.key];
    if (direction === undefined) return;
    event.preventDefault();
    move(share() + direction * KEY_STEP);
  });
}

export function enableSplitters(): void {
  for (const id of ["split-lists", "split-editors", "split-results"]) makeMovable(byId(id));
}
