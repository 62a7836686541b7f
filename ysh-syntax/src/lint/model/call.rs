//! A simple command, with the text of its words worked out once.

use super::{ScopeId, SymbolId};
use crate::ast::{Argument, SimpleCommand, Word, WordPart};
use crate::{Source, TextRange};

#[derive(Clone, Debug)]
pub(in crate::lint) struct Call {
    pub node: SimpleCommand,
    pub scope: ScopeId,
    /// The command's name, after any `builtin` or `command`. It is empty unless it is constant.
    pub name: String,
    pub name_range: TextRange,
    /// Whether `builtin` or `command` keeps it from being a function.
    pub is_prefixed: bool,
    pub args: Vec<CallArg>,
    /// The proc, function or module that it runs.
    pub callee: Option<SymbolId>,
}

#[derive(Clone, Debug)]
pub(in crate::lint) struct CallArg {
    pub node: Argument,
    /// The text after quote removal, if it has no expansions.
    pub text: Option<String>,
}

impl Call {
    pub fn new(node: &SimpleCommand, scope: ScopeId, source: &Source) -> Self {
        let mut args: Vec<_> = node.arguments().map(|it| CallArg::new(it, source)).collect();
        let is_prefix = |pair: &&[CallArg]| {
            matches!(pair[0].str(), "builtin" | "command") && !pair[1].str().starts_with('-')
        };
        let prefixes = args.windows(2).take_while(is_prefix).count();
        let first = args.drain(..args.len().min(prefixes + 1)).next_back();
        Self {
            node: node.clone(),
            scope,
            name_range: first.as_ref().map_or(node.range(), CallArg::range),
            name: first.and_then(|first| first.text).unwrap_or_default(),
            is_prefixed: prefixes > 0,
            args,
            callee: None,
        }
    }

    /// The name, unless the script has its own command of that name.
    pub fn standard_name(&self) -> &str {
        if self.callee.is_some() { "" } else { &self.name }
    }

    /// The same without the folder of a path such as `/bin/rm`.
    pub fn program(&self) -> &str {
        let name = self.standard_name();
        name.strip_prefix("/usr/bin/").or(name.strip_prefix("/bin/")).unwrap_or(name)
    }

    /// Whether a word such as `-rf` before any `--` holds `letter`.
    pub fn has_flag(&self, letter: char) -> bool {
        let words = self.args.iter().map(CallArg::str).take_while(|&word| word != "--");
        words
            .filter_map(|word| word.strip_prefix('-'))
            .any(|it| !it.starts_with('-') && it.contains(letter))
    }

    pub fn has_word(&self, word: &str) -> bool {
        self.args.iter().any(|arg| arg.str() == word)
    }

    /// The words after the leading flags, of which those in `with_value` take a value.
    pub fn operands(&self, with_value: &[&str]) -> &[CallArg] {
        let mut rest = &self.args[..];
        while let [flag, after @ ..] = rest {
            rest = match flag.str() {
                "--" => return after,
                text if text.len() < 2 || !text.starts_with(['-', '+']) => break,
                text if with_value.iter().any(|it| takes_next_word(text, it)) => {
                    after.get(1..).unwrap_or_default()
                }
                _ => after,
            };
        }
        rest
    }

    /// The word after the flag.
    pub fn value_of(&self, flag: &str) -> Option<&CallArg> {
        self.args.windows(2).find(|pair| takes_next_word(pair[0].str(), flag)).map(|pair| &pair[1])
    }
}

/// Whether `word` is `flag`, or a cluster of letters that ends in it.
fn takes_next_word(word: &str, flag: &str) -> bool {
    let is_cluster = word.starts_with('-') && !word.starts_with("--");
    word == flag || is_cluster && flag.len() == 2 && word.ends_with(&flag[1..])
}

impl CallArg {
    fn new(node: Argument, source: &Source) -> Self {
        let text = match &node {
            Argument::Word(word) => word.constant(source),
            Argument::Assignment(_) => None,
        };
        Self { text: text.map(|text| String::from_utf8_lossy(&text).into_owned()), node }
    }

    /// The text, or nothing if it has expansions.
    pub fn str(&self) -> &str {
        self.text.as_deref().unwrap_or_default()
    }

    pub fn range(&self) -> TextRange {
        self.node.range()
    }

    pub fn word(&self) -> Option<&Word> {
        match &self.node {
            Argument::Word(word) => Some(word),
            Argument::Assignment(_) => None,
        }
    }

    /// Where `name` is spelt in the word, which may be quoted.
    pub fn range_of(&self, name: &str, source: &Source) -> Option<TextRange> {
        let at = memchr::memmem::find(source.slice(self.range()), name.as_bytes())?;
        Some(TextRange::at(
            self.range().start() + crate::TextSize::from(at as u32),
            crate::TextSize::of(name),
        ))
    }

    /// Whether it certainly becomes exactly one word. `splits` is whether `$x` may not.
    pub fn is_one_word(&self, source: &Source, splits: bool) -> bool {
        self.node.word_parts().iter().all(|part| match part {
            WordPart::Literal(literal) => {
                !literal.value(source).iter().any(|it| b"*?[{".contains(it))
            }
            WordPart::Splice(_) | WordPart::ExprSplice(_) | WordPart::CommandSplice(_) => false,
            WordPart::ExtGlob(_) => false,
            WordPart::Escaped(_) | WordPart::SingleQuoted(_) | WordPart::ProcessSub(_) => true,
            WordPart::ArithSub(_) | WordPart::ExprSub(_) => true,
            WordPart::CommandSub(_) | WordPart::Backtick(_) => !splits,
            WordPart::SimpleVar(_) | WordPart::BracedVar(_) => !splits && !is_list(part, source),
            WordPart::DoubleQuoted(string) => !string.parts().any(|part| is_list(&part, source)),
        })
    }
}

/// Whether the part may be `$@` or `${a[@]}`, which give several words even in quotes.
fn is_list(part: &WordPart, source: &Source) -> bool {
    let text = source.slice(part.range());
    matches!(part, WordPart::SimpleVar(_) | WordPart::BracedVar(_))
        && (text.contains(&b'@') || text.starts_with(b"${!"))
}
