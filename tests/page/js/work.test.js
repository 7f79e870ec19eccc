// The reader's work is never lost. version1.json is what readers have stored: never edit it.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import {
  codeInLink,
  exported,
  importInto,
  linkTo,
  notebookWith,
} from "../../../pedagogy_lib/course/page/js/exchange.js";
import { verdictOn, Work } from "../../../pedagogy_lib/course/page/js/work.js";

const VERSION_1 = readFileSync(new URL("version1.json", import.meta.url), "utf8");

class Store extends Map {
  room = Infinity;
  get length() {
    return this.size;
  }
  key = (i) => [...this.keys()][i];
  getItem = (name) => this.get(name) ?? null;
  setItem(name, text) {
    if (text.length > this.room) throw new DOMException("", "QuotaExceededError");
    this.set(name, text);
  }
}

const workIn = (store = new Store()) => new Work(() => store);
const sources = (work, key = "k") => work.versions(key).map(({ source }) => source);

test("what version 1 stored opens whole", () => {
  const { entries } = JSON.parse(VERSION_1);
  const pairs = Object.entries(entries);
  const store = new Store(
    pairs.map(([k, e]) => [`monte-carlo-in-motion:1:${k}`, JSON.stringify(e)]),
  );
  assert.deepEqual(workIn(store).entries(), entries);
});

test("what version 1 exported is imported whole, and marked as from a file", () => {
  const work = workIn();
  assert.equal(importInto(work, VERSION_1), 2);
  assert.deepEqual(sources(work, "exercise:mh.accept"), ["answer = 2", "answer = 1"]);
  assert.deepEqual(sources(work, "cell:chapters/scratch:0a1b2c3d"), [null, 'print("μ")']);
  assert.ok(work.versions("exercise:mh.accept").every(({ foreign }) => foreign));
  assert.equal(verdictOn(work.versions("exercise:mh.accept")[0]).status, "passed");
});

test("a file cannot claim that its code has been read", () => {
  const work = workIn();
  importInto(work, VERSION_1.replaceAll('"foreign": true', '"foreign": false'));
  assert.ok(work.versions("exercise:mh.accept").every(({ foreign }) => foreign));
});

test("importing one's own export changes nothing, and another's keeps one's own", () => {
  const [mine, theirs] = [workIn(), workIn()];
  mine.type("k", "p", "mine", null);
  importInto(mine, exported(mine));
  assert.deepEqual(mine.versions("k"), [{ source: "mine" }]);
  theirs.type("k", "p", "theirs", null);
  importInto(mine, exported(theirs));
  assert.deepEqual(sources(mine), ["theirs", "mine"]);
});

for (const [text, words] of [
  ["", /not a whole file/],
  [VERSION_1.slice(0, 200), /not a whole file/],
  ['{"nbformat": 4}', /a notebook/],
  [VERSION_1.replace('"version": 1', '"version": 2'), /later edition/],
  [VERSION_1.replace('{ "source": null }', '{ "source": 7 }'), /damaged/],
  [VERSION_1.replace('"passed"', '"<b>"'), /damaged/],
]) {
  test(`nothing is taken from a file that is ${words}`, () => {
    const work = workIn();
    assert.throws(() => importInto(work, text), words);
    assert.deepEqual(work.entries(), {});
  });
}

test("Undo goes through every version that Reset put aside", () => {
  const work = workIn();
  for (const source of ["one", "two"]) {
    work.type("k", "p", source, null);
    work.replace("k", "p", [{ source: null }]);
  }
  work.type("k", "p", "three", null);
  const seen = [1, 2, 3].map(() => (work.undo("k", "p"), sources(work)[0]));
  assert.deepEqual(seen, ["two", "one", "three"]);
});

test("two tabs that type into one cell both keep their code", () => {
  const store = new Store();
  workIn(store).type("k", "p", "first tab", null);
  workIn(store).type("k", "p", "second tab", null);
  assert.deepEqual(sources(workIn(store)), ["second tab", "first tab"]);
});

test("editing sets a verdict aside, and typing the same code brings it back", () => {
  const work = workIn();
  work.type("k", "p", "right", null);
  work.amend("k", "p", { verdict: { status: "passed", what: "", hint: "", source: "right" } });
  work.type("k", "p", "wrong", "right");
  assert.equal(verdictOn(work.versions("k")[0]), undefined);
  work.type("k", "p", "right", "wrong");
  assert.equal(verdictOn(work.versions("k")[0]).status, "passed");
});

test("work that does not fit is reported, exported, and stored once there is room", () => {
  const store = Object.assign(new Store(), { room: 0 });
  const work = workIn(store);
  work.type("k", "p", "precious", null);
  assert.equal(work.trouble, "full");
  assert.match(exported(work), /precious/);
  store.room = Infinity;
  work.type("other", "p", "more", null);
  assert.equal(work.trouble, "");
  assert.deepEqual(sources(workIn(store)), ["precious"]);
});

test("a damaged entry is kept as text", () => {
  const work = workIn(new Store([["monte-carlo-in-motion:1:k", '{"source": "prec']]));
  work.type("k", "p", "new", null);
  assert.deepEqual(sources(work), ["new", '{"source": "prec']);
});

test("a second copy of the store gives only what is newer", () => {
  const work = workIn();
  const entry = (time, source) => ({ k: { page: "p", time, versions: [{ source }] } });
  for (const each of [entry(2, "new"), entry(1, "old")]) work.adopt(each);
  assert.deepEqual(sources(work), ["new"]);
});

test("a notebook gets the reader's code, and loses the book's output for it", () => {
  const cell = () => ({ source: "1", outputs: [1], metadata: { tags: ["nbval-check-output"] } });
  const work = workIn();
  work.type("k", "p", "a\nb", null);
  const about = [0, 1].map((index) => ({ key: index ? "k" : "other", index }));
  const { cells } = JSON.parse(
    notebookWith(JSON.stringify({ cells: [cell(), cell()] }), about, work),
  );
  const changed = {
    source: ["a\n", "b"],
    outputs: [],
    execution_count: null,
    metadata: { tags: [] },
  };
  assert.deepEqual(cells, [cell(), changed]);
});

test("a link holds any code, after the #", () => {
  const source = 'x = "μ & #1 + 50%"\n\tprint(x)';
  const link = linkTo("file:///book/page.html?a=1#old", "cell:a/b:c", source);
  assert.equal(link.split("#")[0], "file:///book/page.html?a=1");
  assert.deepEqual(codeInLink(link), { key: "cell:a/b:c", source });
  assert.equal(codeInLink("file:///book/page.html#exercises"), null);
});
