//! Makes inputs from a grammar and from the project's own tests, then mutates them.

use std::fs;

use anyhow::Result;
use fastrand::Rng;
use ysh_runtime::catalogue::{self, Kind};
use ysh_syntax::lint::Rule;

use super::Target;
use crate::grammar::Grammar;
use crate::project;

const MAX_BYTES: usize = 64 << 10;

pub(super) struct Inputs {
    pub target: Target,
    seed: u64,
    grammar: Grammar,
    corpus: Vec<Vec<u8>>,
}

impl Inputs {
    pub fn new(target: Target, seed: u64) -> Result<Self> {
        let mut grammar = Grammar::new(include_str!("grammar.txt"));
        for entry in catalogue::entries() {
            let (rule, form) = match entry.kind() {
                Kind::Builtin => ("builtin", entry.name()),
                Kind::Func => ("func", entry.name()),
                Kind::Method => ("method", entry.name().trim_start_matches(char::is_alphabetic)),
                Kind::Option => ("option", entry.name()),
                _ => ("special", entry.name()),
            };
            grammar.add(rule, form.into());
        }
        let corpus = if target.takes_scripts() { scripts()? } else { Vec::new() };
        Ok(Self { target, seed, grammar, corpus })
    }

    pub fn nth(&self, number: u64) -> Vec<u8> {
        let rng = &mut Rng::with_seed(self.seed.wrapping_mul(0x9e37_79b9_7f4a_7c15) ^ number);
        let mut input = self.fresh(rng);
        for _ in 0..[0, 0, 1, 1, 2, 3, 8][rng.usize(..7)] {
            self.mutate(&mut input, rng);
            input.truncate(MAX_BYTES);
        }
        input
    }

    fn fresh(&self, rng: &mut Rng) -> Vec<u8> {
        match rng.choice(&self.corpus) {
            Some(script) if rng.u8(..3) == 0 => script.clone(),
            _ => self.grammar.derive(self.target.start_rule(), rng),
        }
    }

    fn mutate(&self, input: &mut Vec<u8>, rng: &mut Rng) {
        let start = rng.usize(..=input.len());
        let longest = if rng.bool() { 4 } else { 40 };
        let piece = start..input.len().min(start + rng.usize(1..=longest));
        let (range, new) = match rng.u8(..20) {
            0..4 => (piece, Vec::new()),
            4..6 => (start..input.len().min(start + 1), vec![rng.u8(..)]),
            6..10 => (start..start, self.grammar.derive("mark", rng)),
            10..13 => (word_around(input, start), self.grammar.derive("number", rng)),
            13..17 => {
                let other = self.fresh(rng);
                let from = rng.usize(..=other.len());
                (piece, other[from..other.len().min(from + rng.usize(..80))].to_vec())
            }
            17 => (start..input.len(), Vec::new()),
            18 => (start..start, input[piece].repeat(rng.usize(1..4))),
            // Deep nesting and long chains, to find recursion and quadratic time.
            _ => (start..start, input[piece].repeat([20, 20, 130, 300, 5000][rng.usize(..5)])),
        };
        input.splice(range, new);
    }
}

fn word_around(input: &[u8], at: usize) -> std::ops::Range<usize> {
    let before = input[..at].iter().rev().take_while(|byte| byte.is_ascii_alphanumeric()).count();
    at - before..at + input[at..].iter().take_while(|byte| byte.is_ascii_alphanumeric()).count()
}

/// The scripts of the end-to-end cases, and the examples of the catalogue and the lint rules.
fn scripts() -> Result<Vec<Vec<u8>>> {
    let mut scripts: Vec<Vec<u8>> =
        catalogue::entries().map(|entry| entry.example().into()).collect();
    let blocks =
        Rule::ALL.iter().flat_map(|rule| rule.explanation().split("```").skip(1).step_by(2));
    scripts.extend(blocks.filter_map(|block| Some(block.split_once('\n')?.1.into())));
    let mut files = Vec::new();
    for dialect in fs::read_dir(project::root().join("tests/cases"))? {
        files.extend(fs::read_dir(dialect?.path())?.flatten().map(|file| file.path()));
    }
    files.sort();
    for file in files {
        let text = format!("\n{}", String::from_utf8_lossy(&fs::read(file)?));
        let cases = text.split("\n=== ").skip(1).filter_map(|case| case.split_once('\n'));
        scripts
            .extend(cases.filter_map(|(_, case)| {
                Some(format!("{}\n", case.split("\n--- ").next()?).into())
            }));
    }
    scripts.retain(|script| !script.is_empty());
    Ok(scripts)
}

/// Reverses `escape_ascii`.
#[cfg(test)]
pub(super) fn unescape(text: &str) -> Vec<u8> {
    let (mut bytes, mut rest) = (Vec::new(), text.as_bytes());
    while let Some(&first) = rest.first() {
        let (byte, length) = match (first, rest.get(1)) {
            (b'\\', Some(b'x')) => {
                (u8::from_str_radix(str::from_utf8(&rest[2..4]).unwrap(), 16).unwrap(), 4)
            }
            (b'\\', Some(b'n')) => (b'\n', 2),
            (b'\\', Some(b'r')) => (b'\r', 2),
            (b'\\', Some(b't')) => (b'\t', 2),
            (b'\\', Some(&other)) => (other, 2),
            _ => (first, 1),
        };
        bytes.push(byte);
        rest = &rest[length..];
    }
    bytes
}
