/** The worker in which the page compiles and runs. */
import type { Reply, Request } from "../messages.js";
import { analyse } from "./analyse.js";
import { Files } from "./files.js";
import { run } from "./run.js";

function send(reply: Reply): void {
  postMessage(reply);
}

async function carryOut(request: Request): Promise<Reply> {
  const { action, root, mode, project } = request;
  const files = new Files(request);
  const options = { ...project.settings, host: files.host, file: root, mode };
  if (action === "analyse") return { kind: "analysis", analysis: await analyse(options, files) };
  return { kind: "exit", status: run(action, options, send) };
}

addEventListener("message", ({ data }: MessageEvent<Request>) => {
  carryOut(data).then(send, (thrown: unknown) =>
    send({ kind: "fault", message: thrown instanceof Error ? thrown.message : String(thrown) }),
  );
});
