// Answers mulscope's requests, which harness.rs lists. Arguments: the copy of the user's file that
// is run, the file itself, and JSON that names the target.
"use strict";

const fs = require("fs");
const path = require("path");
const vm = require("vm");
const { createRequire } = require("module");
const { performance } = require("perf_hooks");

const MOST_EVENTS = 400000;
const [copy, original, targetText] = process.argv.slice(2);
const target = JSON.parse(targetText);

function patiently(transfer) {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if (error.code !== "EAGAIN") throw error;
    }
  }
}

function reply(text) {
  const bytes = Buffer.from(`\nmulscope ${text.replace(/\n/g, " ")}\n`);
  for (let done = 0; done < bytes.length; ) done += patiently(() => fs.writeSync(1, bytes, done));
}

let unread = Buffer.alloc(0);

function nextLine() {
  const chunks = [unread];
  while (!chunks[chunks.length - 1].includes(10)) {
    const chunk = Buffer.allocUnsafe(1 << 16);
    const length = patiently(() => fs.readSync(0, chunk));
    if (length === 0) process.exit(0);
    chunks.push(chunk.subarray(0, length));
  }
  const all = Buffer.concat(chunks);
  const end = all.indexOf(10);
  unread = all.subarray(end + 1);
  return all.toString("utf8", 0, end);
}

// Values

const isList = (value) => Array.isArray(value) || ArrayBuffer.isView(value);
const dataField = (object) => Object.keys(object).find((key) => isList(object[key]));

function cell(word, shape) {
  if (word.startsWith("'")) return word.slice(1);
  if (word === "True" || word === "False") return word === "True";
  const number = word.startsWith("-") ? -BigInt(word.slice(1)) : BigInt(word);
  return shape === "big" ? number : Number(number);
}

function argument(head, line) {
  const [rows, columns, ...words] = line.split(" ");
  const cells = words.map((word) => cell(word, head.shape));
  return { ...head, rows: Array.from({ length: +rows }, (_, row) => cells.slice(row * columns, (row + 1) * columns)) };
}

// A fresh value, since a function may pad or overwrite it.
function made({ shape, own, rows }) {
  const data = shape === "table" ? rows.map((row) => row.slice()) : shape === "list" ? rows[0].slice() : rows[0][0];
  if (!own) return data;
  const Class = found.classes[own.name];
  if (own.is_spread) return new Class(...data);
  const object = new Class(...own.arguments.map((value) => value ?? data));
  if (own.arguments.includes(null)) return object;
  const key = dataField(object);
  if (key === undefined) throw new TypeError(`a new ${own.name} has no array to put the numbers in`);
  object[key] = object[key].length > 0 && !isList(object[key][0]) ? data.flat() : data;
  return object;
}

function unwrapped(value, depth) {
  if (value === null || typeof value !== "object" || isList(value)) return value;
  if (depth === 0 && value.toString !== Object.prototype.toString) return value.toString();
  return value[dataField(value)] ?? value;
}

function word(value) {
  if (typeof value === "string") return `'${value.trim().replace(/\s+/g, "_")}`;
  if (typeof value !== "bigint") return String(value).replace(/\s+/g, "_") || "'";
  return value < 0n ? `-0x${(-value).toString(16)}` : `0x${value.toString(16)}`;
}

function written(result, depth, mostCells) {
  const value = unwrapped(result, depth);
  if (value === undefined || value === null) return "none";
  const rows = !isList(value) ? [[value]] : isList(value[0]) ? value : [value];
  if (!rows.every((row) => isList(row) && row.length === rows[0].length)) return "0 0 rows of unequal lengths";
  if (rows.length * rows[0].length > mostCells) return `0 0 ${rows.length * rows[0].length} numbers`;
  return `${rows.length} ${rows[0].length} ${Array.from(rows, (row) => Array.from(row, word).join(" ")).join(" ")}`;
}

// Tracing

// By function, in the order of their first calls, or null while nothing is traced.
let logs = null;
let radix = 10;

function lengthOf(operand) {
  const value = unwrapped(operand, 1);
  if (typeof value !== "number" && typeof value !== "bigint") return value?.length ?? 0;
  const digits = (value < 0 ? -value : value).toString(radix === 10 ? 10 : 2).length;
  return radix === 64 ? Math.ceil(digits / 64) : digits;
}

// What the rewritten code reads and calls.
const shared = {
  cutoff: 0,
  size: 0,
  enter(nth, size, operands) {
    if (!logs) return;
    if (!logs.has(nth)) logs.set(nth, { depth: 0, levels: [], calls: [] });
    const log = logs.get(nth);
    const length = Number.isFinite(size) ? Math.max(0, Math.ceil(size)) : Math.max(0, ...operands.map(lengthOf));
    const [count, largest] = log.levels[log.depth] ?? [0, 0];
    log.levels[log.depth] = [count + 1, Math.max(largest, length)];
    if (log.calls.length < MOST_EVENTS) log.calls.push([log.depth, length]);
    log.depth++;
  },
  leave(nth) {
    if (logs) logs.get(nth).depth--;
  },
};

// Running

let found;
let helper;
let taken = [];
// What the last call returned, and then its arguments.
let outputs = [];
let readingSeconds = 0;

function run(repeats) {
  let milliseconds = 0;
  for (let nth = 0; nth < repeats; nth++) {
    const values = taken.map(made);
    const [receiver, passed] = target.is_on_an_argument ? [values[0], values.slice(1)] : [helper, values];
    const start = performance.now();
    const result = found.product.apply(receiver, passed);
    milliseconds += performance.now() - start;
    outputs = [result, ...values];
  }
  return Math.max(0, milliseconds / 1000 - repeats * readingSeconds);
}

function trace(base) {
  radix = base === "word" ? 64 : base === "2" ? 2 : 10;
  logs = new Map();
  try {
    found.resetCounter();
    run(1);
    const told = ({ levels, calls }) => ({ levels, calls: calls.length < MOST_EVENTS ? calls : [] });
    return JSON.stringify({ logs: [...logs.values()].map(told), counter: found.counter() });
  } finally {
    logs = null;
  }
}

function answer(line) {
  const [request, ...words] = line.split(" ");
  if (request === "arguments") {
    [shared.cutoff, shared.size] = [+words[0], +words[4]];
    taken = JSON.parse(words.slice(6).join(" ")).map((head) => argument(head, nextLine()));
    const values = target.receiver.new?.map((value) => value ?? shared.cutoff);
    helper = target.receiver === "unneeded" ? found.owner : new found.owner(...(values ?? []));
    return "ready";
  }
  if (request === "run") return `seconds ${run(+words[0])}`;
  if (request === "value") return `value ${written(outputs[+words[0]], +words[1], +words[2])}`;
  return `${request} ${request === "trace" ? trace(words[0]) : null}`;
}

function blame(error) {
  const frame = String(error?.stack).split("\n").find((line) => /^\s+at /.test(line) && line.includes(original));
  const [, name, line] = frame?.match(/at (?:(?:new )?(\S+) \()?.*:(\d+):\d+/) ?? [];
  return String(error) + (line ? ` (in ${name ?? "a function"}, line ${line})` : "");
}

function load() {
  for (const key of Object.keys(console)) if (typeof console[key] === "function") console[key] = () => {};
  const module = { exports: {} };
  const scope = {
    module,
    exports: module.exports,
    require: createRequire(original),
    __filename: original,
    __dirname: path.dirname(original),
    __mulscope: shared,
  };
  const body = vm.compileFunction(fs.readFileSync(copy, "utf8"), Object.keys(scope), { filename: original });
  return body(...Object.values(scope));
}

try {
  found = load();
  const reading = () => -performance.now() + performance.now();
  readingSeconds = Math.min(...Array.from({ length: 20000 }, reading)) / 1000;
  reply("protocol 1");
} catch (error) {
  reply(`error loading it failed with ${blame(error)}`);
}
for (;;) {
  const line = nextLine();
  try {
    reply(answer(line));
  } catch (error) {
    reply(`error ${blame(error)}`);
  }
}
