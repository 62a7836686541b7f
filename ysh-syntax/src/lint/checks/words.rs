//! Words and arithmetic that do not mean what they seem to.

use super::Checker;
use crate::ast::{self, Arith, ArithOp, Parameter, WordPart};
use crate::lint::model::{Call, CallArg, Value, after_sigil};
use crate::lint::{Edit, Rule, Trust};
use crate::{Fragment, ParseOptions, SyntaxKind as K, SyntaxNode, TextRange, TextSize};

impl Checker<'_> {
    pub(super) fn simple_var(&mut self, var: &ast::SimpleVar) -> Option<()> {
        let range = var.range();
        let after = self.source.bytes().get(usize::from(range.end())..)?;
        match var.parameter() {
            Parameter::Positional(1..) if after.first()?.is_ascii_digit() => {
                let digits = after.iter().take_while(|byte| byte.is_ascii_digit()).count();
                let whole =
                    TextRange::new(range.start(), range.end() + TextSize::from(digits as u32));
                let number = self.excerpt(after_sigil(whole));
                let message = format!("${number} is ${} followed by text", var.name());
                self.warn(Rule::UnbracedParameter, whole, message)
                    .help(format!("write ${{{number}}}"))
                    .replace_with(&format!("${{{number}}}"), Trust::Guess);
            }
            Parameter::Named(name) => {
                self.stringified(&name, after_sigil(range), &var.syntax().clone().into());
                self.first_element(&name, after_sigil(range), range);
            }
            _ => {}
        }
        None
    }

    pub(super) fn braced_var(&mut self, var: &ast::BracedVar) -> Option<()> {
        if var.is_bad() {
            let message = format!("{} is not a valid substitution", self.excerpt(var.range()));
            // Scripts for several shells hold zsh's forms in branches that bash never takes.
            self.warn(Rule::Syntax, var.range(), message);
        } else if var.subscript().is_none() && var.prefix().is_none() && var.op().is_none() {
            let name = var.name()?;
            self.stringified(name.text(), name.range(), &var.syntax().clone().into());
            self.first_element(name.text(), name.range(), var.range());
        }
        None
    }

    /// `$items`, which is only the first of them.
    fn first_element(&mut self, name: &str, name_range: TextRange, whole: TextRange) -> Option<()> {
        let mut values = self
            .model
            .named_at(name_range.start())?
            .writes
            .iter()
            .take(64)
            .map(|write| &write.value);
        let is_array = values.clone().any(|value| matches!(value, Value::Array))
            && values.all(|value| matches!(value, Value::Array | Value::Unset));
        // `[[ $items ]]` is a common way to ask whether there are any.
        let is_test = || {
            self.model
                .parse
                .syntax()
                .covering_element(whole)
                .ancestors()
                .any(|it| matches!(it.kind(), K::CondWord | K::CondUnary))
        };
        if is_array && name != "COMPREPLY" && !is_test() {
            let is_indexed = self.source.bytes().get(usize::from(whole.end())) == Some(&b'[');
            let help = if is_indexed {
                format!("an index goes inside the braces: ${{{name}[i]}}")
            } else {
                format!("write \"${{{name}[@]}}\" for them all, or ${{{name}[0]}} for the first")
            };
            self.warn(
                Rule::ArrayAsString,
                whole,
                format!("'{name}' is an array, and this is only its first element"),
            )
            .help(help);
        }
        None
    }

    pub(super) fn quoted_tilde(&mut self, word: &ast::Word) -> Option<()> {
        let text = self.source.slice(word.range());
        matches!(text, [b'"' | b'\'', b'~', b'/', ..]).then_some(())?;
        // Messages and patterns may well want the tilde itself.
        let parent = word.syntax().parent()?;
        let is_path = match parent.kind() {
            K::SimpleCommand => !matches!(
                &*self.model.call_at(parent.text_range().start())?.name,
                "echo" | "printf" | "write" | "ssh"
            ),
            K::Assignment | K::Redirect | K::CondUnary => true,
            _ => false,
        };
        if is_path && !text.contains(&b' ') {
            let tilde = TextRange::at(word.range().start() + TextSize::of('"'), TextSize::of('~'));
            let start = TextRange::at(word.range().start(), TextSize::of("'~/"));
            let moved = format!("~/{}", char::from(text[0]));
            self.warn(Rule::QuotedTilde, tilde, "a tilde in quotes is not the home folder")
                .help("put the ~/ before the quote")
                .fix(
                    "Move the tilde out of the quotes",
                    vec![Edit::replace(start, moved)],
                    Trust::Guess,
                );
        }
        None
    }

    /// `find -name *.c`, `grep a.*b` or `tr [a-z] [A-Z]`, which the shell expands first.
    pub(super) fn unquoted_pattern(&mut self, call: &Call) -> Option<()> {
        let patterns: Vec<&CallArg> = match &*call.name {
            "find" => {
                let takes_pattern = |flag: &str| {
                    ["name", "path", "regex", "wholename"]
                        .contains(&flag.trim_start_matches("-i").trim_start_matches('-'))
                };
                let pairs = call
                    .args
                    .windows(2)
                    .filter(|pair| pair[0].str().starts_with('-') && takes_pattern(pair[0].str()));
                pairs.map(|pair| &pair[1]).collect()
            }
            "tr" => call.operands(&[]).iter().collect(),
            _ if call.has_flag('e') || call.has_flag('f') => Vec::new(),
            _ => call.operands(&["-A", "-B", "-C", "-m"]).iter().take(1).collect(),
        };
        for word in patterns.into_iter().filter_map(CallArg::word) {
            let is_glob = |part| match part {
                WordPart::Literal(it) => {
                    it.value(self.source).iter().any(|byte| b"*?[".contains(byte))
                }
                _ => false,
            };
            if word.parts().any(is_glob) && !self.model.settings.is_ever_on("noglob") {
                let is_plain = word
                    .literal(self.source)
                    .is_some_and(|text| !text.iter().any(|byte| b"{~".contains(byte)));
                let message =
                    format!("the shell expands this pattern before {} sees it", call.name);
                let finding = self
                    .warn(Rule::UnquotedPattern, word.range(), message)
                    .help("put it in quotes");
                if is_plain {
                    finding.fix(
                        "Add single quotes",
                        Edit::wrap(word.range(), "'", "'"),
                        Trust::Intended,
                    );
                }
            }
        }
        None
    }

    pub(super) fn arith_number(&mut self, number: &ast::ArithNumber) -> Option<()> {
        let text = number.text();
        let is_decimal = text.bytes().all(|byte| byte.is_ascii_digit());
        // A subscript may be the key of an associative array.
        let is_key = || number.syntax().parent_ancestors().any(|node| node.kind() == K::Subscript);
        if is_decimal && text.starts_with('0') && text.contains(['8', '9']) && !is_key() {
            let digits = text.trim_start_matches('0');
            self.error(
                Rule::BadNumber,
                number.range(),
                format!("a leading zero makes {text} octal, which has no 8 or 9"),
            )
            .help(format!("write {digits}"))
            .replace_with(digits, Trust::Intended);
        }
        None
    }

    /// Arithmetic is parsed only once it is expanded, so the parser leaves its faults to be found here.
    pub(super) fn malformed_arith(&mut self, node: &SyntaxNode) -> Option<()> {
        let arith = node
            .children()
            .find_map(ast::ArithText::cast)
            .filter(|it| it.expr().is_none() && !it.is_blank())?;
        let (text, start) = (self.source.slice(arith.range()), arith.range().start());
        let has_any = |marks: &[u8]| text.iter().any(|byte| marks.contains(byte));
        let is_fraction = |it: &[u8]| matches!(it, [whole, b'.', part] if whole.is_ascii_digit() && part.is_ascii_digit());
        let is_computed = has_any(b"[{`") || memchr::memmem::find(text, b"$(").is_some();
        if let Some(at) = text.windows(3).position(is_fraction).filter(|_| !is_computed) {
            let range = TextRange::at(start + TextSize::from(at as u32), 3.into());
            self.error(Rule::BadNumber, range, "shell arithmetic has only integers")
                .help("scale the numbers, or use awk or a YSH expression");
        } else if !is_computed && !has_any(b"$\"'\\") {
            let parse = crate::parse_fragment(Fragment::Arith, text, ParseOptions::OSH);
            let error = parse.diagnostics().first()?;
            // A failed `(( ))` is only a false condition.
            self.report(
                Rule::Syntax,
                node.kind() == K::ArithSub,
                error.range + start,
                &error.message,
            );
        }
        None
    }

    pub(super) fn arith_division(&mut self, chain: &ast::ArithBinary) -> Option<()> {
        for (op, range, right) in chain.rest() {
            let is_zero = matches!(&right, Arith::Number(number) if number.text() == "0");
            if is_zero
                && matches!(op, ArithOp::Div | ArithOp::Rem)
                && !chain.syntax().ancestors().any(|it| it.kind() == K::Subscript)
            {
                self.error(Rule::DivisionByZero, range, "this divides by zero");
            }
        }
        None
    }
}
