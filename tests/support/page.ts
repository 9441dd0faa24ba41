import type { Browser, Locator, Page } from "playwright-core";
import { expect, vi } from "vitest";

export function poll(check: () => unknown): Promise<unknown> {
  return vi.waitFor(check, { timeout: 90_000, interval: 100 });
}

/** The page of the inspector or of the playground, used as a visitor would. */
export class Visit {
  readonly page: Page;
  /** What the page threw or logged as an error. */
  readonly faults: string[] = [];

  private constructor(page: Page) {
    this.page = page;
    page.on("pageerror", (error) => this.faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && this.faults.push(message.text()));
  }

  /** Each visit has storage of its own. */
  static async open(browser: Browser, address: string): Promise<Visit> {
    const visit = new Visit(await browser.newPage({ viewport: { width: 1600, height: 1200 } }));
    await visit.page.goto(address);
    await visit.reads("#status", "compiled");
    return visit;
  }

  text = (selector: string): Promise<string> => this.page.locator(selector).innerText();
  texts = (selector: string): Promise<string[]> => this.page.locator(selector).allInnerTexts();

  reads = (selector: string, wanted: string | RegExp): Promise<unknown> =>
    poll(async () => expect(await this.text(selector)).toMatch(wanted));

  line = (side: string, content: string): Locator =>
    this.page.locator(`#${side} .cm-line`, { hasText: content }).first();

  /** Replaces the Zig on show. */
  paste = async (source: string): Promise<void> => {
    await this.page.locator("#zig .cm-content").focus();
    await this.page.keyboard.press("Control+A");
    await this.page.keyboard.insertText(source);
  };

  type = async (source: string, status = "compiled"): Promise<void> => {
    await this.paste(source);
    await this.reads("#status", status);
  };

  /** Gives the status and the output. */
  press = async (button: "run" | "test"): Promise<[string, string]> => {
    await this.page.click(`#${button}`);
    await this.reads("#run-status", /exit status|failed/);
    return [await this.text("#run-status"), await this.text("#output")];
  };
}
