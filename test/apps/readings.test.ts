import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Fields } from "../../tools/readings/fields.ts";
import { Readings } from "../../tools/readings/readings.ts";
import { SEED } from "../helpers/effort.ts";

function read(input, options = {}, cuts = []) {
  const readings = new Readings({ fields: [], ...options });
  const bytes = Buffer.from(input);
  for (const [index, start] of [0, ...cuts].entries()) readings.push(bytes.subarray(start, cuts[index]));
  readings.end();
  const { updates: _, ...snapshot } = readings.snapshot();
  for (const reading of snapshot.readings) delete reading.source;
  return snapshot;
}

const everyByte = (input) => Array.from({ length: Buffer.from(input).length }, (_, index) => index);
const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");
const TABLE = "time,T °C\n1,20.25\n2,-21.5\n";

describe("input as it really comes gives what clean input gives, however it is cut", () => {
  const options = { fields: [1, 2], plot: true };
  const clean = read(TABLE, options);

  test("clean", () => {
    expect(clean.readings[1]).toMatchObject({
      name: "T °C",
      text: "-21.5",
      value: -21.5,
      min: -21.5,
      max: 20.25,
      isOld: false,
    });
  });

  test.each([
    ["CRLF", TABLE.replaceAll("\n", "\r\n")],
    ["CR", TABLE.replaceAll("\n", "\r")],
    ["form feeds", TABLE.replaceAll("\n", "\f")],
    ["no last line end", TABLE.trim()],
    ["blank lines and padding", "\n \n\ttime , T °C \n\n 1 , 20.25\t\n,\n  2,  -21.5\u00a0\n,,\n \n"],
    ["a BOM", `\ufeff${TABLE}`],
    ["UTF-16", utf16(TABLE)],
    ["big-endian UTF-16", utf16(TABLE).swap16()],
    ["Latin-1", Buffer.from(TABLE, "latin1")],
    [
      "colour codes",
      "\x1b[1mtime,T °C\x1b(B\x1b[m\n\x1b]0;title\x071,\x1b[31m20.25\n\x1b[2K2,\x1b[38;5;1m-21.5\x1b[0m\n",
    ],
    ["full-width digits", TABLE.replace("-21.5", "－２１．５")],
    ["quoted fields", '"time","T °C"\n"1","20.25"\n"2", "-21.5"\n'],
    ["quoted decimal commas", 'time,T °C\n1,"20,25"\n2,"-21,5"\n'],
    ["semicolons and decimal commas", "time;T °C\n1;20,25\n2;-21,5\n"],
    ["Excel's sep line", "sep=;\ntime;T °C\n1;20,25\n2;-21,5\n"],
    ["tabs and decimal commas", "time\tT °C\n1\t20,25\n2\t-21,5\n"],
    ["spaces", 'time  "T °C"\n 1   20.25\n 2  -21.5\n'],
    ["a separator at the end", "time,T °C,\n1,20.25,\n2,-21.5,\n"],
    ["a row of units", "time,T °C\ns,°C\n1,20.25\n2,-21.5\n"],
    ["a title", `Cooling curve\n${TABLE}`],
    ["a title with numbers and a comma", `Run 12, 2026-12-21\nExperiment 3\n\n${TABLE}`],
    ["a title from a spreadsheet", `Cooling curve,\n,\n${TABLE}`],
    ["a comma title over semicolons", "Run 5, 2026\ntime;T °C\n1;20,25\n2;-21,5\n"],
    ["a serial line's first noise", Buffer.concat([Buffer.of(0, 0), Buffer.from(TABLE)])],
  ])("%s", (_, input) => {
    expect(read(input, options)).toEqual(clean);
    expect(read(input, options, everyByte(input))).toEqual(clean);
  });
});

test.each([
  ["Windows-1252", Buffer.from([0x96, 0x35, 0x20, 0x80]), [], ["–5 €"]],
  ["a whole line", "first\n  a, b; c \n", [], ["a, b; c"]],
  ["a quoted line", '"21.5"\n', [], ["21.5"]],
  ["a separator inside quotes", '"a,""b""",7\n', [1, 2], ['a,"b"', "7"]],
  ["semicolons without a header", "1,5;2,5\n", [1, 2], ["1.5", "2.5"]],
  ["grouped thousands", 'a;b\n1.234,5;"1,234.5"\n', [1, 2], ["1234.5", "1234.5"]],
  ["a time stamp", "2026-12-21 10:00:01,7.5\n", [2], ["7.5"]],
  ["the Arduino plotter's form", "t:20.5,h:40\n", [2], ["40"]],
  ["fields that are words", "door,OPEN\ndoor,SHUT\n", [2], ["SHUT"]],
  ["a field by name", "a,Temp\n1,2\n", ["temp"], ["2"]],
])("%s", (_, input, fields, wanted) => {
  expect(read(input, { fields }).readings.map(({ text }) => text)).toEqual(wanted);
});

test.each(["1,2\n3\n", "1,2\n3,\n", "1,2\nsensor lost now\n", "1;2\n3,5\n", `1,2\n${"3\n".repeat(50_000)}`])(
  "a line without the field leaves the last reading up, as old (%#)",
  (input) => {
    expect(read(input, { fields: [2] }).readings[0]).toMatchObject({ text: "2", isOld: true });
  },
);

test("a line over 64 KB is skipped, with a notice", () => {
  const [longest, tooLong] = [65_536, 65_537].map((length) => "x".repeat(length));
  expect(read(`a\n${longest}\n`)).toMatchObject({ readings: [{ text: longest }], notice: undefined });
  expect(read(`1\n${tooLong}\n`)).toMatchObject({ readings: [{ text: "1" }], notice: "skipped a line over 64 KB" });
  expect(read(`${tooLong.repeat(5)}\n2`).readings[0].text).toBe("2");
});

test.each([
  ["plain numbers", (text) => text],
  ["decimal commas", (text) => text.replace(",", ";").replace(".", ",")],
  ["exponents", (text) => text.replace(/-?[\d.]{2,}$/, (digits) => Number(digits).toExponential())],
])("skimming gives what reading each line with care gives, for %s", (_, rewrite) => {
  const value = fc.integer({ min: -99_999, max: 99_999 }).map((n) => n / 100);
  const line = fc.oneof(
    { weight: 400, arbitrary: value.map((n) => `1,${n}`) },
    { weight: 1, arbitrary: fc.constantFrom("1", "", "1,x", "1,9e3", "1,9.9E37", "t,v") },
  );
  fc.assert(
    fc.property(fc.array(line, { maxLength: 2500, size: "max" }), (plain) => {
      const lines = ["1,2", ...plain].map(rewrite);
      const options = { fields: [2], plot: true };
      const careful = new Fields(options);
      for (const each of lines.filter(Boolean)) careful.read(each);
      const { source: _, ...wanted } = careful.readings("")[0];
      expect(read(lines.join("\n"), options, [4, 5000]).readings[0]).toEqual(wanted);
    }),
    { seed: 4, numRuns: 8 },
  );
});

const BOOT =
  "ets Jun  8 2016 00:22:57\nrst:0x1 (POWERON_RESET),boot:0x13\nload:0x3fff0018,len:4\nload:0x3fff001c,len:1044\nload:0x40078000,len:8896\nentry 0x400806ac\n";

const PYTHON = 'MicroPython v1.22.1 on 2024-01-05; Pico with RP2040\nType "help()" for more information.\n>>> \n';
const reply = (ms) => `64 bytes from 10.0.0.1: icmp_seq=1 ttl=64 time=${ms} ms\n`;
const PING_END = "--- 10.0.0.1 ping statistics ---\n2 packets transmitted, 2 received, 0% packet loss, time 1001ms\n";
const OLD = { isOld: true };
const NEW = { isOld: false };

// The text that is shown, the least value and the greatest; and then whatever else matters.
test.each([
  ["a sign set apart", "+   12.50 g\n-   18.25 g\n", [], "-18.25 g", -18.25, 12.5],
  ["the same, by either column", "+   12.50 g\n-   18.25 g\n", [2], "-18.25 g", -18.25, 12.5],
  [
    "the same, after a balance's marks",
    "N     +   12.50 g\nN     -   18.25  \nN     -   18.20 g\n",
    [2],
    "-18.20 g",
    -18.25,
    12.5,
  ],
  ["the same, padded with zeros", "ST,+00012.34  g\nUS,-00005.60  g\n", [2], "-5.60 g", -5.6, 12.34],
  ["a sign behind", "3.5\n4.5-\n", [], "-4.5", -4.5, 3.5],
  [
    "a dash that may be no sign",
    "Temp - 21.5\n",
    [],
    "Temp - 21.5",
    21.5,
    21.5,
    { doubt: "the dash is not read as a sign" },
  ],
  ["noise before the data", `${BOOT}100\t21.5\n200\t21.7\n`, [1], "200", 100, 200],
  ["noise, and the whole line", `${BOOT}21.5\n21.7\n`, [], "21.7", 21.5, 21.7],
  ["noise that has the field", `${BOOT}100,21.5\n${BOOT}200,21.7\n`, [2], "21.7", 21.5, 21.7],
  ["a restart with the columns changed", `t,temp\n1,20\n2,21\n${BOOT}temp,t\n22,1\n`, ["TEMP"], "22", 20, 22],
  ["a restart with another separator", `1,20\n2,21\n${BOOT}1;22\n2;23\n`, [2], "23", 22, 23],
  ["a restart without the field", "t,temp\n1,20\n2,21\nt,hum\n1,55\n", ["temp"], "21", 20, 21, { isOld: true }],
  [
    "a message",
    "ms temp\n100 21.5\nRetry 3 of 5\n",
    ["temp"],
    "21.5",
    21.5,
    21.5,
    { isOld: true, message: "Retry 3 of 5" },
  ],
  ["many such messages", `21.5\n${"Retry 3\n".repeat(20)}`, [], "21.5", 21.5, 21.5, { isOld: true }],
  ["a count among the readings", "21.5\n21.6\n3 sensors found\n21.7\n", [], "21.7", 21.5, 21.7, { isOld: false }],
  ["a row that is cut short", "1,21.5,7\n2,21.6,7\n3,2\n", [2], "21.6", 21.5, 21.6, { isOld: true }],
  ["one bad cell", "1,5,20\n2,ERR,21\n", [3], "21", 20, 21],
  ["thousands, by nearness", "998\n1,002\n", [], "1002", 998, 1002, { doubt: undefined }],
  ["thousands, by a later line", "1,002\n1,100\n998\n", [], "998", 998, 1100],
  ["thousands, by another column", 't,lux\n0.5,"1,300"\n', ["lux"], "1300", 1300, 1300],
  ["thousands with points", "t;p\n1;998,5\n2;1.002\n", ["p"], "1002", 998.5, 1002],
  ["thousands with a space", "t;p\n1;20,5\n2;1 234,5\n", ["p"], "1234.5", 20.5, 1234.5],
  [
    "a comma without evidence",
    "1,250\n",
    [],
    "1.250",
    1.25,
    1.25,
    { doubt: "1,250 is read as 1.250; see --decimal-mark" },
  ],
  ["decimal commas under one name", "temp\n21,5\n21,7\n", ["temp"], "21.7", 21.5, 21.7],
  ["whole numbers under two", "t,temp\n1,21\n2,22\n", ["temp"], "22", 21, 22],
  ["a change of range", "P1: 1.050 V DC\nP1: 990.0 mV DC\n", [], "P1: 990.0 mV DC", 0.99, 1.05, { value: 0.99 }],
  [
    "a change of unit",
    "10 g\n11 g\n0.4 oz\n",
    [],
    "0.4 oz",
    10,
    11,
    { value: undefined, doubt: "oz cannot be compared with g" },
  ],
  ["an overload", "+1.25E+00\n-9.9E+37\n", [], "+1.25E+00", 1.25, 1.25, { isOld: true, message: "overload" }],
  ["no value", "temp,hum\nnan,nan\n21.5,40\nnan,41\n", ["temp"], "21.5", 21.5, 21.5, { isOld: true, message: "nan" }],
  ["names in the line", "temp:21.5,hum:40\ntemp:22.5,hum:41\n", ["Temp"], "22.5", 21.5, 22.5, { name: "temp" }],
  [
    "names of several words",
    "Humidity: 40.00%  Temperature: 21.50°C 70.70°F  Heat index: 21.1°C\n",
    ["heat index"],
    "21.1°C",
    21.1,
    21.1,
  ],
  ["names with digits", "PM2.5 = 12 | PM10 = 20\n", ["pm2.5"], "12", 12, 12],
  ["one name a line", ">temp:21.5\n>hum:40\n>temp:21.7\n>hum:41\n", ["temp"], "21.7", 21.5, 21.7, { isOld: false }],
  ["numbered names", "Sensor 1: 20\nSensor 2: 90\nSensor 1: 21\nSensor 2: 91\n", ["sensor 1"], "21", 20, 21],
  ["a name with a complaint", "temp: 21.5\ntemp: read error 5\n", ["temp"], "21.5", 21.5, 21.5, { isOld: true }],
  ["ping", "64 bytes from a.b (10.0.0.1): icmp_seq=1 ttl=57 time=12.3 ms\n", ["time"], "12.3 ms", 12.3, 12.3],
  ["JSON", '{"t": 1, "in": {"temp": 21.5}, "out": {"temp": 5}}\n', ["out.temp"], "5", 5, 5],
  [
    "a name that is there twice",
    '{"in": {"temp": 21.5}, "out": {"temp": 5}}\n',
    ["temp"],
    undefined,
    Infinity,
    -Infinity,
  ],
  ["Python's dict", "{'t': 1, 'temp': -2.5}\n", ["temp"], "-2.5", -2.5, -2.5],
  ["a tuple of one", "(512,)\n(530,)\n", [], "530", 512, 530],
  ["a list", "[1, 2.5, 3]\n", [3], "3", 3, 3],
  ["Python's bytes", "b'21.5\\r\\n'\n", [], "21.5", 21.5, 21.5],
  ["a time stamp", "10:00:01.123 -> 21.5\n10:00:02.123 -> 21.7\n", [], "10:00:02.123 -> 21.7", 21.5, 21.7],
  ["a digit in the name", "CO2 412 ppm\nCO2 1250 ppm\n", [], "CO2 1250 ppm", 412, 1250],
  [
    "a row of units",
    "Kettle test\nTime\tTemperature\nseconds\tdegrees C\n0.00\t21.5\n",
    ["temperature"],
    "21.5",
    21.5,
    21.5,
  ],
  ["a unit in the header", "Time (s),Temp (°C)\n0,21.5\n", ["temp"], "21.5", 21.5, 21.5],
  ["a line break in quotes", 'time,place,temp\n1,"Lab\nnorth",20.5\n2,Lab,21.75\n', ["temp"], "21.75", 20.5, 21.75],
  ["an overload of nines", "ST,+00012.34  g\nOL,+9999999E+19\n", [2], "12.34 g", 12.34, 12.34, { isOld: true }],
  ["thousands with a space, after a label", "p: 987,5 hPa\np: 1 012,5 hPa\n", ["p"], "1012.5 hPa", 987.5, 1012.5],
  ["the same, after smaller numbers", "980 rpm\n1 250 rpm\n", [], "1250 rpm", 980, 1250],
  ["the same, with no evidence", "1 250 rpm\n", [1], "1", 1, 1, { doubt: "1 250 rpm is read as two columns" }],
  ["a unit in a column of its own", "1.05,V\n990,mV\n", [1], "990 mV", 0.99, 1.05],
  ["a unit in JSON", '{"v":1.05,"unit":"V"}\n{"v":990,"unit":"mV"}\n', ["v"], "990 mV", 0.99, 1.05],
  ["a bare prefix", "R: 980\nR: 1.5k\n", ["r"], "1.5k", 980, 1500],
  [
    "names in turns, and no field",
    "Temp: 21 C\nHeap: 900\nTemp: 22 C\nHeap: 800\n",
    [],
    "Temp: 22 C",
    21,
    22,
    { isOld: true },
  ],
  ["a total under dates", "date,temp\n2024-01-05,21.5\nTotal,99\n", ["temp"], "21.5", 21.5, 21.5, { isOld: true }],
  ["a name at the end of a log's line", "INFO - temp: 21.5\n", ["temp"], "21.5", 21.5, 21.5],
  ["a tab after a label", "temp:\t21.5\thum:\t40\n", ["hum"], "40", 40, 40],
  ["a spreadsheet's title", "Report,,\ndate,site,temp\n2024-01-05,Lab A,18.5\n", ["temp"], "18.5", 18.5, 18.5],
  ["numbers in a long name", "Temperature for the device 1 (index 0) is: 21.5\n", ["temperature"], "21.5", 21.5, 21.5],
  ["a banner with a semicolon", `${PYTHON}(21.5, 40)\n(21.7, 41)\n`, [1], "21.7", 21.5, 21.7],
  ["the same, just above the data", "Ready; go\n21.5,40\n21.7,41\n", [2], "41", 40, 41],
  ["the same, above whole numbers", "Ready; go\n21,40\n22,41\n", [2], "41", 40, 41],
  ["a banner with a comma", "Hello, world\n100 21.5\n200 21.7\n", [2], "21.7", 21.5, 21.7],
  ["a banner with a bar", "Logger | ready\n100 21.5\n200 21.7\n", [2], "21.7", 21.5, 21.7],
  ["ping's last lines", reply(0.4) + reply(12.7) + PING_END, ["time"], "12.7 ms", 0.4, 12.7, OLD],
  ["the same, after one reply", reply(0.4) + PING_END, ["time"], "0.4 ms", 0.4, 0.4, OLD],
  ["the name in warnings", `temp=21\n${"WARNING: temp=85 ignored\n".repeat(20)}`, ["temp"], "21", 21, 21, OLD],
  ["the name in JSON's text", '{"temp":21}\n{"error":"temp 85 out of range"}\n', ["temp"], "21", 21, 21, OLD],
  ["the name in a setting", "temp=21\ntemp=22\nSetpoint: temp=85\ntemp=23\n", ["temp"], "23", 21, 23, NEW],
  ["the same, before the data", "Config: temp=85\ntemp=21\ntemp=22\n", ["temp"], "22", 21, 22, NEW],
  ["two sensors with one name", "Accel X: 1, Z: 9.8\nGyro X: 0, Z: -2\n".repeat(200), ["z"], "9.8", 9.8, 9.8, OLD],
  ["a log's level that changes", "[info] temp=21\n[info] temp=22\n[warn] temp=85\n", ["temp"], "85", 21, 85, NEW],
  ["a state that changes", "IDLE: temp=21\nIDLE: temp=22\nHEATING: temp=85\n", ["temp"], "22", 21, 22, OLD],
  [
    "a tag in capitals",
    "[DATA] temp=21\n[DATA] temp=22\n[CONFIG] temp=85\n[DATA] temp=23\n",
    ["temp"],
    "23",
    21,
    23,
    NEW,
  ],
  [
    "a level as a letter",
    "I (10) app: temp=21\nI (20) app: temp=22\nW (30) app: temp=85\n",
    ["temp"],
    "85",
    21,
    85,
    NEW,
  ],
  [
    "names that may follow their numbers",
    "21 temp 40 hum\n",
    ["temp"],
    "40",
    40,
    40,
    { doubt: "temp may name the number before it" },
  ],
  ["a state that may be a name", "IDLE temp=21\nIDLE temp=22\nHEATING temp=85\n", ["temp"], "22", 21, 22, OLD],
  [
    "the same, for good",
    "IDLE temp=21\nIDLE temp=22\nHEAT temp=85\nHEAT temp=60\nHEAT temp=70\n",
    ["temp"],
    "70",
    21,
    85,
    NEW,
  ],
  ["a cry before the name", "temp=48\ntemp=49\nHigh! temp=52\n", ["temp"], "49", 48, 49, OLD],
  ["a word before the name", "temp=48\ntemp=49\nALARM temp=52\n", ["temp"], "49", 48, 49, OLD],
  ["the same, for good", `temp=48\ntemp=49\n${"ALARM temp=52\n".repeat(300)}`, ["temp"], "52", 48, 52, NEW],
  ["the same, and back", `temp=48\ntemp=49\n${"ALARM temp=52\n".repeat(3)}temp=47\n`, ["temp"], "47", 47, 52, NEW],
  ["warnings that are readings", `temp=48\ntemp=49\n${"WARNING temp=52\n".repeat(3)}`, ["temp"], "52", 48, 52, NEW],
  ["a longer name before the data", "Set temp: 80\nSet temp: 80\nTemp: 21\n", ["temp"], "21", 21, 21, NEW],
  [
    "the date command",
    "Sat Feb 28 23:59:59 CET 2026 temp=3\nSun Mar  1 00:00:00 CET 2026 temp=-1\n",
    ["temp"],
    "-1",
    -1,
    3,
    { ...NEW, name: "temp" },
  ],
  ["ids that change", "[7f3a9c] temp=21\n[c0ffee] temp=22\n[ab12de] temp=23\n", ["temp"], "23", 21, 23, NEW],
  [
    "a count before the name",
    "Reading 1: temp=21\nReading 2: temp=22\nReading 3: temp=23\n",
    ["temp"],
    "23",
    21,
    23,
    NEW,
  ],
  ["numbered sensors", "Sensor 1: temp=21\nSensor 2: temp=55\n".repeat(200), ["temp"], "21", 21, 21, OLD],
  ["two topics", 'home/lab {"temp":21}\nhome/freezer {"temp":-18}\n'.repeat(2), ["temp"], "21", 21, 21, OLD],
  ["two longer names", "CPU temp: 40\nGPU temp: 55\n".repeat(2), ["temp"], "40", 40, 40, OLD],
  ["the same, by the whole name", "CPU temp: 40\nGPU temp: 55\n".repeat(2), ["cpu temp"], "40", 40, 40, NEW],
  [
    "a sensor that falls silent",
    "Temp: 21\nRoof temp: 5\n".repeat(5) + "Roof temp: 5\n".repeat(200),
    ["temp"],
    "21",
    21,
    21,
    OLD,
  ],
  ["a comment", "rpm=1200\nrpm=1210\n# rpm=3000\n", ["rpm"], "1210", 1200, 1210, OLD],
  ["a unit after a comma in the header", '"#","Temp, °C"\n1,21.5\n', ["temp"], "21.5", 21.5, 21.5],
  ["a level in capitals", "INFO temp=21\nINFO temp=22\nWARN temp=85\n", ["temp"], "85", 21, 85, NEW],
  ["a longer name in turns", "Temp: 21\nCritical temp: 90\n".repeat(2), ["temp"], "21", 21, 21, NEW],
  ["a warning behind the reading", "temp=21\ntemp=22\ntemp=85 WARNING: hot\n", ["temp"], "85", 21, 85, NEW],
  ["a month that changes", "Jan 31 pi: temp=21\nJan 31 pi: temp=22\nFeb 1 pi: temp=23\n", ["temp"], "23", 21, 23, NEW],
  ["a name that is there only at times", "temp=21\ntemp=22\nhum=40 temp=23\n", ["temp"], "23", 21, 23, NEW],
  ["JSON in another order", '{"temp":21}\n{"temp":22}\n{"id":"a","temp":23}\n', ["temp"], "23", 21, 23, NEW],
  [
    "lines that change for good",
    "temp=21\ntemp=22\nlab: temp=5\nlab: temp=6\nlab: temp=7\n",
    ["temp"],
    "7",
    5,
    22,
    NEW,
  ],
  [
    "a balance's overload",
    "ST,GS,+0012.34kg\nOL,GS,+9999.99kg\n",
    [3],
    "12.34kg",
    12.34,
    12.34,
    { message: "overload" },
  ],
  ["an overload in another channel", "1.5,2.5\nOL,2.6\n", [2], "2.6", 2.5, 2.6, NEW],
  ["a stray quote", '1,20\n2,21\n"oops\n3,22\n', [2], "22", 20, 22],
])("%s", (_, input, fields, text, min, max, rest = {}) => {
  expect(read(input, { fields, plot: true }).readings[0]).toMatchObject({ min, max, ...rest, ...(text && { text }) });
});

test("a message with the field's name is no reading while its line is unfinished, and a new writer starts afresh", () => {
  const readings = new Readings({ fields: ["temp"] });
  readings.push(Buffer.from("temp=21\ntemp=22\nSetpoint: temp=85"));
  expect(readings.snapshot(true).readings[0].value).toBe(22);
  readings.end();
  readings.push(Buffer.from("lab: temp=23\n"));
  expect(readings.snapshot().readings[0]).toMatchObject({ value: 23, max: 23, min: 21, isOld: false });
});

test("the flag settles a comma, and a port's first line is no reading but may be a header", () => {
  expect(read("1,250\n", { decimalMark: "." }).readings[0]).toMatchObject({ value: 1250, doubt: undefined });
  expect(read("7.5\n1237.5\n", { startsMidLine: true }).readings[0].min).toBe(1237.5);
  expect(read("ms,volts\n1,5\n", { startsMidLine: true, fields: ["volts"] }).readings[0].value).toBe(5);
});

test("known values, written in any format and with noise, come back", () => {
  const comma = (text) => text.replace(".", ",");
  // Each gives the header, the line for a time and a value, and the field.
  const FORMATS = [
    ["", (_, v) => v, undefined],
    ["", (_, v) => `${comma(v)} °C`, undefined],
    ["", (_, v) => `${v.startsWith("-") ? "-" : "+"}${v.replace("-", "").padStart(10)} g`, undefined],
    ["", (_, v) => `(${v},)`, undefined],
    ["", (t, v) => `${t}\t${v}`, 2],
    ["", (t, v) => `[${t}, ${v}]`, 2],
    ["", (t, v) => `${t} ${v} V`, 2],
    ["ms,Temp", (t, v) => `${t},${v},`, "temp"],
    ["ms;Temp\ns;°C", (t, v) => `${t};${comma(v)}`, "temp"],
    ["ms,Temp", (t, v) => `${t},"${comma(v)}"`, "temp"],
    ["Temp  ms", (t, v) => `${v.padStart(9)} ${t}`, "temp"],
    ["", (t, v) => `t=${t} temp=${v}`, "temp"],
    ["", (t, v) => `>temp:${v}\n>t2:${t}`, "temp"],
    ["", (t, v) => `{"t": ${t}, "temp": ${v}}`, "temp"],
  ];
  const noise = fc.constantFrom(
    "",
    "",
    "",
    "",
    "Retry 3 of 5",
    "sensor lost",
    "WiFi connected in 3 s",
    "E (312) i2c: timeout",
    "entry 0x400806ac",
    "WARNING: temp 85 ignored",
  );
  const banner = fc.constantFrom("", BOOT, PYTHON, "Ready; go\n", "Hello there, big world\n");
  const rows = fc.array(fc.tuple(fc.integer({ min: -500_000, max: 500_000 }), noise), { minLength: 1, maxLength: 30 });
  fc.assert(
    fc.property(
      fc.constantFrom(...FORMATS),
      rows,
      banner,
      fc.constantFrom("\n", "\r\n"),
      ([header, write, field], all, start, end) => {
        const values = all.map(([n]) => n / 100);
        const lines = all.flatMap(([n, message], time) => [write(100 * time, (n / 100).toFixed(2)), message]);
        const input = `${start}${[header, ...lines].join("\n")}\n`.replaceAll("\n", end);
        const [reading] = read(input, { fields: field ? [field] : [], plot: true }).readings;
        expect(reading, input).toMatchObject({ history: values, value: values.at(-1), isOld: all.at(-1)[1] !== "" });
      },
    ),
    { seed: SEED, numRuns: 400 },
  );
});

test.each([
  ["1.005", 2, "1.01"],
  ["-0.04", 1, "0.0"],
  ["2.5e3", 0, "2500"],
  ["21,56 °C", 1, "21.6 °C"],
  ["CO2: 412.46 ppm", 0, "CO2: 412 ppm"],
  ["12:30", 1, "12:30"],
  ["1.2.3", 1, "1.2.3"],
])("%s to %d places is %s", (text, decimals, wanted) => {
  expect(read(text, { decimals }).readings[0].text).toBe(wanted);
});

describe.each(["#DIV/0!", "#¡DIV/0!", "#ДЕЛ/0!", "#VALUE!", "#NAME?", "#N/A"])(
  "a spreadsheet's %s is no reading",
  (error) => {
    test.each([",", ";", "\t", " "])("between %j, in any row", (separator) => {
      for (const place of [0, 1, 3]) {
        const rows = ["20.5", "21.5", "22.5"].toSpliced(place, 0, error).map((cell, n) => [n + 1, cell]);
        const text = [["time", "temp"], ...rows].map((row) => row.join(separator)).join("\n");
        const [reading] = read(text, { fields: ["temp"], plot: true }).readings;
        expect(reading).toMatchObject({ history: [20.5, 21.5, 22.5], min: 20.5, isOld: place === 3 });
      }
    });
  },
);
