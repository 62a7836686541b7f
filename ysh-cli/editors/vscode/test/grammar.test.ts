// Checks the grammar with the tokenizer that VS Code uses.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import * as oniguruma from 'vscode-oniguruma';
import { type IGrammar, INITIAL, parseRawGrammar, Registry } from 'vscode-textmate';

const EXTENSION = join(__dirname, '..');
const REPOSITORY = join(EXTENSION, '../../..');

/** The innermost scope that each colour of `colours.txt` stands for. */
const SCOPES: Record<string, RegExp> = {
  builtin: /^support\.function/,
  comment: /^comment/,
  constant: /^constant\.(language|numeric)/,
  escape: /^constant\.character/,
  function: /^entity\.name\.(function|command)/,
  keyword: /^(keyword\.(control|other|operator\.word)|storage)/,
  operator: /^keyword\.operator/,
  parameter: /^variable\.parameter/,
  plain: /^(source|meta|variable\.other\.(readwrite|property))/,
  regexp: /\.regexp/,
  string: /^string\.(quoted|unquoted\.heredoc)/,
  type: /^support\.type/,
  variable: /^variable\.other\.expansion/,
};

async function loadGrammar(): Promise<IGrammar> {
  await oniguruma.loadWASM(readFileSync(require.resolve('vscode-oniguruma/release/onig.wasm')));
  const path = join(EXTENSION, 'syntaxes/ysh.tmLanguage.json');
  const registry = new Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: async () => parseRawGrammar(readFileSync(path, 'utf8'), path),
  });
  return (await registry.loadGrammar('source.ysh'))!;
}

const grammar = loadGrammar();

/** The innermost scope of each character, line ends included. The text must close all that it opens. */
async function scopesOf(text: string): Promise<string[]> {
  let stack = INITIAL;
  const scopes: string[] = [];
  for (const line of text.split('\n')) {
    const { tokens, ruleStack } = (await grammar).tokenizeLine(line, stack);
    for (let column = 0; column <= line.length; column++) {
      scopes.push(tokens.find((token) => column < token.endIndex)?.scopes.at(-1) ?? '');
    }
    stack = ruleStack;
  }
  assert.equal(stack.depth, 1, 'something is left open');
  return scopes;
}

const samples = readFileSync(join(EXTENSION, '../tests/colours.txt'), 'utf8').trim().split('\n\n');
for (const sample of samples) {
  test(sample.split('\n')[0], async () => {
    const unmarked = (text: string): string => text.replace(/«\w+:|»/g, '');
    const scopes = await scopesOf(unmarked(sample));
    for (const mark of sample.matchAll(/«(\w+):([^»]*)»/g)) {
      const start = unmarked(sample.slice(0, mark.index)).length;
      for (const scope of scopes.slice(start, start + mark[2].length)) {
        assert.match(scope, SCOPES[mark[1]], `${mark[0]} is ${scope}`);
      }
    }
  });
}

const scripts = execFileSync('git', ['ls-files', '*.ysh', ':!*invalid*'], { cwd: REPOSITORY, encoding: 'utf8' });
for (const script of scripts.trim().split('\n')) {
  test(`${script} ends at the top level`, async () => {
    await scopesOf(readFileSync(join(REPOSITORY, script), 'utf8'));
  });
}
