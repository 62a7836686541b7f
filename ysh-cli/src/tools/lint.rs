//! `ysh --lint`

use std::io;

use ysh_syntax::lint::{Analysis, Finding, Fix, Rule, Severity, apply_fixes_if};

use super::files::{Script, for_each_script, read_script};
use super::lines::Lines;
use super::output::{self, Format};
use super::{Flags, Status, complain, sarif};
use crate::console;

/// One fix can uncover another, as when a substitution that needs quotes holds a second one.
const MAX_FIX_ROUNDS: usize = 10;

/// How many findings of each kind have been reported.
#[derive(Default)]
struct Tally {
    errors: usize,
    warnings: usize,
    fixable: usize,
    unsafely_fixable: usize,
}

pub(super) fn run(flags: &Flags) -> io::Result<Status> {
    // When standard input is being fixed, standard output is for the script.
    let is_filter = flags.fix && flags.paths.iter().any(|path| path == "-");
    let print = if is_filter { console::err } else { console::out };
    let colour = if is_filter {
        console::has_colour(io::stderr())
    } else {
        console::has_colour(io::stdout())
    };
    let (mut results, mut tally) = (Vec::new(), Tally::default());

    let status = for_each_script(flags, |mut script| {
        let mut findings = findings_in(&script, &script.text, flags);
        let mut status = Status::Clean;
        if let Some((text, left)) = flags.fix.then(|| fixed(&script, &findings, flags)).flatten() {
            match if script.is_standard_input() { Ok(()) } else { script.replace(&text) } {
                Ok(()) => (script.text, findings) = (text, left),
                Err(error) => status = complain(&script.path, &error),
            }
        }
        if flags.fix && script.is_standard_input() {
            console::out(&script.text)?;
        }

        let (lines, mut text) = (Lines::new(&script.text), String::new());
        for finding in &findings {
            tally.add(finding);
            match flags.format {
                Format::Human => text += &output::human(&script, &lines, finding, colour),
                Format::Short => text += &output::short(&script, &lines, finding),
                Format::Json => text += &output::json(&script, &lines, finding),
                Format::Sarif => results.push(sarif::result(&script, &lines, finding)),
            }
        }
        print(text.as_bytes())?;
        Ok(status.max(if findings.is_empty() { Status::Clean } else { Status::Findings }))
    })?;

    match flags.format {
        Format::Human => print(tally.summary().as_bytes())?,
        Format::Sarif => print(sarif::document(&results).as_bytes())?,
        Format::Short | Format::Json => {}
    }
    Ok(status)
}

fn findings_in(script: &Script, text: &[u8], flags: &Flags) -> Vec<Finding> {
    Analysis::with_files(text, script.options, &script.path, &read_script)
        .findings_with(&flags.selection())
}

/// The script after its fixes, with the findings that are left.
fn fixed(script: &Script, findings: &[Finding], flags: &Flags) -> Option<(Vec<u8>, Vec<Finding>)> {
    let mut best: Option<(Vec<u8>, Vec<Finding>)> = None;
    let is_wanted = |fix: &Fix| fix.keeps_behaviour || flags.unsafe_fixes;
    for _ in 0..MAX_FIX_ROUNDS {
        let (text, findings) =
            best.as_ref().map_or((&script.text, findings), |(text, left)| (text, left));
        let Some(text) = apply_fixes_if(text, findings, is_wanted) else { break };
        let left = findings_in(script, &text, flags);
        if left.iter().any(|it| it.rule == Rule::Syntax && it.severity == Severity::Error) {
            break;
        }
        best = Some((text, left));
    }
    best
}

impl Tally {
    fn add(&mut self, finding: &Finding) {
        match finding.severity {
            Severity::Error => self.errors += 1,
            Severity::Warning => self.warnings += 1,
        }
        match &finding.fix {
            Some(fix) if fix.keeps_behaviour => self.fixable += 1,
            Some(_) => self.unsafely_fixable += 1,
            None => {}
        }
    }

    fn summary(&self) -> String {
        let counted = |count, noun| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
        let found =
            format!("{} and {}", counted(self.errors, "error"), counted(self.warnings, "warning"));
        let repairs = match (self.fixable, self.unsafely_fixable) {
            _ if self.errors + self.warnings == 0 => return String::new(),
            (0, 0) => String::new(),
            (safe, 0) => format!("--fix repairs {safe}, and "),
            (0, rest) => format!("--unsafe-fixes repairs {rest}, and "),
            (safe, rest) => format!("--fix repairs {safe}, --unsafe-fixes {rest} more, and "),
        };
        format!("{found}. {repairs}ysh --explain CODE says more.\n")
    }
}
