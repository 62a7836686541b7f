//! The `accidental-glob` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "accidental-glob",
    shellcheck: &[],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[Check::Node(&[K::Word], |cx, node| word(cx, &Word(node.clone())))],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
A word that is a glob by accident, and so vanishes.

In YSH a glob that matches no file becomes no word at all. The usual victims are a URL with `?`, a
package with `[extras]`, a flag with a pattern, a filter for `jq`, a remote path and a question.

```ysh faulty
curl https://example.com/search?q=ysh
```

Write instead:

```ysh
curl 'https://example.com/search?q=ysh'
```
";

/// Stands for a part of the word that is quoted or substituted, and so is no part of the pattern.
const INERT: char = '\0';

fn word(cx: &mut Checker<'_>, word: &Word) -> Option<()> {
    let (settings, parent) = (&cx.model.settings, word.syntax().parent()?);
    let has_wildcard = || cx.source.slice(word.range()).iter().any(|it| b"*?[".contains(it));
    if settings.splits_words()
        || !has_wildcard()
        || !settings.stays_on("simple_word_eval")
        || settings.is_ever_on("noglob")
    {
        return None;
    }
    let call = match parent.kind() {
        K::SimpleCommand => Some(cx.model.call_at(parent.text_range().start())?),
        K::For | K::WordList => None,
        _ => return None,
    };
    let spelt = |part: WordPart| match &part {
        WordPart::Literal(it) => String::from_utf8_lossy(it.value(cx.source)).into_owned(),
        _ => INERT.to_string(),
    };
    let pattern: String = word.parts().map(spelt).collect();
    let mark = pattern
        .chars()
        .find(|&it| matches!(it, '*' | '?') || it == '[' && class(&pattern).is_some())?;
    if !is_accident(cx, &pattern, word, call) {
        return None;
    }
    let message =
        format!("the {mark} makes this word a glob, which vanishes unless a file matches it");
    let quote = match word
        .parts()
        .filter(|part| !matches!(part, WordPart::Literal(_)))
        .collect::<Vec<_>>()
    {
        _ if pattern.contains(['{', '~']) => None,
        others if others.is_empty() => Some("'"),
        others => others
            .iter()
            .all(|it| {
                matches!(it, WordPart::SimpleVar(_) | WordPart::BracedVar(_) | WordPart::ExprSub(_))
            })
            .then_some("\""),
    };
    let finding = cx.warn(Rule::AccidentalGlob, word.range(), message).help("put it in quotes");
    finding.fix("Add quotes", Edit::wrap(word.range(), quote?, quote?), Trust::Intended);
    None
}

/// What stands before the first `[…]`, in it, and after it.
fn class(pattern: &str) -> Option<(&str, &str, &str)> {
    let (before, rest) = pattern.split_once('[')?;
    let (inside, after) = rest.split_once(']')?;
    Some((before, inside, after))
}

fn is_accident(cx: &Checker<'_>, pattern: &str, word: &Word, call: Option<&Call>) -> bool {
    let is_name =
        |text: &str| !text.is_empty() && text.chars().all(|it| it.is_alphanumeric() || it == '_');
    let has_query = pattern
        .split_once('?')
        .and_then(|(_, query)| query.split_once('='))
        .is_some_and(|it| is_name(it.0));
    let is_remote =
        pattern.split('/').next().is_some_and(|host| host.contains(':') && !host.contains('['));
    let name = call.map_or("", Call::standard_name);
    let is_question = pattern
        .strip_suffix('?')
        .is_some_and(|it| it.chars().all(|it| it.is_alphabetic() || it == INERT))
        && !pattern.starts_with('?')
        && call.is_some_and(|call| call.args.len() > 1);
    match name {
        // `unquoted-pattern` has these.
        "find" | "tr" => false,
        "jq" | "yq" if pattern.starts_with('.') && !pattern.contains('/') => true,
        "scp" | "rsync" if is_remote => true,
        "echo" | "write" | "error" if is_question => true,
        _ => {
            has_query
                || pattern.starts_with('-')
                || cx.text(word.range()).contains("://")
                || has_extras(pattern)
        }
    }
}

/// `pkg[extra]`, `.[dev,test]` or `items[0]`, and not `log[0-9]` or `*.[ch]`.
fn has_extras(pattern: &str) -> bool {
    let Some((before, inside, after)) = class(pattern) else { return false };
    let letters = inside.as_bytes();
    let is_range =
        inside.split('-').skip(1).count() > 0 && inside.split('-').all(|it| it.len() <= 2);
    let is_sequence = letters.windows(2).all(|pair| pair[1] == pair[0].wrapping_add(1));
    let is_word = letters.len() > 2
        && inside.starts_with(char::is_alphabetic)
        && inside.chars().all(|it| it.is_alphanumeric() || "-_,".contains(it));
    // A class of one character has no other use than to be an index.
    let is_index = matches!(letters, [b'0'..=b'9']);
    !before.is_empty()
        && !pattern.contains(['*', '?'])
        && (after.is_empty() || after.starts_with(['=', '@', '~', '!']) || is_index)
        && (is_index || is_word && !is_range && !is_sequence)
}
