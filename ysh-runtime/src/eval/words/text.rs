//! Expands parts, and joins them into one string.

use ysh_syntax::ast::AllElements;
use ysh_value::{Str, Value, j8};

use crate::base::error::{Result, Unwind};
use crate::base::options::Opt;
use crate::code::param::Operator;
use crate::code::word::{Part, PartKind, Quoting, Splice, Word};
use crate::eval::Interp;
use crate::eval::variables::VarRef;

/// What a part gives.
pub(super) enum Expansion<'a> {
    Text(Str),
    List(Vec<Str>, AllElements),
    /// The operand of `${x:-word}`, which is expanded in its place and keeps its own quotes.
    Word(&'a Word),
}

const J8_LINES: &str = "@( ) reads J8 Lines, in which a quote starts a string: for plain lines, write @[$(command).lines()]";

impl Interp {
    /// Expands a word without splitting or globbing.
    #[inline]
    pub(in crate::eval) fn expand_word(&mut self, word: &Word) -> Result<Str> {
        match &*word.parts {
            [part] => self.part_text(part),
            parts => self.join_parts(parts),
        }
    }

    /// Most results are short, and are put together on the stack.
    pub(in crate::eval) fn join_parts(&mut self, parts: &[Part]) -> Result<Str> {
        let (mut joined, mut len) = ([0; 128], 0);
        for (index, part) in parts.iter().enumerate() {
            let at_hand = match &part.kind {
                PartKind::Text(text) => Some(text),
                PartKind::Var(var) => self.peek_var(*var).and_then(Value::as_str),
                _ => None,
            };
            if let Some(added) = at_hand.and_then(|text| text.copy_into(&mut joined[len..])) {
                len += added;
                continue;
            }
            let text = self.part_text(part)?;
            match text.copy_into(&mut joined[len..]) {
                Some(added) => len += added,
                None => return self.join_long(&joined[..len], &text, &parts[index + 1..]),
            }
        }
        Ok(Str::from_bytes(&joined[..len]))
    }

    #[inline(never)]
    fn join_long(&mut self, start: &[u8], next: &[u8], rest: &[Part]) -> Result<Str> {
        let rest = rest.iter().map(|part| self.part_text(part)).collect::<Result<Vec<_>>>()?;
        let all: Vec<_> = [start, next].into_iter().chain(rest.iter().map(Str::as_bytes)).collect();
        Ok(Str::concat(&all)?)
    }

    /// The text of a part, with the elements of a list joined.
    #[inline]
    pub(in crate::eval) fn part_text(&mut self, part: &Part) -> Result<Str> {
        match &part.kind {
            PartKind::Text(text) => Ok(text.clone()),
            PartKind::Var(var) => match self.peek_var(*var) {
                Some(Value::Str(text)) => Ok(text.clone()),
                Some(&Value::Int(number)) => Ok(Str::from_int(number)),
                _ => self.computed_text(part),
            },
            _ => self.computed_text(part),
        }
    }

    fn computed_text(&mut self, part: &Part) -> Result<Str> {
        let text = match &part.kind {
            PartKind::Argument(index) if let Some(text) = self.positional().get(*index) => {
                return Ok(text.clone());
            }
            PartKind::Param(param) if let Some(text) = self.quick_param(param) => text,
            PartKind::Var(var) => {
                let value = self.get_var(*var);
                self.var_text(*var, value)
            }
            PartKind::Arith(arith) => self.eval_arith(arith).map(Str::from_int),
            PartKind::Expr(chunk) => self.run_chunk(chunk).and_then(|value| match value {
                Value::Str(text) => Ok(text),
                other => self.text_of(&other),
            }),
            _ => match self.expand_part(part)? {
                Expansion::Text(text) => return Ok(text),
                Expansion::Word(word) => return self.join_operand(word),
                Expansion::List(items, all)
                    if self.language().is_bash() && joins_with_ifs(part) =>
                {
                    let ifs = self.ifs()?;
                    join(
                        &items,
                        if ifs.text().is_empty() && all == AllElements::At {
                            b" "
                        } else {
                            ifs.joiner()
                        },
                    )
                }
                Expansion::List(items, all) => self.join_list(&items, all),
            },
        };
        text.map_err(|error| error.at(part.span))
    }

    #[inline(never)]
    fn join_operand(&mut self, word: &Word) -> Result<Str> {
        self.expand_word(word)
    }

    /// Joins a list where only one string can stand.
    pub(super) fn join_list(&mut self, items: &[Str], all: AllElements) -> Result<Str> {
        match all {
            AllElements::Star => join(items, self.ifs()?.joiner()),
            AllElements::At if self.options.has(Opt::StrictArray) => Err(array_as_string()),
            AllElements::At => join(items, b" "),
        }
    }

    pub(super) fn expand_part<'a>(&mut self, part: &'a Part) -> Result<Expansion<'a>> {
        let blame = |error: Unwind| error.at(part.span);
        let text = match &part.kind {
            PartKind::Var(var) if let Some((array, all)) = self.referred_list(*var) => {
                return self.all_elements(array, all).map_err(blame);
            }
            PartKind::Text(_) | PartKind::Var(_) | PartKind::Arith(_) | PartKind::Expr(_) => {
                self.part_text(part)
            }
            PartKind::Argument(index) => self.argument_text(*index),
            PartKind::Param(param) => {
                return self.expand_param(param, part.quoting == Quoting::Quoted).map_err(blame);
            }
            PartKind::TildeInArgument(name)
                if self.options.has(Opt::SimpleWordEval) || self.language().is_posix() =>
            {
                Ok(Str::concat(&[b"~", name])?)
            }
            PartKind::Tilde(name) | PartKind::TildeInArgument(name) => self.tilde_text(name),
            PartKind::Command(sub) => self.run_command_sub(sub),
            PartKind::Process(sub) => self.start_process_sub(sub),
            PartKind::Splice(splice) => {
                let mut items = Vec::new();
                self.splice(splice, &mut items).map_err(blame)?;
                return Ok(Expansion::List(items, AllElements::At));
            }
            PartKind::Formatted(inner) => {
                return self.format_part(&inner.0, inner.1).map_err(blame);
            }
            PartKind::Invalid(_, "bad substitution") if self.language().is_bash() => {
                let text = Str::from(self.source().slice(part.span));
                Err(Unwind::fatal(format!("{text}: bad substitution")))
            }
            PartKind::Invalid(reach, message) => Err(Unwind::new(*reach, 1, *message)),
        };
        text.map(Expansion::Text).map_err(blame)
    }

    /// A substitution in a tagged string.
    fn format_part(&mut self, part: &Part, formatter: VarRef) -> Result<Expansion<'static>> {
        let value = match &part.kind {
            PartKind::Var(var) => self.typed_value(*var)?,
            PartKind::Expr(chunk) => self.run_chunk(chunk)?,
            _ => match self.expand_part(part)? {
                Expansion::Text(text) => text.into(),
                Expansion::Word(word) => self.join_operand(word)?.into(),
                Expansion::List(items, all) => {
                    let items =
                        items.into_iter().map(|it| self.apply_formatter(formatter, &it.into()));
                    return Ok(Expansion::List(items.collect::<Result<_>>()?, all));
                }
            },
        };
        self.apply_formatter(formatter, &value).map(Expansion::Text)
    }

    /// Appends the elements that `@x`, `@[x]` or `@(x)` gives.
    pub(super) fn splice(&mut self, splice: &Splice, out: &mut Vec<Str>) -> Result<()> {
        let value = match splice {
            Splice::Var(var) => match self.lookup(*var)? {
                Value::Unset => return Err(self.undefined(var.id).with_status(3)),
                value => value,
            },
            Splice::Expr(chunk) => self.run_chunk(chunk)?,
            Splice::Command(sub) => {
                out.extend(
                    j8::decode_lines(&self.run_command_sub(sub)?)
                        .map_err(|error| error.with_hint(J8_LINES))?,
                );
                return Ok(());
            }
        };
        match &value {
            Value::List(list) => {
                ysh_value::gc::check_room((out.len() + list.len()) * size_of::<Str>())?;
                // `__str__` may change the list, so it is not borrowed while an item is converted.
                for item in (0..list.len()).map_while(|index| list.get(index)) {
                    out.push(self.text_of(&item)?);
                }
            }
            Value::BashArray(array) => out.extend(array.borrow().values().cloned()),
            _ => {
                let message = format!("only a List can be spliced, got {}", value.type_name());
                return Err(Unwind::type_error(message).with_hint("$ substitutes a single value"));
            }
        }
        Ok(())
    }
}

/// Whether bash joins this list with `IFS` where one string is needed, even if it is written with `@`.
fn joins_with_ifs(part: &Part) -> bool {
    let PartKind::Param(param) = &part.kind else { return false };
    match param.operator {
        Operator::Strip(..) | Operator::Transform(_) | Operator::Names(_) => true,
        Operator::None | Operator::Test { .. } => false,
        _ => part.quoting == Quoting::Quoted,
    }
}

pub(super) fn join(items: &[Str], separator: &[u8]) -> Result<Str> {
    let [first, rest @ ..] = items else { return Ok(Str::new()) };
    rest.iter().try_fold(first.clone(), |mut joined, item| {
        joined.try_push_bytes(separator)?;
        joined.try_push_bytes(item)?;
        Ok(joined)
    })
}

#[cold]
pub(super) fn array_as_string() -> Unwind {
    Unwind::fatal("this word must be one string, but it holds an array (strict_array)")
        .with_hint("join the elements with [*] or join()")
}
