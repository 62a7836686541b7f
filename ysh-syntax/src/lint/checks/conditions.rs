//! Mistakes in `[ ]`, `test` and `[[ ]]`.

use super::Checker;
use super::quoting::only;
use crate::ast::{self, CondOp, Word, WordPart};
use crate::lint::model::{Call, CallArg};
use crate::lint::{Edit, Rule, Trust};
use crate::{SyntaxKind as K, SyntaxNode, TextRange};

impl Checker<'_> {
    pub(super) fn test_command(&mut self, call: &Call) -> Option<()> {
        self.redirect_as_comparison(call);
        let mut args = &call.args[..];
        if call.name == "[" {
            match args.split_last() {
                Some((last, rest)) if last.str() == "]" => args = rest,
                last => return self.unclosed_bracket(call, last.map(|(last, _)| last)),
            }
        }
        if args.first()?.str() == "!" {
            args = &args[1..];
        }
        let has_redirect = call.node.redirects().any(|it| {
            it.range().end() < call.args.last().map_or(call.name_range, CallArg::range).end()
        });
        match args {
            [word] if !has_redirect => self.lone_operand(word.word()?),
            [op, word] if matches!(op.str(), "-n" | "-z") => self.emptiness(word.word()?),
            [left, op, right] => {
                let kind = CondOp::from_text(op.text.as_deref()?)?;
                let is_glob = |it| matches!(it, WordPart::Literal(it) if it.value(self.source).contains(&b'*'));
                if kind == CondOp::Regex {
                    self.warn(Rule::MalformedTest, op.range(), format!("{} has no =~", call.name))
                        .help("use [[ ]]");
                } else if matches!(kind, CondOp::Match | CondOp::NotMatch)
                    && right.word()?.parts().any(is_glob)
                {
                    self.warn(
                        Rule::WrongComparison,
                        right.range(),
                        format!("{} does not match patterns", call.name),
                    )
                    .help("use [[ ]] or case");
                } else {
                    self.operands(left.word()?, kind, right.word()?, false);
                }
                None
            }
            _ => None,
        }
    }

    fn unclosed_bracket(&mut self, call: &Call, last: Option<&CallArg>) -> Option<()> {
        let text = last.map(|last| self.text(last.range())).unwrap_or_default();
        if let Some(last) =
            last.filter(|_| text.len() > 1 && text.ends_with(']') && !text.ends_with("]]"))
        {
            let bracket =
                TextRange::new(last.range().end() - crate::TextSize::of(']'), last.range().end());
            // The `]` may be quoted or close an expansion, and a brace alone is a word of YSH's.
            let last_part = last.word().and_then(|word| word.parts().last());
            let is_safe =
                matches!(last_part, Some(WordPart::Literal(_))) && !matches!(&*text, "{]" | "}]");
            self.warn(Rule::MalformedTest, bracket, "the closing ] needs a space before it")
                .replace_with(" ]", Trust::Intended.when(is_safe));
        } else if last
            .is_none_or(|last| last.text.is_some() || text.starts_with('"') && !text.contains('@'))
        {
            let is_joined =
                call.node.syntax().parent().is_some_and(|parent| parent.kind() == K::AndOr);
            let finding =
                self.warn(Rule::MalformedTest, call.name_range, "this [ has no closing ]");
            if is_joined {
                finding.help("&& and || go between tests: [ a ] && [ b ]");
            }
        }
        None
    }

    /// `[$x = y ]` or `[-f x]`, which look for a command of that name.
    pub(super) fn glued_bracket(&mut self, call: &Call) -> Option<()> {
        let name = self.source.slice(call.name_range);
        let last = call.args.last().map_or(call.name_range, CallArg::range);
        let brackets = name.iter().take_while(|&&byte| byte == b'[').count();
        let is_glued = (1..name.len()).contains(&brackets)
            && self.source.slice(last).ends_with(b"]")
            && call.callee.is_none();
        if is_glued && (!call.args.is_empty() || super::flow::is_tested(call.node.syntax())) {
            let range = TextRange::at(call.name_range.start(), (brackets as u32).into());
            // At the start of a word, other marks may mean something new, as `#`, `~` and `{` do.
            let is_safe =
                brackets == 1 && (name[1].is_ascii_alphanumeric() || b"$\"'-!".contains(&name[1]));
            let spaced = format!("{} ", self.excerpt(range));
            self.warn(Rule::MalformedTest, range, "the opening [ needs a space after it")
                .replace_with(&spaced, Trust::Intended.when(is_safe));
        }
        None
    }

    /// `[ $a > $b ]`, which writes a file.
    fn redirect_as_comparison(&mut self, call: &Call) -> Option<()> {
        let close = call.args.last().filter(|_| call.name == "[")?.range();
        let redirect = call
            .node
            .redirects()
            .find(|it| it.range().end() <= close.start() && it.descriptor().is_none())?;
        let op = match redirect.op()? {
            ast::RedirectOp::Write => "-gt",
            ast::RedirectOp::Read => "-lt",
            _ => return None,
        };
        self.warn(
            Rule::WrongComparison,
            redirect.op_range(),
            "inside [ ], this is a redirect and not a comparison",
        )
        .help(format!("use {op} for numbers, or [[ ]] for strings"))
        .replace_with(op, Trust::Guess);
        None
    }

    pub(super) fn cond(&mut self, node: &SyntaxNode) -> Option<()> {
        match ast::Cond::cast(node.clone())? {
            ast::Cond::Word(test) => self.lone_operand(&test.word()?),
            ast::Cond::Unary(test) if matches!(test.op(), Some(b'n' | b'z')) => {
                self.emptiness(&test.operand()?)
            }
            ast::Cond::Binary(test) => {
                let (op, left, right) = (test.op()?, test.left()?, test.right()?);
                let is_number = |word: &Word| {
                    word.literal(self.source)
                        .is_some_and(|it| !it.is_empty() && it.iter().all(u8::is_ascii_digit))
                };
                match op {
                    CondOp::Regex => {
                        self.note_match(test.op_range().start(), None);
                        self.quoted_regex(&right)
                    }
                    CondOp::Before | CondOp::After if is_number(&left) || is_number(&right) => {
                        let numeric = if op == CondOp::Before { "-lt" } else { "-gt" };
                        let message = format!("{} compares text, so 10 comes before 9", op.text());
                        self.warn(Rule::WrongComparison, test.op_range(), message)
                            .help(format!("use {numeric}"))
                            .replace_with(numeric, Trust::Guess);
                        None
                    }
                    _ => self.operands(&left, op, &right, true),
                }
            }
            _ => None,
        }
    }

    fn quoted_regex(&mut self, pattern: &Word) -> Option<()> {
        let part = only(pattern.parts())
            .filter(|it| matches!(it, WordPart::SingleQuoted(_) | WordPart::DoubleQuoted(_)))?;
        let text = part.constant(self.source)?;
        let has = |mark: &[u8]| memchr::memmem::find(&text, mark).is_some();
        if text.len() > 1
            && (text.starts_with(b"^")
                || text.ends_with(b"$")
                || has(b".*")
                || has(b"]+")
                || has(b"]*"))
        {
            self.warn(
                Rule::QuotedRegex,
                pattern.range(),
                "in quotes, this is matched as plain text",
            )
            .help("leave out the quotes, or put the pattern in a variable");
        }
        None
    }

    /// Whether the word has text of its own, so that it is never empty.
    fn has_text(&self, word: &Word) -> bool {
        let is_text =
            |part: &WordPart| part.constant(self.source).is_some_and(|text| !text.is_empty());
        word.parts().any(|part| match &part {
            WordPart::DoubleQuoted(string) => string.parts().any(|part| is_text(&part)),
            _ => is_text(&part),
        })
    }

    fn lone_operand(&mut self, word: &Word) -> Option<()> {
        let is_operator = |part: &WordPart| matches!(part, WordPart::Literal(it) if it.value(self.source).contains(&b'='));
        if let Some(glued) = word.parts().find(is_operator) {
            let text = self.text(glued.range());
            let finding = self.warn(
                Rule::ConstantTest,
                word.range(),
                "without spaces around the =, this is one word and always true",
            );
            if matches!(&*text, "=" | "==" | "!=") {
                finding.fix(
                    "Add spaces",
                    vec![Edit::replace(glued.range(), format!(" {text} "))],
                    Trust::Guess,
                );
            }
        } else if word.literal(self.source).is_some_and(|it| &*it == b"false" || &*it == b"0") {
            self.warn(Rule::ConstantTest, word.range(), "any text is true, even this");
        }
        None
    }

    fn emptiness(&mut self, word: &Word) -> Option<()> {
        // A template's `@NAME@` is replaced before the script is installed.
        if self.has_text(word)
            && word
                .literal(self.source)
                .is_some_and(|it| crate::lint::model::is_identifier(&String::from_utf8_lossy(&it)))
        {
            self.warn(Rule::ConstantTest, word.range(), "this text is never empty")
                .help("a variable needs its $");
        }
        None
    }

    fn operands(&mut self, left: &Word, op: CondOp, right: &Word, is_double: bool) -> Option<()> {
        let constant = |word: &Word| {
            word.constant(self.source).map(|it| String::from_utf8_lossy(&it).into_owned())
        };
        if matches!(op, CondOp::Eq | CondOp::Ne | CondOp::Lt | CondOp::Le | CondOp::Gt | CondOp::Ge)
        {
            for (word, text) in [left, right].map(|word| (word, constant(word))) {
                let Some(text) = text.filter(|text| text.trim().parse::<i64>().is_err()) else {
                    continue;
                };
                // `[[ ]]` takes any arithmetic, so only a fraction is certainly wrong there.
                if !is_double || text.contains('.') && text.parse::<f64>().is_ok() {
                    let message = format!(
                        "{} compares integers, and '{}' is not one",
                        op.text(),
                        self.excerpt(word.range()).trim_matches(['"', '\''])
                    );
                    self.warn(Rule::WrongComparison, word.range(), message)
                        .help("compare text with = or !=");
                }
            }
        } else if matches!(op, CondOp::Match | CondOp::NotMatch) {
            let name = String::from_utf8_lossy(&left.literal(self.source)?).into_owned();
            let is_variable =
                self.model.find(&name, self.model.scope_at(left.range().start())).is_some();
            if is_variable && constant(right).is_some() {
                self.warn(Rule::ConstantTest, left.range(), "both sides of this test are constant")
                    .help(format!("write \"${name}\" for the variable's value"));
            }
        }
        None
    }
}
