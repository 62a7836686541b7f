//! The `eval` builtin's way to run a string, which remembers the code of a repeated string.

use std::hash::BuildHasher;
use std::rc::Rc;

use ysh_syntax::{CommandReader, ParseOptions, TextLines};
use ysh_value::{Map, Str};

use crate::base::error::{Reach, Result};
use crate::base::options::Opt;
use crate::base::shortcuts::Shortcut;
use crate::base::source::Origin;
use crate::code::Code;
use crate::eval::Interp;
use crate::eval::vm::CallKind;

const MOST_CACHED: usize = 2048;
const LONGEST_CACHED: usize = 512;

#[derive(Default)]
pub(super) struct Cache {
    code: Map<(Conditions, Rc<Code>)>,
    /// The hashes of recent texts. Keeping the code of one that never comes again slows the rest.
    seen: Option<foldhash::HashSet<u64>>,
}

impl Cache {
    /// Keeps `code` if `text` has been offered before.
    fn offer(&mut self, text: &Str, conditions: Conditions, code: &Rc<Code>) {
        let seen = self.seen.get_or_insert_default();
        if seen.len() >= 2 * MOST_CACHED {
            seen.clear();
        }
        if !seen.insert(seen.hasher().hash_one(text.as_bytes())) {
            if self.code.len() >= MOST_CACHED {
                self.code.clear();
            }
            self.code.insert(text.clone(), (conditions, code.clone()));
        }
    }
}

/// Everything but the text that parsing and lowering depend on.
#[derive(PartialEq)]
struct Conditions {
    options: ParseOptions,
    encodes_escapes: bool,
    sees_locals: bool,
    scopes_loops: bool,
    /// The `eval` command. The cached code keeps its source alive, so the address is not reused.
    site: (usize, u32),
}

impl Interp {
    pub(crate) fn evaluate(&mut self, text: &Str) -> Result<i32> {
        let site = self.exec.command;
        let result = self.in_call(CallKind::Eval, &"eval".into(), |it| it.run_remembered(text));
        self.exec.command = site;
        self.contain(result.map(|()| self.status))
    }

    /// An error in evaluated or sourced code ends that code, and fails the command that ran it.
    /// The errors that `errexit` and `nounset` exist to stop a script for go further.
    pub(crate) fn contain(&mut self, result: Result<i32>) -> Result<i32> {
        let stops = self.options.has(Opt::ErrExit) && self.exec.condition_depth == 0
            || self.options.has(Opt::NoUnset)
            || self.language().is_bash();
        result.map_err(|unwind| {
            unwind.edit(|error| {
                error.has_left_eval = true;
                let ends_script = matches!(error.reach, Reach::Script | Reach::Mistake);
                if error.reach == Reach::Syntax || ends_script && !stops {
                    error.reach = Reach::Command;
                }
            })
        })
    }

    fn run_remembered(&mut self, text: &Str) -> Result<()> {
        let is_plain = self.shortcuts.has(Shortcut::EvalCache)
            && text.len() <= LONGEST_CACHED
            && !text.contains(&b'\n')
            && !self.options.has(Opt::Verbose)
            && self.aliases.is_empty();
        if !is_plain {
            return self.run_text(self.eval_origin(), text);
        }
        let conditions = Conditions {
            options: self.language().parse_options(),
            encodes_escapes: self.encodes_escapes(),
            sees_locals: self.frame.sees_locals(),
            scopes_loops: self.options.has(Opt::ForLoopFrames),
            site: (Rc::as_ptr(self.source()).addr(), self.span.start),
        };
        if let Some((known, code)) = self.exec.evaluated.code.get(text)
            && *known == conditions
        {
            return self.run_line(&code.clone());
        }
        let parse = self.next_command(
            &mut CommandReader::new(1),
            &mut TextLines::new(&text[..]),
            conditions.options,
        );
        let code = parse.map(|parse| self.lower_parse(&self.eval_origin(), &parse)).transpose()?;
        let Some(code) = code.flatten() else {
            self.status = 0;
            return Ok(());
        };
        self.exec.evaluated.offer(text, conditions, &code);
        self.run_line(&code)
    }

    fn eval_origin(&self) -> Origin {
        self.evaluated("eval arg")
    }
}
