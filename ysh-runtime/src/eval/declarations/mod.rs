//! `declare`, `typeset`, `local`, `export` and `readonly`.

mod bash;
pub(crate) mod functions;
pub(crate) mod listing;
pub(crate) mod operand;
use ysh_syntax::{Fragment, ParseOptions};
use ysh_value::{Str, Value};

use crate::base::error::{Result, Unwind};
use crate::base::options::Opt;
use crate::code::assign::Declarer;
use crate::eval::Interp;
use crate::eval::native::flags::{Flags, Spec};
use crate::eval::native::{Invocation, Tally};
use crate::eval::variables::{Binding, Resolved, VarRef};
use crate::state::store::{Attrs, array_letter};
use operand::{Argument, Given, Operand};

impl Declarer {
    fn flags(self) -> &'static Spec {
        match self {
            Self::Export | Self::Readonly => const { &Spec::new("aAfnp") },
            _ => const { &Spec::new("aAcfFgiIlnprtux").plus() },
        }
    }
}

/// What the flags ask for.
pub(crate) struct Request {
    pub(crate) declarer: Declarer,
    pub(crate) gives: Attrs,
    pub(crate) takes: Attrs,
    /// `-A` or `-a`.
    pub(crate) as_assoc: Option<bool>,
    pub(crate) is_global: bool,
    inherits: bool,
    /// `+a` or `+A`.
    unmakes: [Option<char>; 2],
}

impl Request {
    fn new(declarer: Declarer, flags: &Flags<'_>) -> Self {
        let none = Attrs::empty();
        let (mut gives, mut takes) = match declarer {
            Declarer::Export if flags.has('n') => (none, Attrs::EXPORTED),
            Declarer::Export => (Attrs::EXPORTED, none),
            Declarer::Readonly if flags.has('n') => (none, none),
            Declarer::Readonly => (Attrs::READONLY, none),
            _ => (
                Attrs::with_letters(|it| flags.has(it)),
                Attrs::with_letters(|it| flags.has_plus(it)),
            ),
        };
        // One case drives out another, and two at once cancel each other.
        let case = gives & Attrs::CASE;
        if !case.is_empty() {
            takes |= if case.bits().count_ones() > 1 { Attrs::CASE } else { Attrs::CASE - case };
        }
        gives -= takes;
        Self {
            declarer,
            gives,
            takes,
            as_assoc: (flags.has('A') || flags.has('a')).then(|| flags.has('A')),
            is_global: flags.has('g'),
            inherits: flags.has('I'),
            unmakes: ['a', 'A'].map(|letter| flags.has_plus(letter).then_some(letter)),
        }
    }

    fn is_about_nameref(&self) -> bool {
        (self.gives | self.takes).contains(Attrs::NAMEREF)
    }
}

/// The builtin was named by an expansion, so its arguments are plain words.
pub(crate) fn run(declarer: Declarer, interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    if let Some(typed) = call.typed {
        let message = format!("{} takes no block or typed argument", declarer.name());
        return Err(Unwind::fatal(message).at(typed.span));
    }
    let mut tally = Tally::new(declarer.name());
    let arguments = call.words().iter().cloned().map(Argument::Word).collect();
    interp.declare_arguments(declarer, arguments, &mut tally).map(|()| tally.status)
}

impl Interp {
    fn declare_arguments(
        &mut self,
        declarer: Declarer,
        mut arguments: Vec<Argument<'_>>,
        tally: &mut Tally<'_>,
    ) -> Result<()> {
        if declarer == Declarer::Export && self.options.has(Opt::NoExported) {
            let refusal = Unwind::failure("YSH has no exported variables (no_exported)");
            return Err(refusal.with_hint("use setglobal ENV.NAME = 'value'"));
        }
        if declarer == Declarer::Local && !self.can_have_locals() {
            return Err(Unwind::failure("can only be used in a function"));
        }
        let leading = leading_flags(&arguments);
        let flags = declarer.flags().parse(&leading)?;
        arguments.drain(..leading.len() - flags.operands.len());
        let request = Request::new(declarer, &flags);
        let names = || arguments.iter().map(|it| self.argument_word(it)).collect::<Vec<_>>();
        let is_bash = self.language().is_bash();
        let assigns =
            || !declarer.makes_locals() && (is_bash || names().iter().any(|it| it.contains(&b'=')));
        if flags.has('f') || flags.has('F') {
            return self.declare_functions(&request, &flags, &names(), tally);
        }
        if arguments.is_empty() || flags.has('p') && !assigns() {
            return self.list_variables(&request, &flags, &names(), tally);
        }
        for argument in arguments {
            if declarer == Declarer::Local && matches!(&argument, Argument::Word(it) if it == "-") {
                self.store.save_options(self.options);
                continue;
            }
            let operand = self.operand(argument, declarer);
            let outcome = operand.and_then(|operand| self.declare_operand(&request, operand));
            let outcome = outcome.map_err(|fault| self.as_declarer_says(declarer, fault));
            tally.note(self, outcome)?;
        }
        Ok(())
    }

    fn declare_operand(&mut self, request: &Request, operand: Operand<'_>) -> Result<()> {
        let binding = self.declared_binding(request, operand.var, operand.value.is_some())?;
        // In bash, a nameref with no target gives way to an array.
        if self.language().is_bash()
            && request.as_assoc.is_some()
            && self.store.get(&binding).is_unset()
        {
            self.store.set_attrs(&binding, self.attrs_of(&binding) - Attrs::NAMEREF);
        }
        let mut target =
            if request.is_about_nameref() { binding.into() } else { self.follow(binding)? };
        // In bash, to declare a nameref again makes a local of the name that it refers to.
        if self.language().is_bash()
            && target.binding.id != operand.var.id
            && target.element.is_none()
        {
            target.binding = self.declared_binding(request, target.binding.id.into(), true)?;
        }
        let binding = &target.binding;
        let (old, is_array) = (self.attrs_of(binding), is_array(&self.value_of(binding)));
        let is_bash = self.language().is_bash();
        let is_released =
            request.takes.contains(Attrs::READONLY) && !old.contains(Attrs::SPECIAL) && !is_bash;
        let unbinds = is_bash && (old & request.takes).contains(Attrs::NAMEREF);
        if (operand.value.is_some() || request.takes.contains(Attrs::READONLY) || unbinds)
            && !is_released
        {
            self.check_writable(binding)?;
        }
        if is_array && request.unmakes.contains(&array_letter(&self.value_of(binding))) {
            let name = self.name_of(binding);
            return Err(Unwind::failure(format!(
                "{name}: cannot destroy array variables in this way"
            )));
        }
        if is_array && request.gives.contains(Attrs::EXPORTED) {
            self.refuse_strictly("an array cannot be exported")?;
        }
        if request.gives.contains(Attrs::NAMEREF) {
            return self.declare_nameref(request, binding, operand);
        }
        let starts_afresh =
            matches!(operand.value, Some(Given::Items(_))) && !operand.appends && !is_array;
        let is_bare_mark = is_bash && !request.declarer.makes_locals() && operand.value.is_none();
        let mut unfilled = Attrs::empty();
        if request.as_assoc.is_some() && !is_bare_mark || operand.subscript.is_some() {
            unfilled.set(
                Attrs::UNFILLED,
                is_bash && operand.value.is_none() && self.value_of(binding).is_unset(),
            );
            if starts_afresh {
                self.replace_value(binding, Value::Unset)?;
            }
            self.make_array(binding, request.as_assoc)?;
        }
        let is_mere_removal = !request.declarer.makes_locals() && request.gives.is_empty();
        let declared = if is_mere_removal { Attrs::empty() } else { Attrs::DECLARED };
        let attrs = (old | unfilled | (request.gives - Attrs::READONLY)) - request.takes;
        let has_value = operand.value.is_some() || !self.value_of(binding).is_unset();
        self.store.set_attrs(binding, if has_value { attrs } else { attrs | declared });
        let assigned = self.assign_operand(request, &target, operand);
        self.store.set_attrs(binding, self.attrs_of(binding) | (request.gives & Attrs::READONLY));
        if request.gives.contains(Attrs::EXPORTED) {
            self.note_export(binding);
        }
        if is_bash
            && binding.is_in_cell()
            && request.gives.intersects(Attrs::EXPORTED | Attrs::READONLY)
        {
            self.store.propagate(binding.id, false);
        }
        if is_bash && self.options.has(Opt::AllExport) && !is_array && !has_value {
            self.store
                .set_attrs(binding, self.attrs_of(binding) | (Attrs::EXPORTED - request.takes));
        }
        assigned
    }

    /// The variable that a declaration is about, which is made if it is a new local.
    fn declared_binding(
        &mut self,
        request: &Request,
        var: VarRef,
        gets_value: bool,
    ) -> Result<Binding> {
        if request.is_global {
            return Ok(self.global_binding(var.id));
        }
        if !request.declarer.makes_locals() || !self.can_have_locals() {
            return Ok(if gets_value { self.binding_to_assign(var) } else { self.binding(var) });
        }
        let outer = self.binding(var);
        if self.store.is_own_local(&outer) && !self.store.has_temporary_bindings() {
            return Ok(outer);
        }
        let (value, attrs) = (self.value_of(&outer), self.attrs_of(&outer));
        if !attrs.contains(Attrs::SHADOWED) && self.in_shell_function() {
            // A local may hide the read-only local of a caller, but not a read-only global.
            self.check_writable(&outer)?;
        }
        let binding = self.local_binding(var.id, gets_value);
        if request.inherits {
            self.replace_value(&binding, value)?;
            self.store.set_attrs(&binding, attrs.inherited());
        }
        Ok(binding)
    }

    fn declare_nameref(
        &mut self,
        request: &Request,
        binding: &Binding,
        operand: Operand<'_>,
    ) -> Result<()> {
        let old = self.value_of(binding);
        let has_items = matches!(operand.value, Some(Given::Items(_)));
        if has_items || is_array(&old) || operand.subscript.is_some() || request.as_assoc.is_some()
        {
            let name = self.name_of(binding);
            let refusal = Unwind::failure(format!("{name}: a nameref cannot be an array"));
            return Err(refusal.worded(format!("{name}: reference variable cannot be an array")));
        }
        let old = old.as_str().cloned();
        if let Some(Given::Text(text)) = operand.value {
            let kept = old.filter(|_| operand.appends).unwrap_or_default();
            let target = Str::concat(&[&kept, &text])?;
            self.check_nameref_target(binding, &target)?;
            self.replace_value(binding, target.into())?;
        } else if let Some(target) = old {
            self.check_nameref_target(binding, &target)?;
        }
        let attrs = self.attrs_of(binding) - Attrs::INTEGER - Attrs::CASE;
        self.store.set_attrs(binding, (attrs | request.gives) - request.takes);
        Ok(())
    }

    fn assign_operand(
        &mut self,
        request: &Request,
        target: &Resolved,
        operand: Operand<'_>,
    ) -> Result<()> {
        let Operand { subscript, appends, value, .. } = operand;
        let kind = self.value_of(&target.binding);
        let (is_array, is_assoc) = (is_array(&kind), matches!(kind, Value::BashAssoc(_)));
        drop(kind);
        match (value, subscript) {
            (None, _) => Ok(()),
            (Some(Given::Items(items)), _) => self.store_items(self.whole(target)?, items, appends),
            (Some(Given::Text(text)), Some(_))
                if request.as_assoc.is_some() && is_list(&text) && self.language().is_bash() =>
            {
                self.store_spelt_items(self.whole(target)?, &text, appends)
            }
            (Some(Given::Text(text)), Some(subscript)) => {
                let element = self.evaluate_subscript(&subscript, is_assoc)?;
                self.store_element(self.whole(target)?, &element, text, appends)
            }
            (Some(Given::Text(text)), None) => {
                let takes_list =
                    is_array && (request.declarer.makes_locals() || request.as_assoc.is_some());
                if takes_list && is_list(&text) {
                    return self.store_spelt_items(self.whole(target)?, &text, appends);
                }
                if is_array
                    && appends
                    && request.as_assoc.is_none()
                    && target.element.is_none()
                    && !self.language().is_bash()
                {
                    let name = self.name_of(&target.binding);
                    let refusal =
                        Unwind::fatal(format!("{name}: cannot append a string to an array"));
                    return Err(
                        refusal.with_hint(format!("write {name}+=(word) or {name}[0]+=text"))
                    );
                }
                self.store_text(target, text, appends)
            }
        }
    }

    /// `declare -a "name=(a b)"`
    fn store_spelt_items(&mut self, binding: &Binding, text: &[u8], appends: bool) -> Result<()> {
        let parse = ysh_syntax::parse_fragment(Fragment::Array, text, ParseOptions::OSH);
        let fragment = self.lower_fragment("array", &parse, |lower, root| {
            root.array().map(|array| lower.array_parts(&array)).unwrap_or_default()
        })?;
        self.with_fragment(&fragment, |interp, parts| {
            let is_assoc = interp.language().is_bash()
                && matches!(interp.value_of(binding), Value::BashAssoc(_));
            let items = if is_assoc {
                interp.expand_entries(parts)?
            } else {
                interp.expand_items(parts)?
            };
            interp.store_items(binding, items, appends)
        })
    }
}

fn leading_flags(arguments: &[Argument<'_>]) -> Vec<Str> {
    let words = arguments.iter().map_while(|argument| match argument {
        Argument::Word(word) if matches!(word.first(), Some(b'-' | b'+')) => Some(word.clone()),
        _ => None,
    });
    words.collect()
}

fn is_list(text: &[u8]) -> bool {
    matches!(text, [b'(', .., b')'])
}

fn is_array(value: &Value) -> bool {
    matches!(value, Value::BashArray(_) | Value::BashAssoc(_))
}
