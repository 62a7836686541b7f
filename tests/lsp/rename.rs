//! Renames in whole programs, which are run before and after.
//!
//! A case in `rename/*.txt` is `#### title`, then `to NAME` or `to NAME refused: REASON`, then its
//! files, each after a line `--- name`. The first file is the program. `«x»` marks each place that
//! must be edited, and the rename is tried from every one.

use std::fs;

use super::editor::Editor;
use crate::support::{OSH, Sandbox, YSH, in_repository};

struct Case<'a> {
    new_name: &'a str,
    refusal: Option<&'a str>,
    files: Vec<(&'a str, &'a str)>,
}

fn unmarked(text: &str) -> String {
    text.replace(['«', '»'], "")
}

fn renamed(text: &str, name: &str) -> String {
    let parts = text.split(['«', '»']).enumerate();
    parts.map(|(index, part)| if index % 2 == 1 { name } else { part }).collect()
}

impl<'a> Case<'a> {
    fn read(text: &'a str) -> Self {
        let mut sections = text.split("--- ");
        let order = sections.next().unwrap().trim().strip_prefix("to ").unwrap();
        let (new_name, refusal) =
            order.split_once(" refused: ").map_or((order, None), |it| (it.0, Some(it.1)));
        Self { new_name, refusal, files: sections.map(|it| it.split_once('\n').unwrap()).collect() }
    }

    /// What the program prints, if it succeeds.
    fn run(&self, text_of: impl Fn(&str) -> String) -> Result<String, String> {
        let sandbox = Sandbox::new();
        for (name, text) in &self.files {
            sandbox.write(name, text_of(text));
        }
        let main = self.files[0].0;
        let outcome = sandbox.run(if main.ends_with(".ysh") { YSH } else { OSH }, &[main]);
        if outcome.status != 0 || !outcome.stderr.is_empty() || outcome.stdout.is_empty() {
            return Err(format!("status {}: {}", outcome.status, outcome.stderr));
        }
        Ok(outcome.stdout)
    }

    fn check(&self) -> Result<(), String> {
        let before = self.run(unmarked)?;
        if self.refusal.is_none() {
            let after = self.run(|text| renamed(text, self.new_name))?;
            if after != before {
                return Err(format!("it printed {before:?}, and then {after:?}"));
            }
        }
        let mut editor = Editor::new();
        for (name, text) in &self.files {
            editor.sandbox.write(name, unmarked(text));
        }
        assert!(self.files.iter().any(|(_, text)| text.contains('«')));
        for (name, text) in &self.files {
            for (at, _) in text.match_indices('«') {
                let with_cursor = unmarked(&format!("{}‸{}", &text[..at], &text[at..]));
                self.check_from(&mut editor, name, &with_cursor)
                    .map_err(|problem| format!("from byte {at} of {name}: {problem}"))?;
                editor.notify("textDocument/didClose", editor.about(name));
            }
        }
        Ok(())
    }

    fn check_from(&self, editor: &mut Editor, name: &str, text: &str) -> Result<(), String> {
        match (editor.rename(name, text, self.new_name), self.refusal) {
            (Err(error), Some(reason)) if error.message.contains(reason) => Ok(()),
            (Err(error), _) => Err(error.message),
            (Ok(_), Some(_)) => Err("it was not refused".to_owned()),
            (Ok(edit), None) => self.files.iter().try_for_each(|(name, text)| {
                let result = editor.applied(name, &edit);
                if result == renamed(text, self.new_name) { Ok(()) } else { Err(result) }
            }),
        }
    }
}

fn check_file(name: &str) {
    let text = fs::read_to_string(in_repository("tests/lsp/rename").join(name)).unwrap();
    let cases = text.split("#### ").skip(1).map(|case| case.split_once('\n').unwrap());
    let failures: Vec<_> = cases
        .filter_map(|(title, case)| Some(format!("{title}: {}", Case::read(case).check().err()?)))
        .collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn shell_variables() {
    check_file("variables.txt");
}

#[test]
fn shell_functions() {
    check_file("functions.txt");
}

#[test]
fn several_files() {
    check_file("files.txt");
}

#[test]
fn ysh() {
    check_file("ysh.txt");
}
