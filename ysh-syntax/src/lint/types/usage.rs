//! What a builtin command accepts, read from its usage line in the catalogue.
//!
//! In such a line `|` divides the forms, `[ ]` marks what is optional, capitals stand for words,
//! and `( )` holds either typed arguments or a choice of flags.

use std::collections::BTreeMap;

use super::Type;

#[derive(Debug, Default)]
pub(in crate::lint) struct Usage {
    pub text: &'static str,
    pub forms: Vec<Form>,
    /// Each flag with its dashes, and whether it takes a value.
    pub flags: BTreeMap<String, bool>,
}

#[derive(Debug, Default)]
pub(in crate::lint) struct Form {
    /// A first word that picks this form, as in `json write`.
    pub action: Option<&'static str>,
    pub long_flags: Vec<&'static str>,
    /// Whether one of those must be given.
    pub needs_flag: bool,
    pub fewest_words: usize,
    pub most_words: usize,
    pub typed: Presence,
    /// The type of each positional argument, where its name tells.
    pub positional: Vec<Option<Type>>,
    pub named: Vec<&'static str>,
    pub takes_any_name: bool,
    pub block: Presence,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(in crate::lint) enum Presence {
    #[default]
    Never,
    Optional,
    Required,
}

impl Usage {
    pub(super) fn read(name: &'static str, text: &'static str) -> Self {
        let mut usage = Self { text, ..Self::default() };
        for items in split(text).split(|item| *item == "|") {
            let items = items.strip_prefix(&[name]).unwrap_or(items);
            let is_action = |word: &&str| word.starts_with(char::is_lowercase);
            let mut form =
                Form { action: items.first().copied().filter(is_action), ..Form::default() };
            usage.items(
                &mut form,
                &items[usize::from(items.first().is_some_and(is_action))..],
                Presence::Required,
            );
            usage.forms.push(form);
        }
        usage
    }

    fn items(&mut self, form: &mut Form, items: &[&'static str], presence: Presence) {
        let mut items = items.iter().copied().peekable();
        while let Some(item) = items.next() {
            let bare = item.trim_end_matches("...");
            let inside = bare.get(1..bare.len().saturating_sub(1)).unwrap_or_default();
            match item.as_bytes() {
                [b'|'] => {}
                [b'{', ..] => form.block = presence,
                [b'(', ..]
                    if inside.contains(['=', '&']) && !inside.starts_with('-')
                        || inside.starts_with(char::is_lowercase) && item.starts_with('(') =>
                {
                    form.typed_arguments(inside, presence);
                }
                [b'(' | b'[', ..] => {
                    form.needs_flag |= item.starts_with("(--");
                    self.items(form, &split(inside), Presence::Optional);
                }
                [b'-' | b'+', _, ..] => {
                    let is_value = |next: &&str| {
                        next.starts_with(char::is_uppercase) && !next.ends_with("...")
                    };
                    let takes_value = items.next_if(is_value).is_some();
                    self.add_flag(form, item, takes_value);
                }
                _ if bare == "REDIRECT" => {}
                _ => {
                    form.fewest_words += usize::from(presence == Presence::Required);
                    form.most_words =
                        form.most_words.saturating_add(if bare == item { 1 } else { usize::MAX });
                }
            }
        }
    }

    fn add_flag(&mut self, form: &mut Form, item: &'static str, takes_value: bool) {
        for spelling in item.split('|') {
            if spelling.starts_with("--") {
                form.long_flags.push(spelling);
                *self.flags.entry(spelling.to_owned()).or_default() |= takes_value;
            } else {
                for letter in spelling.chars().skip(1) {
                    *self.flags.entry(format!("-{letter}")).or_default() |=
                        takes_value && spelling.len() == 2;
                }
            }
        }
    }

    /// Whether it is one of YSH's commands, which take values or blocks.
    pub fn is_typed(&self) -> bool {
        self.forms.iter().any(|form| (form.typed, form.block) != (Presence::Never, Presence::Never))
    }
}

impl Form {
    fn typed_arguments(&mut self, list: &'static str, presence: Presence) {
        for param in list.split([',', ';']).map(str::trim) {
            match param.split_once('=') {
                _ if param.contains("...") => self.takes_any_name = true,
                Some((name, _)) => self.named.push(name),
                None => self.positional.push(match param {
                    "list" => Some(Type::LIST),
                    "dict" => Some(Type::DICT),
                    _ => param.starts_with('&').then_some(Type::plain("Place")),
                }),
            }
        }
        self.typed = if self.positional.is_empty() { Presence::Optional } else { presence };
    }
}

/// Cuts the text at the spaces that are outside brackets.
fn split(text: &'static str) -> Vec<&'static str> {
    let mut depth = 0;
    let items = text.split(move |letter| {
        depth += i32::from("([{".contains(letter)) - i32::from(")]}".contains(letter));
        letter == ' ' && depth == 0
    });
    items.filter(|item| !item.is_empty()).collect()
}

#[test]
fn reads_forms_flags_and_typed_arguments() {
    let text = "x get [-ab] [-d DELIM] NAME [(&place)] | x put [--to FILE] [WORD...] (list, n=2) { BLOCK }";
    let usage = Usage::read("x", text);
    let flags: Vec<_> = usage.flags.iter().map(|(flag, value)| (&**flag, *value)).collect();
    assert_eq!(flags, [("--to", true), ("-a", false), ("-b", false), ("-d", true)]);
    let [get, put] = &usage.forms[..] else { panic!("two forms") };
    assert_eq!((get.action, get.fewest_words, get.most_words), (Some("get"), 1, 1));
    assert_eq!((get.typed, get.block), (Presence::Optional, Presence::Never));
    assert_eq!(
        (put.typed, put.block, put.most_words),
        (Presence::Required, Presence::Required, usize::MAX)
    );
    assert_eq!((&put.positional, &put.named), (&vec![Some(Type::LIST)], &vec!["n"]));
}
