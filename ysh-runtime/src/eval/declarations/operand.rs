//! The operands of `declare` and its kin, from the words of a command or from plain strings.

use bstr::ByteSlice;
use ysh_value::Str;

use crate::base::error::Result;
use crate::base::options::Opt;
use crate::code::assign::{Assignment, Declaration, DeclarationArgument, Declarer, Rhs};
use crate::eval::Interp;
use crate::eval::native::{Invocation, Tally};
use crate::eval::variables::{ArrayItems, VarRef, is_name, not_a_name};
use crate::eval::words::Element;
use crate::state::store::Attrs;

/// Runs a command inside its redirects and bindings.
type Surround<'a> =
    dyn FnMut(&mut Interp, &mut dyn FnMut(&mut Interp) -> Result<i32>) -> Result<i32> + 'a;

/// An argument after expansion.
pub(super) enum Argument<'a> {
    Word(Str),
    Name(VarRef),
    Assignment(&'a Assignment, Given<'a>),
}

/// The right side of an assignment.
pub(super) enum Given<'a> {
    Text(Str),
    Items(ArrayItems<'a>),
}

/// `name`, `name=value`, `name[subscript]+=value` and so on.
pub(super) struct Operand<'a> {
    pub(super) var: VarRef,
    pub(super) subscript: Option<Subscript<'a>>,
    pub(super) appends: bool,
    pub(super) value: Option<Given<'a>>,
}

/// It is evaluated once the variable has its kind.
pub(super) enum Subscript<'a> {
    Lowered(&'a crate::code::arith::Arith),
    /// The whole of `name[subscript]`.
    Spelt(Str),
}

impl Interp {
    /// `declare` or one of its kin, with assignments that were parsed as such. It traces itself.
    #[inline]
    pub(in crate::eval) fn run_declaration(&mut self, declaration: &Declaration) -> Result<i32> {
        if declaration.is_plain_local && self.has_plain_locals(declaration) {
            return self.run_plain_local(declaration).map(|()| 0);
        }
        self.run_declaration_within(declaration, &mut |interp, declare| declare(interp))
    }

    /// Whether `local` has nothing to do but hide each name and set it.
    #[inline]
    fn has_plain_locals(&self, declaration: &Declaration) -> bool {
        let unusual = [Opt::XTrace, Opt::AllExport, Opt::LocalVarInherit];
        let is_plain = |argument: &DeclarationArgument| {
            let (DeclarationArgument::Name(var)
            | DeclarationArgument::Assignment(Assignment { var, .. })) = argument
            else {
                return false;
            };
            (Attrs::SHADOWED | Attrs::DECLARED).contains(self.store.attrs(var.id))
        };
        !self.frame.sees_locals()
            && self.in_shell_function()
            && !unusual.iter().any(|&option| self.options.has(option))
            && declaration.arguments.iter().all(is_plain)
    }

    /// Every value is expanded before any name is hidden, as in `local a=$b b=$a`.
    fn run_plain_local(&mut self, declaration: &Declaration) -> Result<()> {
        let start = self.vars.pending.len();
        let mut run = || {
            for argument in &declaration.arguments {
                if let DeclarationArgument::Assignment(Assignment {
                    value: Rhs::Word(word), ..
                }) = argument
                {
                    let text = self.expand_word(word)?;
                    self.vars.pending.push(text);
                }
            }
            let mut next = start;
            for argument in &declaration.arguments {
                match argument {
                    DeclarationArgument::Assignment(Assignment { var, .. }) => {
                        let text = std::mem::take(&mut self.vars.pending[next]);
                        next += 1;
                        self.set_last_assignment(var.id, text.clone());
                        self.make_local(var.id, true);
                        self.set_var(*var, text.into())?;
                    }
                    DeclarationArgument::Name(var) => {
                        self.set_last_argument(&self.store.name(var.id).clone());
                        self.make_local(var.id, false);
                    }
                    _ => {}
                }
            }
            Ok(())
        };
        let result = run();
        self.vars.pending.truncate(start);
        result
    }

    /// Expands the words first, and then declares inside the command's redirects and bindings.
    pub(in crate::eval) fn run_declaration_within(
        &mut self,
        declaration: &Declaration,
        surround: &mut Surround<'_>,
    ) -> Result<i32> {
        let mut argv = Vec::new();
        if let Some(prefix) = &declaration.prefix {
            self.expand_words(prefix, &mut argv)?;
        }
        let reaches_builtin = argv.iter().all(|word| word == "builtin" || word == "command");
        let mut arguments = self.expand_arguments(declaration)?;
        if !reaches_builtin || self.options.has(Opt::XTrace) {
            argv.push(declaration.declarer.name().into());
        }
        if self.options.has(Opt::XTrace) {
            self.trace_declaration(&argv, &arguments);
        }
        match arguments.last() {
            Some(Argument::Assignment(
                Assignment { var, subscript: None, appends: false, .. },
                Given::Text(text),
            )) => {
                self.set_last_assignment(var.id, text.clone());
            }
            Some(last) => self.set_last_argument(&self.argument_word(last)),
            None => self.set_last_argument(&declaration.declarer.name().into()),
        }
        if !reaches_builtin {
            argv.extend(arguments.iter().map(|argument| self.argument_word(argument)));
            return surround(self, &mut |it| {
                it.run_invocation(&Invocation { argv: &argv, typed: None })
            });
        }
        surround(self, &mut |interp| {
            let (declarer, arguments) = (declaration.declarer, std::mem::take(&mut arguments));
            let mut tally = Tally::new(declarer.name());
            let outcome = interp.declare_arguments(declarer, arguments, &mut tally);
            tally.note(interp, outcome).map(|()| tally.status)
        })
    }

    fn expand_arguments<'a>(&mut self, declaration: &'a Declaration) -> Result<Vec<Argument<'a>>> {
        let written = &declaration.arguments;
        let mut arguments = Vec::with_capacity(written.len());
        for argument in written {
            match argument {
                DeclarationArgument::Name(var) => arguments.push(Argument::Name(*var)),
                DeclarationArgument::Unsplit(word) => {
                    arguments.push(Argument::Word(self.expand_word(word)?))
                }
                DeclarationArgument::Words(words) => {
                    let start = self.expand_to_pending(words)?;
                    arguments.extend(self.vars.pending.drain(start..).map(Argument::Word));
                }
                DeclarationArgument::Assignment(assignment) => {
                    let given = match &assignment.value {
                        Rhs::Word(word) => Given::Text(self.expand_word(word)?),
                        Rhs::Array(parts) if self.language().is_bash() => {
                            self.declare_array_early(
                                declaration.declarer,
                                &arguments,
                                assignment,
                                parts,
                            )?;
                            arguments.push(Argument::Name(assignment.var));
                            continue;
                        }
                        Rhs::Array(parts) => Given::Items(self.expand_items(parts)?),
                    };
                    arguments.push(Argument::Assignment(assignment, given));
                }
            }
        }
        Ok(arguments)
    }

    /// An argument as one string. As in bash, an array assignment is only its name.
    pub(super) fn argument_word(&self, argument: &Argument<'_>) -> Str {
        match argument {
            Argument::Word(word) => word.clone(),
            Argument::Name(var) | Argument::Assignment(Assignment { var, .. }, Given::Items(_)) => {
                self.store.name(var.id).clone()
            }
            Argument::Assignment(assignment, Given::Text(text)) => {
                let operator: &[u8] = if assignment.appends { b"+=" } else { b"=" };
                [self.source().slice(assignment.target), operator, text].concat().into()
            }
        }
    }

    fn trace_declaration(&mut self, command: &[Str], arguments: &[Argument<'_>]) {
        let mut text = bstr::join(" ", command);
        for argument in arguments {
            text.push(b' ');
            match argument {
                Argument::Assignment(assignment, Given::Items(items)) => {
                    text.extend(self.array_assignment_text(assignment, items));
                }
                other => self.quote_traced(&self.argument_word(other), &mut text),
            }
        }
        self.trace_text(&text);
        if self.language().is_bash()
            && command.last().is_some_and(|it| it == "export" || it == "readonly")
        {
            for argument in arguments {
                if let Argument::Assignment(assignment, Given::Text(text)) = argument {
                    self.trace_assignment(
                        &self.store.name(assignment.var.id).clone(),
                        assignment.appends,
                        text,
                    );
                }
            }
        }
    }

    pub(super) fn operand<'a>(
        &mut self,
        argument: Argument<'a>,
        declarer: Declarer,
    ) -> Result<Operand<'a>> {
        let written = match &argument {
            Argument::Assignment(assignment, _) => {
                Str::from(self.source().slice(assignment.target))
            }
            other => self.argument_word(other),
        };
        let operand = match argument {
            Argument::Name(var) => Operand { var, subscript: None, appends: false, value: None },
            Argument::Assignment(assignment, given) => Operand {
                var: assignment.var,
                subscript: assignment.subscript.as_ref().map(Subscript::Lowered),
                appends: assignment.appends,
                value: Some(given),
            },
            Argument::Word(word) => self.parse_operand(&word).ok_or_else(|| not_a_name(&word))?,
        };
        if operand.subscript.is_some() && !declarer.makes_locals() {
            return Err(not_a_name(written.split_str("=").next().unwrap_or_default()));
        }
        Ok(operand)
    }

    fn parse_operand<'a>(&mut self, word: &Str) -> Option<Operand<'a>> {
        let name = &word[..word.find_byteset(b"[+=").unwrap_or(word.len())];
        let (target, rest) = match word.get(name.len()) {
            Some(b'[') => word.split_at(name.len() + bracketed_length(&word[name.len()..])?),
            _ => word.split_at(name.len()),
        };
        let (appends, value) = match rest {
            [] => (false, None),
            [b'=', value @ ..] => (false, Some(value)),
            [b'+', b'=', value @ ..] => (true, Some(value)),
            _ => return None,
        };
        is_name(name).then(|| Operand {
            var: self.var(name),
            subscript: (target.len() > name.len()).then(|| Subscript::Spelt(target.into())),
            appends,
            value: value.map(|value| Given::Text(word.substring(value))),
        })
    }

    pub(super) fn evaluate_subscript(
        &mut self,
        subscript: &Subscript<'_>,
        is_assoc: bool,
    ) -> Result<Element> {
        match subscript {
            Subscript::Lowered(subscript) => self.subscript_for(is_assoc, subscript),
            Subscript::Spelt(text) => self
                .parse_reference(text)?
                .and_then(|it| it.element)
                .ok_or_else(|| not_a_name(text)),
        }
    }
}

/// The length of the `[...]` that starts `text`.
fn bracketed_length(text: &[u8]) -> Option<usize> {
    let mut depth = 0;
    let closes = |byte: &u8| {
        depth += i64::from(*byte == b'[') - i64::from(*byte == b']');
        depth == 0
    };
    text.iter().position(closes).map(|at| at + 1)
}
