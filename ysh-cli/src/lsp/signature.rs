//! The signature of the call around the cursor, and the parameter that is being written.

use std::ops::Range;

use serde_json::{Value, json};
use ysh_syntax::lint::SymbolKind;
use ysh_syntax::{SyntaxKind as K, SyntaxNode, SyntaxToken, TextRange, TextSize, ast};

use super::Reply;
use super::names::{Role, short_name, tokens_at};
use super::server::Query;
use super::text::width;
use super::workspace::Script;

/// What is put at the cursor to give a half-written call a tree, in the order in which it is tried.
const ENDINGS: [&str; 8] = ["", "x", "x)", "x)]", "x))", "x)]\"", "x))]", "x)))"];

/// Something that can be called.
pub(super) struct Callee {
    pub label: String,
    doc: Option<String>,
    /// Whether its first group of parameters are words.
    is_proc: bool,
}

pub(super) struct Parameter<'a> {
    /// Its text in the label.
    range: Range<usize>,
    pub name: &'a str,
    /// How many `;` come before it.
    group: usize,
    pub is_rest: bool,
}

/// Where in a call the cursor is.
enum Slot {
    Word(usize),
    Positional(usize),
    Named(Option<String>),
}

pub(super) fn help(query: &Query<'_>) -> Reply {
    let (script, cursor) = (query.script, query.cursor()?);
    let with = |ending: &str| script.text.with_replaced(TextRange::empty(cursor), ending);
    let errors = |ending: &&str| ysh_syntax::check(with(ending).bytes(), script.options).len();
    // After a space, the next word has yet to be written.
    let is_after_space = script.text.slice(TextRange::up_to(cursor)).ends_with(b" ");
    let mut endings = ENDINGS.into_iter().skip(usize::from(is_after_space));
    let ending =
        endings.clone().find(|it| errors(it) == 0).or_else(|| endings.by_ref().min_by_key(errors));
    let probe = query.workspace.with_text(script, with(ending.unwrap_or_default()));
    let Some((name, slot)) = call_at(&probe, cursor) else { return Ok(Value::Null) };

    let has_offsets = query.client.has(
        "textDocument/signatureHelp/signatureInformation/parameterInformation/labelOffsetSupport",
    );
    let signatures: Vec<_> = callees(&probe, &name)
        .iter()
        .map(|callee| {
            let (label, parameters) = (&callee.label, callee.parameters());
            let column = |at: usize| width(&label.as_bytes()[..at]);
            let labels = parameters.iter().map(|it| match has_offsets {
                true => json!({ "label": [column(it.range.start), column(it.range.end)] }),
                false => json!({ "label": label[it.range.clone()] }),
            });
            let mut signature = json!({ "label": label, "parameters": labels.collect::<Value>() });
            if let Some(doc) = &callee.doc {
                signature["documentation"] = doc.as_str().into();
            }
            // One past the last means that none is active.
            (signature, callee.active(&slot).unwrap_or(parameters.len()))
        })
        .collect();
    let Some(&(_, active)) = signatures.first() else { return Ok(Value::Null) };
    let signatures: Value = signatures.into_iter().map(|it| it.0).collect();
    Ok(json!({ "signatures": signatures, "activeSignature": 0, "activeParameter": active }))
}

/// The name of the innermost call whose arguments hold the cursor.
fn call_at(script: &Script, cursor: TextSize) -> Option<(SyntaxToken, Slot)> {
    for node in tokens_at(script, cursor).last()?.parent_ancestors() {
        let range = node.text_range();
        match node.kind() {
            K::ArgList if range.start() < cursor && (cursor < range.end() || !is_closed(&node)) => {
                let name = callee_name(script, &node.parent()?)?;
                return Some((name.clone(), argument_slot(&node, &name, cursor)));
            }
            K::BraceGroup | K::CommandList => break,
            _ => {}
        }
    }
    let mut around = tokens_at(script, cursor).flat_map(|token| token.parent_ancestors());
    let word = around.find(|it| {
        it.kind() == K::Word && it.parent().is_some_and(|it| it.kind() == K::SimpleCommand)
    })?;
    let name = callee_name(script, &word.parent()?)?;
    let is_between = |it: &SyntaxNode| {
        it.kind() == K::Word && it.text_range().start() > name.text_range().start()
    };
    let index = std::iter::successors(Some(word), SyntaxNode::prev_sibling)
        .filter(is_between)
        .count()
        .checked_sub(1)?;
    Some((name, Slot::Word(index)))
}

fn is_closed(arguments: &SyntaxNode) -> bool {
    arguments.last_child_or_token().is_some_and(|last| matches!(&*last.to_string(), ")" | "]"))
}

/// The token that names what a call or a command runs: the `f` of `a.f(x)` or of `module f x`.
pub(super) fn callee_name(script: &Script, call: &SyntaxNode) -> Option<SyntaxToken> {
    if let Some(call) = ast::CallExpr::cast(call.clone()) {
        let callee = call.callee()?.element();
        return callee.clone().into_token().or_else(|| callee.into_node()?.last_token());
    }
    let mut words =
        call.children().filter(|it| it.kind() == K::Word).filter_map(|it| it.first_token());
    let first = words.next()?;
    match script.analysis.symbol_at(first.text_range().start()) {
        Some(symbol) if symbol.kind() == SymbolKind::Module => words.next(),
        _ => Some(first),
    }
}

fn argument_slot(arguments: &SyntaxNode, callee: &SyntaxToken, cursor: TextSize) -> Slot {
    let (mut commas, mut is_named, mut label) = (0, false, None);
    for child in arguments.children_with_tokens().take_while(|it| it.text_range().start() <= cursor)
    {
        let is_passed = child.text_range().end() <= cursor;
        match (child.as_token().map(SyntaxToken::text), child.as_node()) {
            (Some(","), _) if is_passed => (commas, label) = (commas + 1, None),
            (Some(";"), _) if is_passed => (is_named, label) = (true, None),
            (_, Some(argument)) => {
                label = argument.children_with_tokens().find_map(ast::Name::cast);
                is_named |= label.is_some();
            }
            _ => {}
        }
    }
    if is_named {
        return Slot::Named(label.map(|name| name.text().to_owned()));
    }
    // `x => f(y)` is `f(x, y)`.
    let arrow = callee.parent().and_then(ast::AttrExpr::cast).and_then(|it| it.op());
    let is_piped = arrow == Some(ast::AttrOp::FatArrow) && !super::names::is_method(callee.text());
    Slot::Positional(commas + usize::from(is_piped))
}

/// What a name may call. With a receiver of unknown type, a method may be any of several.
pub(super) fn callees(script: &Script, name: &SyntaxToken) -> Vec<Callee> {
    let start = name.text_range().start();
    let is_named = |symbol: &&ysh_syntax::lint::Symbol| symbol.name() == name.text();
    let own = script.analysis.symbol_at(start).filter(is_named).or_else(|| {
        let is_piped = script.text.slice(TextRange::up_to(start)).trim_ascii_end().ends_with(b"=>");
        is_piped.then(|| script.analysis.visible_at(start).into_iter().find(is_named))?
    });
    if let Some(symbol) = own {
        let callee = symbol.signature().map(|label| Callee {
            label: label.split_whitespace().collect::<Vec<_>>().join(" "),
            doc: symbol.doc().map(str::to_owned),
            is_proc: symbol.kind() == SymbolKind::Proc,
        });
        return callee.into_iter().collect();
    }
    let Some(role) = Role::of(script, name) else { return Vec::new() };
    let entries = role.entries().filter(|entry| short_name(entry) == name.text());
    let callee = |entry: ysh_runtime::catalogue::Entry| Callee {
        label: entry.signature().to_owned(),
        doc: Some(entry.help().to_owned()),
        is_proc: false,
    };
    entries.map(callee).collect()
}

impl Callee {
    /// A builtin command has a usage line, and so no parameters.
    pub fn parameters(&self) -> Vec<Parameter<'_>> {
        let label = &self.label;
        let is_declared = label.starts_with("proc ") || label.starts_with("func ");
        let open = label.find('(').filter(|&open| is_declared || !label[..open].contains(' '));
        let Some(open) = open else { return Vec::new() };
        let (mut parameters, mut start, mut group) = (Vec::new(), open + 1, 0);
        let (mut depth, mut quote) = (0, None);
        for (at, letter) in label.char_indices().skip_while(|&(at, _)| at <= open) {
            match letter {
                _ if quote.is_some() => quote = quote.filter(|&it| it != letter),
                '\'' | '"' => quote = Some(letter),
                '(' | '[' | '{' => depth += 1,
                ')' | ']' | '}' if depth > 0 => depth -= 1,
                ',' | ';' | ')' if depth == 0 => {
                    let text = label[start..at].trim();
                    let first = at - label[start..at].trim_start().len();
                    let name = text.split([':', ' ', '=']).next().unwrap_or_default();
                    if !text.is_empty() {
                        let (range, is_rest) = (first..first + text.len(), text.starts_with("..."));
                        parameters.push(Parameter { range, name, group, is_rest });
                    }
                    if letter == ')' {
                        break;
                    }
                    (start, group) = (at + 1, group + usize::from(letter == ';'));
                }
                _ => {}
            }
        }
        parameters
    }

    pub fn is_named(&self, parameter: &Parameter<'_>) -> bool {
        parameter.group == 1 + usize::from(self.is_proc)
    }

    fn active(&self, slot: &Slot) -> Option<usize> {
        let parameters = self.parameters();
        let (group, index) = match slot {
            Slot::Word(index) => (0, *index),
            Slot::Positional(index) => (usize::from(self.is_proc), *index),
            Slot::Named(label) => {
                let fits = |it: &Parameter<'_>| {
                    it.is_rest || label.as_ref().is_none_or(|label| it.name == label)
                };
                return parameters.iter().position(|it| self.is_named(it) && fits(it));
            }
        };
        let first = parameters.iter().position(|it| it.group == group)?;
        let mut in_group = parameters.iter().enumerate().filter(|(_, it)| it.group == group);
        in_group.find(|&(at, it)| at - first == index || it.is_rest).map(|(at, _)| at)
    }
}
