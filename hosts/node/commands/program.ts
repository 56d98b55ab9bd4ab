// The commands and their flags. Each command's code is loaded only when it is used.

import { Command } from "commander";
import { DEMOS } from "../../../apps/demos/catalog.ts";
import manifest from "../../../package.json" with { type: "json" };
import { complain } from "../errors.ts";
import { runDesktop, runFile } from "./run.ts";
import { collect, decimal, list, mark, positive, size, whole } from "./values.ts";

function withMachineFlags(command: Command): Command {
  return command
    .option("--headless", "run with no live display, as fast as possible, and print the final screen")
    .option("--ticks <n>", "headless: stop after n ticks (100 are a second)", whole(0, 1e10))
    .option("--size <COLSxROWS>", "headless: the size of the screen (default: 80x25)", size)
    .option("--keys <script>", "headless: keys to type, such as '<F1>hi<Enter>'")
    .option("--inspect", "start paused, in the inspector")
    .option("--record <file>", "save the program and its inputs, for xinuwin replay")
    .option("--trace <file>", "write a trace for Perfetto")
    .option("--seed <n>", "the seed for random()", whole(0, 2 ** 32 - 1))
    .option("--ascii", "use no block or box characters");
}

/** A word such as `-5°C` is no flag. With a blank before it, it is not taken for one. */
function withMinusTexts(command: Command): Command {
  const parse = command.parseOptions.bind(command);
  const takesValue = (word = ""): boolean => command.options.some(({ long, required }) => required && long === word);
  command.parseOptions = (words) =>
    parse(words.map((word, nth) => (/^-[\d.,$€£ ]/.test(word) && !takesValue(words[nth - 1]) ? ` ${word}` : word)));
  return command;
}

export function makeProgram(): Command {
  const program = new Command("xinuwin")
    .description("A PC-Xinu machine for learning and teaching device drivers.")
    .version(manifest.version)
    .exitOverride()
    .configureOutput({
      outputError: (text) =>
        complain(
          text
            .replace(/^error: /, "")
            .trim()
            .replace(/\s*\n\s*/g, " "),
        ),
    });
  const demos = [...DEMOS].map(([name, { about }]) => `  ${name.padEnd(14)}${about}`).join("\n");
  program.addHelpText("after", `\nDemos:\n${demos}`);

  withMachineFlags(program.command("demo", { isDefault: true }))
    .description("open the desktop, with these demos or the usual ones (the default command)")
    .argument("[demos...]")
    .addHelpText("after", `\nDemos:\n${demos}`)
    .action(runDesktop);

  withMachineFlags(program.command("run"))
    .description("run the default export of a .ts or .js file as main")
    .argument("<file>")
    .option("--preempt", "let an interrupt come between any two accesses to shared memory")
    .option("--watch", "start again whenever the program is saved")
    .action(runFile);

  program
    .command("replay")
    .description("show a recorded run again; this runs the program that is in it")
    .argument("<recording>")
    .option("--headless", "print the final screen, and exit with the status of the recorded run")
    .option("--trust", "run code that is only in the recording, without asking")
    .option("--inspect", "start paused, in the inspector")
    .option("--trace <file>", "write a trace for Perfetto")
    .option("--ascii", "use no block or box characters")
    .action(async (file: string, flags) => (await import("./replay.ts")).replayFile(file, flags));

  program
    .command("explore")
    .description("search for a race: run a program again and again, with its interrupts at different times")
    .argument("<file>")
    .option("--preempt", "let an interrupt come between any two accesses to shared memory")
    .option("--seconds <s>", "how long to search (default: 5)", positive)
    .option("--schedules <n>", "how many schedules (timings of the interrupts) to try", whole(1, 1e12))
    .option("--bound <n>", "the most interrupts that one schedule may force", whole(0, 1000))
    .option("--steps <n>", "stop a run that has not ended after n steps", whole(1, 500_000))
    .option("--seed <n>", "the seed for the random schedules, and for random()", whole(0, 2 ** 32 - 1))
    .option("--keys <script>", "keys that may arrive at any call, in this order")
    .option("--record <file>", "save a failure, for xinuwin replay")
    .action(async (file: string, flags) => (await import("./explore.ts")).exploreFile(file, flags));

  const labs = (): Promise<typeof import("./lab.ts")> => import("./lab.ts");
  const lab = program.command("lab").description("list, start and grade the driver labs");
  lab
    .command("list", { isDefault: true })
    .description("list the labs")
    .argument("[none...]")
    .usage(" ")
    .action(async (words: string[]) => (await labs()).listLabs(words));
  lab
    .command("start")
    .description("write a lab's handout and starter file")
    .argument("<lab>", "its name or number, or the folder of a lab of your own")
    .option("--dir <dir>", "where to write them", ".")
    .action(async (name: string, { dir }) => (await labs()).startLab(name, dir));
  lab
    .command("check")
    .description("grade these labs, or all that have been started")
    .argument("[labs...]")
    .option("--dir <dir>", "the folder that has your work", ".")
    .option("--json <file>", "also write the results in Gradescope's format")
    .option("--class <dir>", "grade all the submissions in this folder")
    .option("--csv <file>", "the file for the class's grades (default: grades.csv)")
    .action(async (names: string[], flags) => (await import("./lab-check.ts")).checkLabs(names, flags));
  lab
    .command("hint")
    .description("give hints for the first check that fails")
    .argument("[labs...]")
    .option("--dir <dir>", "the folder that has your work", ".")
    .action(async (names: string[], { dir }) => (await import("./lab-check.ts")).hintFor(names, dir));
  lab
    .command("copy")
    .description("copy a lab, to add checks of your own")
    .argument("<lab>", "its name or number")
    .argument("[dir]", "where to make its folder", ".")
    .action(async (name: string, dir: string) => (await labs()).copyLab(name, dir));

  program
    .command("new")
    .description("write a small program and a driver to start from")
    .argument("<dir>")
    .action(async (dir: string) => (await import("./new.ts")).writeProject(dir));

  program
    .command("web")
    .description("serve the machine as a web page, to this computer only; or write that page as one file")
    .option("--out <file>", "write the page, which works from the disk or from any web site")
    .option("--port <n>", "the port to serve on (default: 8086)", whole(0, 65_535))
    .action(async (flags) => (await import("./web.ts")).runWeb(flags));

  withMinusTexts(program.command("bbl"))
    .description("show each line of the input, or a text, in letters that the back row can read")
    .argument("[text...]")
    .option("--field <n>", "show column n (from 1, or by name); several, as in 2,3, get a window each", list)
    .option("--label <text>", "a caption; with several fields, one for each", collect)
    .option("--unit <text>", "a unit to show after the number; with several fields, one for each", collect)
    .option("--decimals <n>", "round numbers to n places", whole(0, 20))
    .option("--decimal-mark <mark>", "comma or point: how to read a number such as 1,250", mark)
    .option("--color <attributes>", "colours, such as +yel/blu; with several fields, one for each", collect)
    .option("--alarm-above <x>", "turn red above x", decimal)
    .option("--alarm-below <x>", "turn red below x", decimal)
    .option("--plot", "add a running graph, with minimum and maximum")
    .option("--font <file>", "a PSF font, gzipped or not, or a ROM dump")
    .option("--raw", "pass the bytes straight to the BBL driver, including its commands")
    .option("--fifo <path>", "make a named pipe, and read what programs write to it")
    .option("--serial <path>", "read a serial port")
    .option("--baud <n>", "the port's baud rate (default: 9600)", whole(50, 12_000_000))
    .option("--line <settings>", "the port's baud rate and framing, such as 9600,7E1 or just 7E1")
    .option("--dump", "print the final screen (the default if the output is not a terminal)")
    .option("--size <COLSxROWS>", "the size of the printed screen (default: 80x25)", size)
    .option("--ascii", "use no block or box characters")
    .action(async (words: string[], flags) => (await import("./bbl.ts")).runLecture(words, flags));

  program
    .command("vt100")
    .description("run a program, or watch a port or a file, on a VT100 at the end of a serial line")
    .usage("[options] [-- COMMAND...] | --dump [FILE]")
    .argument("[command...]")
    .option("--dump", "feed a file, or standard input, to the VT100 and print its final screen")
    .option("--file <path>", "the far end of the line is a file")
    .option("--serial <path>", "the far end is a real port")
    .option(
      "--line <settings>",
      "baud rate and framing, such as 98N1 or 9600,8N1 (default: 115200,8N1; for a port, 98N1)",
    )
    .option("--no-xonxoff", "turn XON/XOFF flow control off")
    .option("--answerback <text>", "what the terminal sends when it is asked with ENQ")
    .option("--addlf", "make a line feed also return the cursor to the left edge, as a plain text file needs")
    .option("--size <COLSxROWS>", "the size of the VT100's screen (default: 80x24)", size)
    .option("--ascii", "use no block or box characters")
    .action(async (words: string[], flags) => (await import("./vt100.ts")).runVt100(words, flags));

  return program;
}
