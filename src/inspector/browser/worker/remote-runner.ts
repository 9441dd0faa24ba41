/** Asks the server to run the project's script and steps. */
import { type BuildAnswer, BuildFailure, type BuildRunner } from "../../../project/build-runner.js";

/** `get` fetches a route of the server. */
export function remoteRunner(get: (route: string) => Uint8Array | null): BuildRunner {
  const ask = (query: string): BuildAnswer => {
    const answer = JSON.parse(new TextDecoder().decode(get(`build?${query}`)!)) as BuildAnswer;
    if (answer.failure) throw new BuildFailure(answer.failure.message, answer.failure.details);
    return answer;
  };
  return {
    configure: (_host, { mode }) => ask(`mode=${mode}`).configuration!,
    rootFileOf: (_host, { mode }, module) => ask(`mode=${mode}&module=${module}`).file!,
    unpack: () => null,
  };
}
