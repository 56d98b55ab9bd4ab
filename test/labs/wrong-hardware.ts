// Each mistake is the check that must catch it, what that must say, and some edits to the reference solution.

const LET_IN = "yield* x.restore(yield* x.enable());";

export const MISTAKES = {
  polled: {
    "forgets the divisor's high byte": [/^1/, '"300 8N1"', ["divisor >> 8", "0"]],
    "rounds the divisor": [/^1/, "at 1000 baud", ["115_200 / Number(baud)", "Math.round($&)"]],
    "leaves the chip's interrupts on": [/^1/, "IER should be 0", ["yield* outb(port + IER, 0);", ""]],
    "sleeps while it waits to send": [
      /^2/,
      "microseconds",
      ["yield* restore(yield* enable());", "yield* x.sleept(1);"],
    ],
    "sleeps while it waits for a byte": [
      /^3/,
      "byte number",
      ["yield* restore(yield* enable());", "yield* x.sleept(1);"],
    ],
    "polls with interrupts disabled": [/^4/, "an interrupt waited", ["yield* restore(yield* enable());", ""]],
    "lets interrupts in before RBR": [
      /^5.*readers/,
      "the one byte",
      ["yield* until(state, HAS_DATA);", `$& ${LET_IN}`],
    ],
    "lets interrupts in before THR": [/^5.*writers/, "a byte is lost", ["yield* until(state, EMPTY);", `$& ${LET_IN}`]],
    "changes speed when only THR is empty": [
      /^6/,
      "still being sent",
      ["until(state, ALL_SENT)", "until(state, EMPTY)"],
    ],
    "lets interrupts in while DLAB is set": [
      /^6/,
      "?",
      ["yield* outb(port + LCR, DLAB | EIGHT_BITS);", `$& ${LET_IN}`],
    ],
    "notes errors only in getc": [
      /^7/,
      "with putc",
      ["if (status & DAMAGED)", "if (bit === HAS_DATA && status & DAMAGED)"],
    ],
    "takes an overrun for damage": [/^7/, "after an overrun", ["0x1c", "0x1e"]],
  },
  uart: {
    "writes the whole mask": [/^1/, "unmasked lines", ["(yield* inb(mask))", "0xfb"]],
    "sends no EOI to the slave": [/^2/, "EOI", ["if (uart.irq >= 8) yield* outb(SLAVE, EOI);", ""]],
    "polls in getc": [/^2/, "poll or sleep", ["yield* wait(uart.filled);", "while (!uart.unread) yield* x.sleept(1);"]],
    "has a small ring": [/^3/, "made their writer wait", ["screate(RING_SIZE,", "screate(32,"]],
    "does not wait for room": [/^3/, "full ring", ["yield* wait(uart.room);", ""]],
    "polls for room": [/^3/, "that sleep", ["yield* wait(uart.room);", "while (!uart.tx.room) yield* x.sleept(1);"]],
    "serves one cause only": [/^4.*two/, "pending", ["transmit(uart) : receive(uart);", "$& break;"]],
    "serves each cause once": [
      /^4.*while/,
      "pending",
      ["0x87", "0x07"],
      [
        /for \(;;\) \{[^}]*\}/,
        "yield* receive(uart); if (((yield* inb(uart.port + IIR)) & CAUSE) === IS_EMPTY) yield* transmit(uart);",
      ],
    ],
    "has no FIFOs": [/^5/, "overrun", ["0x87", "0"]],
    "triggers at 14": [/^5/, "overrun", ["0x87", "0xc7"]],
    "spins in the handler": [
      /^6/,
      "free share",
      ["yield* outb(uart.port + DATA, uart.tx.shift());", "$& while (!((yield* inb(uart.port + LSR)) & 0x40));"],
    ],
    "gives the semaphore's count": [/^7.*own/, "[-2,3]", ["? uart.unread :", "? x.scount(uart.filled) :"]],
    "leaves the count unguarded": [/^7.*wherever/, "than was read", ["uart.unread--;", "yield* x.enable(); $&"]],
    "leaves the count unguarded, and triggers at 1": [
      /^7.*wherever/,
      "than was read",
      ["0x87", "0x07"],
      ["uart.unread--;", "yield* x.enable(); $&"],
    ],
    "drops OUT2 with RTS": [/^8/, "OUT2 is clear", ["MCR, DTR | OUT2", "MCR, DTR"]],
    "raises RTS too soon": [/^8/, "17 left", ["[32, 16]", "[32, 31]"]],
  },
  disk: {
    "lets callers at the spares": [
      /^1/,
      "sector 2044",
      ["sector >= drive.sectors - SPARES", "sector >= drive.sectors"],
    ],
    "forgets the sector's third byte": [
      /^1/,
      "sector 69995",
      ["(sector >> (8 * byte))", "((sector & 0xffff) >> (8 * byte))"],
    ],
    "leaks semaphores": [/^2/, "semaphores", ["yield* sdelete(request.done);", ""]],
    "sleeps until it is done": [
      /^2/,
      "poll or sleep",
      ["yield* wait(request.done);", "while (!request.result) yield* x.sleept(1);"],
    ],
    "does not count the request in progress": [/^3/, "[3,1]", [" + (drive.current ? 1 : 0)", ""]],
    "takes the last of equals": [/^4.*order/, "a read that came", ["distances.indexOf", "distances.lastIndexOf"]],
    "looks at the disk before it queues": [
      /^4.*lost/,
      "deadlock",
      ["drive.waiting.push(request);", `const isIdle = !drive.current; ${LET_IN} $&`],
      ["if (!drive.current) yield*", "if (isIdle) yield*"],
    ],
    "serves first come": [/^5/, "tracks moved", ["(sector - arm - 1 + sectors) % sectors", "0"]],
    "serves the nearest": [
      /^6/,
      "done before one of",
      ["(sector - arm - 1 + sectors) % sectors", "Math.abs(sector - arm)"],
    ],
    "stays at the arm's own sector": [/^6/, "done before one of", ["arm - 1", "arm"]],
    "tries twice": [/^7/, "fails twice", ["[4, 3]", "[4, 2]"]],
    "tries four times": [/^7/, "fails three times", ["< TRIES", "<= TRIES"]],
    "gives a spare one try": [/^8/, "three spares are bad", ["request.failures = 0;", ""]],
    "looks for the spare when it queues": [
      /^8/,
      "waited behind it",
      [/request.place = drive.moved.*/, ""],
      ["place: sector,", "place: drive.moved.get(sector) ?? sector,"],
    ],
    "shares its spares among disks": [
      /^8/,
      "another disk",
      ["moved: new Map()", "moved"],
      ["const driver", "const moved = new Map();\n$&"],
    ],
  },
  adc: {
    "never gives a buffer back": [/^1/, "had not ended", ["descriptor[FLAGS] = OWN;", ""]],
    "interrupts for four samples": [/^2/, "number of interrupts", ["[8, 8]", "[16, 4]"]],
    "has long buffers": [/^2/, "waited", ["[8, 8]", "[4, 32]"]],
    "has room for just 32": [/^3/, "no room for", ["[8, 8]", "[4, 8]"]],
    "takes one descriptor for each interrupt": [/^3/, "deadlock", ["while (adc.returned", "if (adc.returned"]],
    "forgets that MISSED clears": [/^4/, "LOST", ["adc.lost +=", "adc.lost ="]],
    "turns interrupts off at STOP": [
      /^5/,
      "both readers",
      ["return yield* outb(adc.port + CONTROL, INTERRUPTS)", "return yield* outb(adc.port + CONTROL, 0)"],
    ],
    "trusts ROOM": [/^5/, "?", ["adc.offset === descriptor[FILLED]", "adc.offset === BATCH"]],
    "gives a buffer back before its last read": [
      /^6/,
      "uses its buffers at once",
      [/const sample = (.*);([\s\S]*?)return sample/, "$2return $1"],
    ],
    "clears DONE last": [/^7/, "can be read", [/(yield\* outb\(adc.port \+ STATUS, DONE\);)\s+(.*)/, "$2 $1"]],
    "takes its sample with interrupts enabled": [
      /^8/,
      "two readers",
      ["yield* wait(adc.samples);", "$& yield* x.enable();"],
    ],
    "rounds the mean": [/^9/, "\\f255", ["Math.floor", "Math.round"]],
    "writes twice": [/^9/, "the writes", ["write(big, `\\f", 'write(big, "\\f"); yield* write(big, `']],
  },
};
