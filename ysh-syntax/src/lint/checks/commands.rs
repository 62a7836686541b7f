//! Misuse of particular commands.

use super::{Checker, counted};
use crate::ast::{Argument, Parameter, VarOp, WordPart};
use crate::lint::model::{Call, CallArg, ScopeId, Value, after_sigil, is_identifier};
use crate::lint::{Edit, Rule, Trust};
use crate::{SyntaxKind as K, TextRange};

/// The builtins that YSH turns off, with the option that does it and what to write instead.
const REPLACED: &[(&str, &str, &str)] = &[
    ("export", "no_exported", "write setglobal ENV.NAME = value"),
    ("alias", "no_osh_builtins", "define a proc"),
    ("unalias", "no_osh_builtins", "define a proc"),
    ("declare", "no_osh_builtins", "write var name = value"),
    ("typeset", "no_osh_builtins", "write var name = value"),
    ("local", "no_osh_builtins", "write var name = value"),
    ("readonly", "no_osh_builtins", "write const name = value"),
];

impl Checker<'_> {
    /// `x = 1`, `x= 1` and `$x=1`.
    pub(super) fn bad_assignment(&mut self, call: &Call) -> Option<()> {
        let word = call.node.name()?;
        let mut parts = word.parts();
        if let (Some(WordPart::SimpleVar(var)), Some(WordPart::Literal(next))) =
            (parts.next(), parts.next())
            && next.value(self.source).starts_with(b"=")
            && is_identifier(var.name())
        {
            self.warn(
                Rule::BadAssignment,
                var.range(),
                "with a $, this runs a command instead of assigning",
            )
            .help(format!("write {}=…", var.name()))
            .replace_with(var.name(), Trust::Guess);
        } else if is_identifier(call.standard_name())
            && matches!(&*self.text(call.args.first()?.range()), "=" | "+=")
        {
            let takes_text = self.builtins.has_command(&call.name)
                || matches!(&*call.name, "tr" | "grep" | "sed" | "expr" | "bc");
            let operator = call.args.first().filter(|_| !takes_text)?;
            let end = call.args.get(1)?.range().start();
            let edit = Edit::replace(TextRange::new(call.name_range.end(), end), operator.str());
            self.warn(
                Rule::BadAssignment,
                operator.range(),
                format!("with spaces, this runs the command '{}'", call.name),
            )
            .help(format!("write {}{}value", call.name, operator.str()))
            .fix("Remove the spaces", vec![edit], Trust::Guess);
        }
        None
    }

    pub(super) fn declaration(&mut self, call: &Call) -> Option<()> {
        if call.name == "local" && call.scope == ScopeId::FILE && self.model.settings.has_shebang {
            self.warn(Rule::MisplacedCommand, call.name_range, "local is not inside a function");
        }
        if let Some(operator) = call.args.iter().find(|arg| arg.str() == "=") {
            self.warn(
                Rule::BadAssignment,
                operator.range(),
                "an assignment has no spaces around its =",
            );
        }
        let is_watched = self.model.settings.is_ever_on("errexit")
            || self.next_reads_status(call.node.syntax())
            || super::flow::is_tested(call.node.syntax());
        let has_command = |part: &WordPart| match part {
            WordPart::DoubleQuoted(string) => {
                string.parts().any(|it| matches!(it, WordPart::CommandSub(_)))
            }
            _ => matches!(part, WordPart::CommandSub(_) | WordPart::Backtick(_)),
        };
        // YSH checks every substitution, and a constant cannot be assigned afterwards.
        if !is_watched
            || !self.model.settings.splits_words()
            || call.name == "readonly"
            || call.has_flag('r')
        {
            return None;
        }
        for arg in &call.args {
            let Argument::Assignment(assignment) = &arg.node else { continue };
            if assignment.value().is_some_and(|word| word.parts().any(|part| has_command(&part))) {
                let name = assignment.name()?;
                let message =
                    format!("{} succeeds even if the command in this value fails", call.name);
                self.warn(Rule::MaskedStatus, name.range(), message).help(format!(
                    "write {} {} first, and assign it on the next line",
                    call.name,
                    name.text()
                ));
            }
        }
        None
    }

    pub(super) fn osh_builtin(&mut self, call: &Call) -> Option<()> {
        let (name, option, help) =
            REPLACED.iter().find(|(name, ..)| *name == call.standard_name())?;
        if self.model.settings.stays_on(option) {
            self.error(Rule::OshBuiltin, call.name_range, format!("YSH has no {name}")).help(*help);
        }
        None
    }

    pub(super) fn old_command(&mut self, call: &Call) -> Option<()> {
        match call.standard_name() {
            "fopen" if call.node.block().is_some() => {
                let trust = Trust::Exact.when(self.is_unclaimed("redir"));
                self.warn(Rule::Deprecated, call.name_range, "fopen is the old name of redir")
                    .help("write redir")
                    .replace_with("redir", trust);
            }
            "source" | "." => {
                let flag = call.args.first().filter(|arg| arg.str() == "--builtin")?;
                self.warn(
                    Rule::Deprecated,
                    flag.range(),
                    "--builtin is the old way to name a bundled library",
                )
                .help("write source ///osh/name.sh, or use $LIB_OSH or $LIB_YSH");
            }
            _ => {}
        }
        None
    }

    pub(super) fn options(&mut self, call: &Call) -> Option<()> {
        let builtins = self.builtins.clone();
        let names: Vec<&CallArg> = if call.name == "shopt" {
            call.operands(&[]).iter().collect()
        } else {
            let flags = call.args.windows(2).take_while(|pair| pair[0].str() != "--");
            let is_long = |flag: &str| flag.starts_with(['-', '+']) && flag.ends_with('o');
            flags
                .filter(|pair| is_long(pair[0].str()) && !pair[1].str().starts_with(['-', '+']))
                .map(|pair| &pair[1])
                .collect()
        };
        // A script that hides the complaint is probing for the option.
        let is_probe =
            call.node.redirects().next().is_some() || super::flow::is_tested(call.node.syntax());
        // After `&&` the option may be one that another shell has, so only a near miss is evidence.
        let is_conditional =
            call.node.syntax().parent().is_some_and(|it| it.kind() == crate::SyntaxKind::AndOr);
        for arg in names.into_iter().filter(|arg| arg.is_one_word(self.source, true)) {
            let Some(name) = arg.text.as_deref() else { continue };
            if let Some(group) = name.strip_prefix("oil:") {
                let current = format!("ysh:{group}");
                self.warn(
                    Rule::Deprecated,
                    arg.range(),
                    format!("{name} is the old name of {current}"),
                )
                .help(format!("write {current}"))
                .replace_with(&current, Trust::Exact);
            } else if !is_probe
                && !builtins.options().contains(name)
                && !matches!(name, "ysh:all" | "ysh:upgrade" | "strict:all")
            {
                let near = self.suggestion(name, builtins.options().iter().copied());
                if near.is_some() || !is_conditional {
                    self.warn(
                        Rule::UnknownOption,
                        arg.range(),
                        format!("there is no option '{name}'"),
                    )
                    .suggest(near);
                }
            }
        }
        None
    }

    pub(super) fn printf(&mut self, call: &Call) -> Option<()> {
        let (format, values) = call.operands(&["-v"]).split_first()?;
        let Some(text) = &format.text else {
            let is_input = |part: &WordPart| matches!(part, WordPart::SimpleVar(it) if matches!(it.parameter(), Parameter::Positional(1..)));
            let parts = format.word()?.parts().flat_map(|part| match part {
                WordPart::DoubleQuoted(string) => string.parts().collect(),
                part => vec![part],
            });
            let part = parts.into_iter().find(is_input).filter(|_| values.is_empty())?;
            self.warn(
                Rule::PrintfArguments,
                part.range(),
                "a % or a backslash in this value is read as part of the format",
            )
            .help("put %s in the format, and pass the value after it");
            return None;
        };
        let wanted = conversions(text)?;
        let splits = self.model.settings.splits_words();
        let given = values
            .iter()
            .all(|value| value.is_one_word(self.source, splits))
            .then_some(values.len())?;
        let is_padding = given == 0 && text.contains(|it: char| it.is_ascii_digit());
        if !given.is_multiple_of(wanted) || given == 0 && wanted > 0 && !is_padding {
            let message =
                format!("the format takes {}, but gets {given}", counted(wanted, "value"));
            self.warn(Rule::PrintfArguments, format.range(), message);
        }
        None
    }

    /// `while read line`, which drops the backslashes in its input.
    pub(super) fn read(&mut self, call: &Call) -> Option<()> {
        let is_loop_test = call.node.syntax().ancestors().nth(2)?.kind() == K::While
            && super::flow::is_tested(call.node.syntax());
        if is_loop_test
            && !call.has_flag('r')
            && !call.args.iter().any(|arg| arg.str().starts_with("--"))
        {
            let edit = Edit::replace(TextRange::empty(call.name_range.end()), " -r");
            self.warn(
                Rule::ReadBackslash,
                call.name_range,
                "without -r, read drops backslashes and joins lines",
            )
            .help("write read -r")
            .fix("Add -r", vec![edit], Trust::Guess);
        }
        None
    }

    /// `rm -r "$dir"/*`, which is `rm -r /*` if the variable is empty.
    pub(super) fn removal(&mut self, call: &Call) -> Option<()> {
        (call.has_flag('r') || call.has_flag('R') || call.has_word("--recursive")).then_some(())?;
        for word in call.args.iter().filter_map(CallArg::word) {
            let mut parts = word.parts().flat_map(|part| match part {
                WordPart::DoubleQuoted(string) => string.parts().collect(),
                part => vec![part],
            });
            let (range, name) = match parts.next() {
                Some(WordPart::SimpleVar(var)) => (var.range(), after_sigil(var.range())),
                Some(WordPart::BracedVar(var)) if !matches!(var.op(), Some(VarOp::Test { .. })) => {
                    (var.range(), var.name()?.range())
                }
                _ => continue,
            };
            let Some(rest) =
                parts.map(|part| part.constant(self.source)).collect::<Option<Vec<_>>>()
            else {
                continue;
            };
            let rest = String::from_utf8_lossy(&rest.concat()).into_owned();
            let system = ["", "bin", "boot", "dev", "etc", "home", "lib", "usr", "var"];
            let is_vital = rest.starts_with('/') && system.contains(&rest.trim_matches(['/', '*']));
            let has_text = |value: &Value| matches!(value, Value::Word(it) if self.source.slice(it.range()).contains(&b'/') && !self.text(it.range()).contains("$("));
            let is_filled = self
                .model
                .named_at(name.start())
                .is_some_and(|it| it.writes.iter().take(64).all(|it| has_text(&it.value)));
            if is_vital && !is_filled && !self.model.settings.is_ever_on("nounset") {
                let guarded = format!("${{{}:?}}", self.excerpt(name));
                let message = format!("if {} is empty, this removes {rest}", self.excerpt(range));
                self.warn(Rule::DangerousRm, range, message)
                    .help(format!("write {guarded}, which stops the script instead"))
                    .replace_with(&guarded, Trust::Guess);
            }
        }
        None
    }

    /// `trap "echo $?" EXIT`, which is expanded when the trap is set.
    pub(super) fn trap(&mut self, call: &Call) -> Option<()> {
        let WordPart::DoubleQuoted(action) = call.operands(&[]).first()?.word()?.parts().next()?
        else {
            return None;
        };
        let is_too_early = |part: &WordPart| {
            let name = match part {
                WordPart::SimpleVar(var) => after_sigil(var.range()),
                WordPart::BracedVar(var) => var.name().map_or(var.range(), |name| name.range()),
                _ => return false,
            };
            let first = self.model.named_at(name.start()).and_then(|symbol| symbol.writes.first());
            matches!(&*self.text(name), "?" | "LINENO" | "BASH_COMMAND" | "SECONDS")
                || first.is_some_and(|write| {
                    write.scope == call.scope && write.range.start() > name.start()
                })
        };
        let part = action.parts().find(is_too_early)?;
        let message =
            format!("{} is expanded now, not when the trap runs", self.excerpt(part.range()));
        self.warn(Rule::EarlyTrapExpansion, part.range(), message)
            .help("put the action in single quotes");
        None
    }
}

/// How many values a `printf` format takes, unless it has conversions whose value is optional.
fn conversions(format: &str) -> Option<usize> {
    let (mut count, mut letters) = (0, format.chars());
    while letters.any(|letter| letter == '%') {
        let conversion = letters.find(|&letter| {
            count += usize::from(letter == '*');
            !"-+ #0123456789.*'lhjztL".contains(letter)
        });
        match conversion? {
            '%' => {}
            '(' | '$' => return None,
            _ => count += 1,
        }
    }
    Some(count)
}
