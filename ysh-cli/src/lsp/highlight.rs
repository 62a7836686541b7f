//! Semantic highlighting, from the same tree that the shell runs.

use bstr::ByteSlice;
use serde_json::{Value, json};
use ysh_syntax::lint::{Symbol, SymbolKind};
use ysh_syntax::{SyntaxKind, SyntaxNode, SyntaxToken, TextRange, ast};

use super::Reply;
use super::server::Query;
use super::text::width;
use super::workspace::Script;

/// In the order of [`legend`].
#[derive(Clone, Copy)]
enum Colour {
    Comment,
    Keyword,
    Operator,
    String,
    Number,
    Regexp,
    Variable,
    Parameter,
    Function,
    Method,
    Property,
    Namespace,
    Type,
}

const DECLARATION: usize = 1;
const READONLY: usize = 2;
const DOCUMENTATION: usize = 4;

pub(super) fn legend() -> Value {
    json!({
        "tokenTypes": [
            "comment", "keyword", "operator", "string", "number", "regexp", "variable", "parameter",
            "function", "method", "property", "namespace", "type",
        ],
        "tokenModifiers": ["declaration", "readonly", "documentation"],
    })
}

pub(super) fn tokens(query: &Query<'_>) -> Reply {
    let script = query.script;
    let root = script.analysis.parse().syntax();
    let mut encoder = Encoder::default();
    let mut done = TextRange::default().end();
    for token in root.descendants_with_tokens().filter_map(|element| element.into_token()) {
        let Some(style) = style(script, &token) else { continue };
        let range = token.text_range();
        encoder.advance(script.text.slice(TextRange::new(done, range.start())), None);
        encoder.advance(script.text.slice(range), Some(style));
        done = range.end();
    }
    Ok(json!({ "data": encoder.data }))
}

/// Writes each token's place relative to the one before, as the protocol asks.
#[derive(Default)]
struct Encoder {
    data: Vec<usize>,
    /// Lines since the last token, and columns since its start or the start of the line.
    lines: usize,
    columns: usize,
    after_return: bool,
}

impl Encoder {
    /// Passes over `text`. Editors need a token to be cut at the end of each line.
    fn advance(&mut self, mut text: &[u8], style: Option<(Colour, usize)>) {
        while !text.is_empty() {
            let (part, rest) = text.split_at(text.find_byteset(b"\r\n").unwrap_or(text.len()));
            if !part.is_empty() {
                if let Some((colour, modifiers)) = style {
                    self.data.extend([
                        self.lines,
                        self.columns,
                        width(part),
                        colour as usize,
                        modifiers,
                    ]);
                    (self.lines, self.columns) = (0, 0);
                }
                self.columns += width(part);
                self.after_return = false;
            }
            let Some((&end, rest)) = rest.split_first() else { break };
            self.lines += usize::from(!(self.after_return && end == b'\n'));
            (self.columns, self.after_return, text) = (0, end == b'\r', rest);
        }
    }
}

fn style(script: &Script, token: &SyntaxToken) -> Option<(Colour, usize)> {
    use SyntaxKind as K;
    let parent = token.parent()?;
    if matches!(token.kind(), K::Name | K::NameRef | K::SimpleVar | K::Splice | K::Literal)
        && let Some(style) = script
            .analysis
            .symbol_at(token.text_range().start())
            .and_then(|it| of_symbol(it, token))
    {
        return Some(style);
    }
    let colour = match (token.kind(), parent.kind()) {
        (K::DocComment, _) => return Some((Colour::Comment, DOCUMENTATION)),
        (K::Comment, _) => Colour::Comment,
        (K::RegexPrimitive, _) | (K::Keyword, K::RegexNamed) | (K::Punct, K::Eggex) => {
            Colour::Regexp
        }
        (K::Keyword | K::Atom, _) => Colour::Keyword,
        (K::Operator, _) => Colour::Operator,
        (K::Int | K::Float | K::ArithNumber | K::Descriptor, _) => Colour::Number,
        (K::SingleQuoted | K::Char | K::HereDocEnd, _) => Colour::String,
        (K::Literal | K::Escaped | K::Punct, K::DoubleQuoted | K::HereDoc) => Colour::String,
        (K::Literal, K::Word) if is_command_name(&parent) => Colour::Function,
        (K::NameRef, _) if is_called(&parent, token.text_range()) => Colour::Function,
        (K::Name, K::AttrExpr)
            if parent.parent().is_some_and(|call| is_called(&call, parent.text_range())) =>
        {
            Colour::Method
        }
        (K::Name, K::AttrExpr | K::DictEntry) => Colour::Property,
        (K::Name, K::Arg) => Colour::Parameter,
        (K::Name, K::TypeExpr) => Colour::Type,
        (K::Name, K::Eggex | K::EggexFlag) => Colour::Regexp,
        (K::Name | K::NameRef | K::SimpleVar | K::Splice, _) => Colour::Variable,
        _ => return None,
    };
    Some((colour, 0))
}

/// `None` if the token only touches the symbol's name.
fn of_symbol(symbol: &Symbol, token: &SyntaxToken) -> Option<(Colour, usize)> {
    if super::names::bare_name(token) != symbol.name() {
        return None;
    }
    let colour = match symbol.kind() {
        SymbolKind::Func | SymbolKind::Proc | SymbolKind::Function => Colour::Function,
        SymbolKind::Parameter => Colour::Parameter,
        SymbolKind::Module => Colour::Namespace,
        _ => Colour::Variable,
    };
    let declares = symbol.file().is_none() && symbol.range() == token.text_range();
    let is_constant = symbol.kind() == SymbolKind::Constant;
    Some((colour, if declares { DECLARATION } else { 0 } | if is_constant { READONLY } else { 0 }))
}

fn is_command_name(word: &SyntaxNode) -> bool {
    let name = word.parent().and_then(ast::SimpleCommand::cast).and_then(|command| command.name());
    name.is_some_and(|name| name.syntax() == word)
}

fn is_called(parent: &SyntaxNode, callee: TextRange) -> bool {
    parent.kind() == SyntaxKind::CallExpr && parent.text_range().start() == callee.start()
}
