// The worker in which TypeScript checks the editor's files. It answers each question in turn.

import { type Answers, answers } from "./answers.ts";
import { setFiles } from "./service.ts";

interface Question {
  files: [name: string, text: string][];
  question: keyof Answers;
  args: unknown[];
}

self.onmessage = ({ data: { files, question, args } }: MessageEvent<Question>) => {
  let answer: unknown;
  try {
    setFiles(files);
    answer = Reflect.apply(answers[question], undefined, args);
  } catch {
    // No answer means that nothing is known. The next question must still get its own.
  }
  postMessage(answer);
};
